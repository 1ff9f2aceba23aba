import { getInput } from '@actions/core'
import { shorten, visibleLine } from '../../base/display.js'
import { NON_NEGATIVE, type NumberForm, wholeNumberForm } from '../../base/number-forms.js'
import { parseShard, SHARD_FORM } from '../../engine/options.js'
import { SHELL_NAMES } from '../../process/shell-names.js'
import { codeForm, WARNING_CODES } from '../../suite/warning-codes.js'
import { type NeededJobs, parseNeeds } from './needs.js'

/** These inputs go to the command as flags of the same name. */
const SUITE_FLAGS = ['program', 'shell', 'tolerance', 'rel-tolerance', 'jobs', 'timeout'] as const

const NUMBER_INPUTS: Readonly<Record<string, NumberForm>> = {
  tolerance: NON_NEGATIVE,
  'rel-tolerance': NON_NEGATIVE,
  timeout: NON_NEGATIVE,
  jobs: wholeNumberForm(1),
  retries: wholeNumberForm(0),
}

export interface Inputs {
  readonly mode: 'run' | 'report' | 'accept'
  readonly testDir: string
  /** What every run of the suite needs, a rerun and a bisection too. */
  readonly suiteFlags: readonly string[]
  readonly shell: string
  readonly tolerance: string
  readonly relTolerance: string
  readonly filters: readonly string[]
  readonly retries: string
  readonly shard: string
  /** Where this is unset, oracle.yml decides. */
  readonly strict?: boolean
  readonly allow: readonly string[]
  readonly regen: boolean
  readonly regenTo: 'auto' | 'commit' | 'pull-request' | 'artifact'
  readonly token: string
  readonly comment: 'always' | 'on-failure' | 'never'
  readonly key: string
  readonly matrix: string
  readonly needs: NeededJobs
  readonly retentionDays?: number
  readonly issue: boolean
  readonly bisect: boolean
  readonly build: string
  /** One message for each bad value. Defaults replace those values, so that the failure can still be reported. */
  readonly mistakes: readonly string[]
}

export function readInputs(): Inputs {
  const mistakes: string[] = []
  const refuse = (name: string, expected: string): void => {
    mistakes.push(`The input "${name}" must be ${expected}, not "${shownInput(name)}".`)
  }
  /** The first choice is the default, which an empty value also selects. */
  const choice = <const Choice extends string>(name: string, choices: [Choice, ...Choice[]]): Choice => {
    const text = getInput(name).toLowerCase() || choices[0]
    const chosen = choices.find((candidate) => candidate === text)
    if (!chosen) refuse(name, `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`)
    return chosen ?? choices[0]
  }
  const isOn = (name: string): boolean => choice(name, ['false', 'true']) === 'true'
  const days = (name: string): number | undefined => {
    if (/^[1-9]\d{0,3}$/.test(getInput(name))) return Number(getInput(name))
    if (getInput(name)) refuse(name, 'a whole number of days, 1 or more')
    return undefined
  }
  const codes = (name: string): string[] => {
    const given = getInput(name)
      .split(/[\s,]+/)
      .filter(Boolean)
    const unknown = given.find((code) => !Object.hasOwn(WARNING_CODES, code))
    if (unknown !== undefined) refuse(name, codeForm(unknown))
    return given
  }
  const needs = parseNeeds(getInput('needs'))
  if (!needs) refuse('needs', 'the value of toJSON(needs)')
  const mode = choice('mode', ['run', 'report', 'accept'])
  if (mode === 'run') mistakes.push(...mistakesInFlags())
  if (getInput('needs') && mode !== 'report') {
    mistakes.push('The input "needs" works only with "mode: report". Add that, or remove it.')
  } else if (getInput('needs') && needs?.size === 0) {
    mistakes.push(
      'This job waits for no other, so the tests may not have finished. Give the job itself a "needs" that names them.',
    )
  }
  return {
    mode,
    testDir: getInput('test-dir') || 'tests',
    suiteFlags: SUITE_FLAGS.flatMap((name) => flagIfSet(name, getInput(name))),
    shell: getInput('shell'),
    tolerance: getInput('tolerance'),
    relTolerance: getInput('rel-tolerance'),
    filters: getInput('filter')
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean),
    retries: getInput('retries'),
    shard: getInput('shard'),
    strict: getInput('strict') ? isOn('strict') : undefined,
    allow: codes('allow'),
    regen: isOn('regen'),
    regenTo: choice('regen-to', ['auto', 'commit', 'pull-request', 'artifact']),
    token: getInput('token'),
    comment: choice('comment', ['always', 'on-failure', 'never']),
    key: getInput('key'),
    matrix: getInput('matrix'),
    needs: needs ?? new Map(),
    retentionDays: days('retention-days'),
    issue: isOn('issue'),
    bisect: isOn('bisect'),
    build: getInput('build'),
    mistakes,
  }
}

/** The command would refuse these values too, but would speak of flags, where the user wrote inputs. */
function mistakesInFlags(): string[] {
  const check = (name: string, form: string, fits: (text: string) => boolean): string[] =>
    getInput(name) === '' || fits(getInput(name))
      ? []
      : [`The input "${name}" cannot be "${shownInput(name)}". It must be ${form}.`]
  return [
    ...Object.entries(NUMBER_INPUTS).flatMap(([name, { description, parse }]) =>
      check(name, description, (text) => parse(text) !== undefined),
    ),
    ...check('shell', `one of ${SHELL_NAMES.join(', ')}`, (text) =>
      SHELL_NAMES.some((name) => name === text),
    ),
    ...check('shard', SHARD_FORM, (text) => parseShard(text) !== undefined),
  ]
}

function shownInput(name: string): string {
  return shorten(visibleLine(getInput(name)), 80)
}

/** The flag and its value are one word, so that a value may start with a dash. An empty value gives no flag. */
export function flagIfSet(name: string, value: string): string[] {
  return value ? [`--${name}=${value}`] : []
}
