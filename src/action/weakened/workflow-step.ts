import { existsSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import * as v from 'valibot'
import type { Weakening } from '../../report/markdown/account.js'
import type { Edits } from './base-folder.js'

/** The Action's inputs that decide what is checked. */
export const CHECK_INPUTS = [
  'test-dir',
  'shell',
  'tolerance',
  'rel-tolerance',
  'filter',
  'retries',
  'strict',
  'allow',
] as const

export type CheckInputs = Readonly<Record<(typeof CHECK_INPUTS)[number], string>>

/** The step that is running, as far as the runner tells it. */
export interface RunningStep {
  readonly inputs: CheckInputs
  readonly job: string
  /** `owner/name` of the Action. Empty with `uses: ./`. */
  readonly action: string
  /** The path of the run's workflow. The step may be in another that this one calls. */
  readonly workflow: string
}

interface Step {
  readonly job: string
  readonly name: string
  readonly inputs: Readonly<Record<string, string>>
  readonly continueOnError: string
  /** For each input that is a variable of the workflow, such as a key of the matrix: the values that it takes. */
  readonly choices: Readonly<Record<string, readonly string[]>>
}

const text = v.fallback(v.string(), '')
const STEP = v.object({
  uses: text,
  id: text,
  name: text,
  env: v.optional(v.unknown()),
  with: v.fallback(v.record(v.string(), text), {}),
  'continue-on-error': text,
})
const JOB = v.object({
  steps: v.fallback(v.array(STEP), []),
  env: v.optional(v.unknown()),
  strategy: v.optional(v.unknown()),
  'continue-on-error': text,
})
const WORKFLOW = v.fallback(v.object({ env: v.optional(v.unknown()), jobs: v.record(v.string(), JOB) }), {
  jobs: {},
})

/** The inputs that this step has in the base commit's workflow, and what else the workflow's edit weakens. */
export async function stepInBase(
  running: RunningStep,
  { root, paths, originals }: Edits,
): Promise<{ inputs: CheckInputs; found: Weakening[] }> {
  const edited = paths.filter((path) => /^\.github\/workflows\/[^/]+\.ya?ml$/.test(path))
  for (const path of edited.length > 0 ? new Set([running.workflow, ...edited].filter(Boolean)) : []) {
    const steps = await stepsIn(join(root, path), running.action)
    const now = steps.find((step) => step.job === running.job && hasInputs(step, running.inputs))
    if (!now) continue
    const was = counterpart(now, steps, await stepsIn(join(originals, path), running.action))
    if (was) return compareSteps(was, now, running.inputs)
    break
  }
  return { inputs: running.inputs, found: [] }
}

async function stepsIn(path: string, action: string): Promise<Step[]> {
  if (!existsSync(path)) return []
  const { parse } = await import('yaml')
  let document: unknown
  try {
    // This schema leaves every value as text, as the runner hands it over.
    document = parse(readFileSync(path, 'utf8'), { schema: 'failsafe', logLevel: 'error' })
  } catch {
    // GitHub does not run such a workflow either.
    return []
  }
  const isAction = (uses: string): boolean =>
    action ? uses.toLowerCase().startsWith(`${action.toLowerCase()}@`) : uses.startsWith('./')
  const { env, jobs } = v.parse(WORKFLOW, document)
  return Object.entries(jobs).flatMap(([job, settings]) =>
    settings.steps
      .filter((step) => isAction(step.uses) && ['run', undefined].includes(step.with.mode))
      .map((step) => ({
        job,
        name: step.id || step.name,
        inputs: step.with,
        choices: choicesOf(step.with, settings.strategy, [step.env, settings.env, env]),
        continueOnError:
          [step, settings].map((each) => each['continue-on-error']).find((on) => on && on !== 'false') ?? '',
      })),
  )
}

/** Of the places that set `env`, the first to have a name wins. */
function choicesOf(inputs: Step['inputs'], strategy: unknown, envs: readonly unknown[]): Step['choices'] {
  const entries = CHECK_INPUTS.map((name) => {
    const [, context, key = ''] =
      /^\$\{\{\s*(matrix|env)(?:\.[\w-]+)*\.([\w-]+)\s*\}\}$/.exec(inputs[name] ?? '') ?? []
    const places = context === undefined ? [] : context === 'env' ? envs : [strategy]
    return [name, places.map((place) => valuesAt(place, key)).find(({ length }) => length > 0) ?? []]
  })
  return Object.fromEntries(entries)
}

/** The texts under `key`, at any depth, as `include` may hold it too. */
function valuesAt(node: unknown, key: string): string[] {
  if (typeof node !== 'object' || node === null) return []
  return Object.entries(node).flatMap(([name, value]) =>
    name === key ? [value].flat().filter((each) => typeof each === 'string') : valuesAt(value, key),
  )
}

function inputOf({ inputs }: Pick<Step, 'inputs'>, name: keyof CheckInputs): string {
  const value = inputs[name]?.trim() ?? ''
  return name === 'test-dir' ? posix.normalize(`${value || 'tests'}/`) : value
}

function isExpression(value: string): boolean {
  return value.includes('${{')
}

/** The runner passes a number in its own spelling, such as 1E-06 for 1e-6. */
function isSameValue(written: string, given: string): boolean {
  const isSameNumber = written !== '' && given !== '' && Number(written) === Number(given)
  return isSameNumber || written.trim().toLowerCase() === given.toLowerCase()
}

function hasInputs(step: Step, inputs: CheckInputs): boolean {
  return CHECK_INPUTS.every(
    (name) =>
      isExpression(inputOf(step, name)) || isSameValue(inputOf(step, name), inputOf({ inputs }, name)),
  )
}

/** The step that `step` was before the edit. A step that is unchanged is its own, and no other's. */
function counterpart(step: Step, after: readonly Step[], before: readonly Step[]): Step | undefined {
  const isAmong = (steps: readonly Step[], one: Step): boolean =>
    steps.some((other) => JSON.stringify(other) === JSON.stringify(one))
  if (isAmong(before, step)) return step
  const likeness = (other: Step): number =>
    4 * Number(inputOf(other, 'test-dir') === inputOf(step, 'test-dir')) +
    2 * Number(other.job === step.job) +
    Number(other.name === step.name)
  return before
    .filter((other) => !isAmong(after, other) && likeness(other) > 1)
    .sort((a, b) => likeness(b) - likeness(a))[0]
}

function compareSteps(was: Step, now: Step, given: CheckInputs): { inputs: CheckInputs; found: Weakening[] } {
  const inputs = { ...given }
  const found: Weakening[] = []
  for (const name of CHECK_INPUTS) {
    const old = oldValue(name, was, now, given[name])
    inputs[name] = old ?? given[name]
    if (old === undefined)
      found.push({
        kind: 'unjudged',
        reason: `the input "${name}" has changed, and its old value is an expression`,
      })
  }
  if (now.continueOnError && now.continueOnError !== was.continueOnError) {
    const before = was.continueOnError || undefined
    found.push({ kind: 'loosened', setting: 'continue-on-error', before, after: now.continueOnError })
  }
  return { inputs, found }
}

/** The value that an input had for this job. Nothing where only the runner could tell. */
function oldValue(name: keyof CheckInputs, was: Step, now: Step, given: string): string | undefined {
  const written = inputOf(was, name)
  if (!isExpression(written)) return written === inputOf(now, name) ? given : written
  const [before = [], after = []] = [was.choices[name], now.choices[name]]
  if (before.some((value) => isSameValue(value, given))) return given
  const [gone, another] = new Set(before.filter((value) => !after.includes(value)))
  if (gone === undefined) return written === inputOf(now, name) ? given : undefined
  return another === undefined && !isExpression(gone) ? gone : undefined
}
