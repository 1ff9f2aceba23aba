import { join } from 'node:path'
import { statOrNothing } from '../../base/stat.js'
import type { TestResult } from '../../report/report.js'
import type { Config } from '../../suite/config-schema.js'
import { stemOf } from '../../suite/file-names.js'
import { escapeGlob } from '../../suite/find-files.js'
import { type Invocation, scratchInvocations, stdoutInvocations, writtenName } from './invocations.js'
import { type FileLink, MATRIX_KEY } from './pairing.js'
import type { SuiteFiles } from './suite-files.js'
import { passesIn, type TrialRunner } from './trial-runner.js'

const FIRST_SAMPLE = 4
const WIDER_SAMPLE = 500
const RETRIED_FAILURES = 40
const MOST_WRITTEN_FILES = 4

export interface TrialSetup {
  readonly trial: TrialRunner
  readonly root: string
  readonly program: string
  /** An oracle.yml for a trial of these tests. */
  configFor(suiteFiles: SuiteFiles, invocation: Invocation, tests: readonly FileLink[]): Config
}

export interface InvocationTrial {
  readonly invocation: Invocation
  readonly results: readonly TestResult[]
  /** The fraction of the tried tests that passed. */
  readonly share: number
}

/** Tries each invocation on a few tests, and returns the one that passes most. A tie goes to the likelier one. */
export async function findInvocation(
  suiteFiles: SuiteFiles,
  context: TrialSetup,
): Promise<InvocationTrial | undefined> {
  const sample = sampleOf(suiteFiles, context.root)
  let best: InvocationTrial | undefined
  for await (const invocation of invocationsOf(suiteFiles, sample, context)) {
    const attempt = await tryInvocation(suiteFiles, invocation, sample, context)
    if (attempt.share > (best?.share ?? 0)) best = attempt
    if (best?.share === 1 || !context.trial.hasTimeLeft) break
  }
  return best
}

/**
 * Tries an invocation on many more tests and adjusts it. The first few may not show that other tests end in an
 * error on purpose, or need another working folder.
 */
export async function checkOnMoreTests(
  suiteFiles: SuiteFiles,
  { invocation }: InvocationTrial,
  context: TrialSetup,
): Promise<Invocation> {
  const results = await context.trial.run(
    context.configFor(suiteFiles, invocation, evenSample(suiteFiles.tests, WIDER_SAMPLE)),
  )
  const testsOf = (some: readonly TestResult[]): FileLink[] => {
    const names = new Set(some.map(({ id, input }) => input ?? id.slice(id.indexOf('=') + 1)))
    return suiteFiles.tests.filter(({ input, key }) => names.has(key ?? input))
  }
  const failed = testsOf(results.filter(({ status, error }) => status !== 'passed' && error !== 'timeout'))
  if (failed.length === 0) return invocation
  const passed = testsOf(results.filter(({ status }) => status === 'passed'))
  const retried = evenSample(failed, RETRIED_FAILURES)
  const here = await tryInvocation(suiteFiles, invocation, retried, context)
  if (here.share === 1 || invocation.place !== 'caller') return here.invocation

  const beside = stdoutInvocations(suiteFiles, context.program).find(
    ({ place, stdin, words }) =>
      place === 'beside' && stdin === invocation.stdin && words.length === invocation.words.length,
  )
  if (!beside || invocation.writes) return here.invocation
  const moved = { ...invocation, words: beside.words, place: beside.place }
  const there = await tryInvocation(suiteFiles, moved, retried, context)
  if (there.share <= here.share) return here.invocation
  const check = await context.trial.run(
    context.configFor(suiteFiles, there.invocation, evenSample(passed, RETRIED_FAILURES)),
  )
  return passesIn(check) === check.length ? there.invocation : here.invocation
}

async function* invocationsOf(
  suiteFiles: SuiteFiles,
  sample: readonly FileLink[],
  context: TrialSetup,
): AsyncGenerator<Invocation> {
  const onStdout = stdoutInvocations(suiteFiles, context.program)
  // When each test has several oracles, written files are tried first, so that stdout alone does not win.
  const hasResults = suiteFiles.results.length > 0
  if (!hasResults) yield* onStdout
  let writesResults = false
  for (const invocation of scratchInvocations(suiteFiles, context.program)) {
    if (!context.trial.hasTimeLeft) return
    const written = await filesWritten(suiteFiles, invocation, sample.slice(0, 1), context)
    const choices = outputChoices(suiteFiles, written, sample[0])
    writesResults ||= choices.some(({ results = [] }) => results.length > 0)
    for (const choice of choices)
      if (!writesResults || choice.results?.length) yield { ...invocation, ...choice }
  }
  if (writesResults) return
  if (hasResults) yield* onStdout
  const usual = onStdout.find(({ words }) => words.length > 0)
  if (usual && suiteFiles.main.shape !== 'inline')
    yield { ...usual, words: [...usual.words, '{work}/output'], writes: 'output' }
}

/** The ways to match the oracles with outputs, given the files that one test wrote. */
function outputChoices(
  { main, results: others }: SuiteFiles,
  written: readonly string[],
  test?: FileLink,
): Pick<Invocation, 'writes' | 'results'>[] {
  const own = writtenName(main)
  const named = others
    .map((oracles) => [writtenName(oracles), oracles] as const)
    .filter(([name]) => name !== own)
  const results = named.filter(([name]) => written.includes(name))
  if (!written.includes(own)) {
    const unclaimed = written
      .filter((file) => !results.some(([name]) => name === file))
      .slice(0, MOST_WRITTEN_FILES)
    return [...(results.length > 0 ? [{ results }] : []), ...unclaimed.map((writes) => ({ writes, results }))]
  }
  const unwritten = named.filter((result) => !results.includes(result))
  const isOfThisTest = ([, { links }]: (typeof named)[number]): boolean =>
    links.some(({ input }) => input === test?.input)
  const printed = unwritten
    .filter(isOfThisTest)
    .slice(0, 1)
    .map(([, oracles]) => ['stdout', oracles] as const)
  return [
    {
      writes: own,
      results: [...results, ...unwritten.filter((result) => !isOfThisTest(result)), ...printed],
    },
  ]
}

/** The names of the files that one test writes, with placeholders for the test's own name. */
async function filesWritten(
  suiteFiles: SuiteFiles,
  invocation: Invocation,
  tests: readonly FileLink[],
  context: TrialSetup,
): Promise<string[]> {
  const config = context.configFor(suiteFiles, { ...invocation, exit: 'any', stderr: 'ignore' }, tests)
  const suites = config.suites?.map((suite) => ({ ...suite, outputs: { '**': '.no-such-oracles' } }))
  const [result] = await context.trial.run({ ...config, suites })
  const [{ input = '', key = undefined } = {}] = tests
  const [own, placeholder] = key === undefined ? [stemOf(input), '{stem}'] : [key, `{${MATRIX_KEY}}`]
  const hasOwnName = suiteFiles.main.shape === 'named' || key !== undefined
  return (result?.outputs ?? [])
    .filter(({ status }) => status === 'missing')
    .map(({ name }) => {
      const isOwn =
        hasOwnName &&
        (key === undefined
          ? name.startsWith(own) && /^[._-]/.test(name.slice(own.length))
          : name.includes(own))
      return isOwn ? name.replace(own, placeholder) : escapeGlob(name)
    })
}

/** Runs the tests with one invocation. It tolerates stderr or an exit status only if that makes more tests pass. */
async function tryInvocation(
  suiteFiles: SuiteFiles,
  invocation: Invocation,
  tests: readonly FileLink[],
  context: TrialSetup,
): Promise<InvocationTrial> {
  const attempt = async (tried: Invocation): Promise<InvocationTrial> => {
    const results = await context.trial.run(context.configFor(suiteFiles, tried, tests))
    return { invocation: tried, results, share: passesIn(results) / Math.max(1, results.length) }
  }
  const strict = await attempt(invocation)
  const stopped = strict.results.filter(({ error }) => error === 'exit-status' || error === 'stderr')
  if (stopped.length === 0) return strict

  const known = typeof invocation.exit === 'object' ? invocation.exit : [0]
  const withStatuses = (results: readonly TestResult[]): Invocation['exit'] => {
    const statuses = [...new Set([...known, ...results.map(({ exitCode = 0 }) => exitCode)])].sort(
      (a, b) => a - b,
    )
    return suiteFiles.exit || invocation.exit === 'any' || statuses.length === 1 ? invocation.exit : statuses
  }
  const exit = withStatuses(stopped)
  const hasStderr =
    stopped.some(({ stderr }) => stderr) && !suiteFiles.stderr && invocation.stderr !== 'ignore'
  const choices = !hasStderr
    ? [invocation.stderr]
    : invocation.writes
      ? (['ignore'] as const)
      : invocation.stderr
        ? [invocation.stderr]
        : (['merge', 'ignore'] as const)
  let best = strict
  for (const stderr of choices) {
    if (best.share === 1 || (exit === invocation.exit && stderr === invocation.stderr)) break
    // The status stays checked when stderr is ignored, or else a test of an error would check nothing.
    const isIgnored = stderr === 'ignore'
    const loose = await attempt({ ...invocation, exit: isIgnored ? invocation.exit : exit, stderr })
    const passed = loose.results.filter(({ status }) => status === 'passed')
    if (loose.share > best.share)
      best = { ...loose, invocation: { ...loose.invocation, exit: withStatuses(passed) } }
  }
  return best
}

/**
 * The tests to try first. Empty oracles are avoided, because a wrongly run program that prints nothing matches
 * them.
 */
function sampleOf({ main }: SuiteFiles, root: string): FileLink[] {
  const telling = main.links.filter(({ file }) => (statOrNothing(join(root, file))?.size ?? 0) > 0)
  return evenSample(telling.length > 0 ? telling : main.links, FIRST_SAMPLE)
}

/** Up to `count` items, taken at even steps through the list. */
function evenSample<Item>(items: readonly Item[], count: number): Item[] {
  const step = Math.max(1, items.length / count)
  return items.filter((_, at) => Math.floor(at / step) !== Math.floor((at - 1) / step))
}
