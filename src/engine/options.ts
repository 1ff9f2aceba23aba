import * as v from 'valibot'
import { isOnCiServer } from '../base/ci.js'
import { UsageError } from '../base/usage-error.js'
import { mapping, validate } from '../base/validate.js'
import { isRecord, requireOptions } from '../base/value-kind.js'
import type { FileComparator, GivenRules, Rules } from '../compare/index.js'
import { checkRules, RULE_NAMES } from '../compare/index.js'
import { SHELL_NAMES, type ShellName } from '../process/shell-names.js'
import type { Report, TestResult } from '../report/report.js'
import { allowSchema } from '../suite/warning-codes.js'

/** What to run, and how. Settings and comparison rules given here override those at the top of oracle.yml. */
export interface RunOptions extends Omit<GivenRules, 'filter'> {
  /**
   * The test folder. The default is the one that `oracle-regress` picks when none is named, which is usually
   * `tests`.
   */
  readonly dir?: string
  /** Stands in for the working folder: `dir` is relative to it, and a flat suite's program runs in it. */
  readonly baseDir?: string
  /** The program under test, as a shell command. */
  readonly program?: string
  /** The shell that runs commands, filters and checkers. */
  readonly shell?: ShellName
  /** Replace oracles that differ. */
  readonly regen?: boolean
  /** With `regen`, also replace oracles that match. */
  readonly force?: boolean
  /** A missing oracle fails instead of being generated. The default is true on a CI server. */
  readonly ci?: boolean
  /** Fail the run on any warning. The default is what oracle.yml says. */
  readonly strict?: boolean
  /** Codes of warnings to accept knowingly, beside those in oracle.yml. */
  readonly allow?: string | readonly string[]
  /** Globs of the ids of the tests to take. The default is every test. */
  readonly tests?: string | readonly string[]
  /** Another name for `tests`. For the comparison rule of this name, use `compare`. */
  readonly filter?: string | readonly string[]
  /** Exact ids to run. */
  readonly ids?: readonly string[]
  /** Tests to run at a time. The default is the number of cores. */
  readonly jobs?: number
  /** Seconds that a test may run; 0 for no limit. */
  readonly timeout?: number
  /** Bytes that a test may write to one output. */
  readonly maxOutput?: number
  /** How often to rerun a test that fails. */
  readonly retries?: number
  /** Start no more tests after one fails. */
  readonly bail?: boolean
  /** Run one part of the suite, such as `'2/4'`. */
  readonly shard?: string
  /** Comparison rules, including `filter`. Rules given beside `compare` win. */
  readonly compare?: GivenRules
  /** Decides each comparison in place of the rules, or hands it back to them. */
  readonly comparator?: FileComparator
  /** An earlier report. Its failures start first, then its slowest tests. */
  readonly previous?: Report
  /** Stops the tests. The run then resolves, with the result `interrupted`. */
  readonly signal?: AbortSignal
  /** Called as each test ends. */
  readonly onResult?: (result: TestResult) => void
}

export interface CheckedOptions extends Omit<RunOptions, 'tests'> {
  readonly ci: boolean
  readonly filter: readonly string[]
  readonly allow?: readonly string[]
  readonly compare: Rules
}

export const SHARD_FORM = 'I/N with I from 1 to N, such as 2/4'
const GLOBS = 'a glob or a list of them'
const SECONDS = 'a number of seconds, or 0 for none'

export function parseShard(text: string): { index: number; total: number } | undefined {
  const [, index = 0, total = 0] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text.trim()) ?? []).map(Number)
  return index >= 1 && index <= total ? { index, total } : undefined
}

function wholeNumber(least: number): v.GenericSchema {
  const form = `a whole number of ${least} or more`
  return v.optional(v.pipe(v.number(form), v.integer(form), v.minValue(least, form)))
}

const text = v.optional(v.string('a string'))
const flag = v.optional(v.boolean('true or false'))
const callback = v.optional(v.function('a function'))
const checkedAsRule = v.optional(v.unknown())

export const OWN_OPTIONS = {
  dir: text,
  baseDir: text,
  program: text,
  shell: v.optional(v.picklist(SHELL_NAMES, '"sh", "bash" or "cmd"')),
  regen: flag,
  force: flag,
  ci: flag,
  strict: flag,
  allow: v.optional(allowSchema),
  // An empty list would otherwise choose every test.
  tests: v.optional(v.union([v.string(), v.pipe(v.array(v.string()), v.nonEmpty(GLOBS))], GLOBS)),
  filter: v.optional(v.union([v.string(), v.array(v.string())], GLOBS)),
  ids: v.optional(v.array(v.string('a string'), 'a list of ids')),
  jobs: wholeNumber(1),
  timeout: v.optional(v.pipe(v.number(SECONDS), v.minValue(0, SECONDS))),
  maxOutput: wholeNumber(1),
  retries: wholeNumber(0),
  bail: flag,
  shard: v.optional(
    v.pipe(
      v.string(SHARD_FORM),
      v.check((shard) => parseShard(shard) !== undefined, SHARD_FORM),
    ),
  ),
  compare: checkedAsRule,
  comparator: callback,
  previous: v.optional(
    v.custom<Report>(
      (given) => isRecord(given) && Array.isArray(given.tests) && given.tests.every(isRecord),
      'a report from runSuite or readReport',
    ),
  ),
  signal: v.optional(v.instance(AbortSignal, 'an AbortSignal')),
  onResult: callback,
} satisfies Record<Exclude<keyof RunOptions, keyof Rules> | 'filter', v.GenericSchema>

const RULE_OPTIONS = RULE_NAMES.filter((name) => !(name in OWN_OPTIONS))

/** Checks options as strictly as oracle.yml, since a caller in plain JavaScript has no type checks. */
export function checkOptions(options: RunOptions): CheckedOptions {
  requireOptions(options)
  validate(
    mapping({ ...OWN_OPTIONS, ...v.entriesFromList(RULE_OPTIONS, checkedAsRule) }),
    options,
    () => 'Options',
  )
  const rules = Object.fromEntries(Object.entries(options).filter(([key]) => !(key in OWN_OPTIONS)))
  const { tests, ...others } = options
  if (tests !== undefined && options.filter !== undefined) {
    throw new UsageError(
      'Options: "filter" is another name for "tests", so give only one. The rule "filter" goes in "compare".',
    )
  }
  return {
    ...others,
    ci: options.ci ?? isOnCiServer(),
    allow: options.allow === undefined ? undefined : [options.allow].flat(),
    filter: [tests ?? options.filter ?? []].flat(),
    compare: { ...checkRules(options.compare ?? {}), ...checkRules(rules) },
  }
}
