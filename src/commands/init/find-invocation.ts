import { join } from 'node:path'
import { statOrNothing } from '../../base/stat.js'
import type { TestResult } from '../../report/report.js'
import { type Invocation, scratchInvocations, stdoutInvocations } from './invocations.js'
import type { FileLink } from './pairing.js'
import type { SuiteFiles } from './suite-files.js'
import { passesIn } from './trial-runner.js'
import { type InvocationTrial, type TrialSetup, tryInvocation } from './try-invocation.js'
import { filesWritten, outputChoices } from './written-files.js'

const FIRST_SAMPLE = 4
const WIDER_SAMPLE = 500
const RETRIED_FAILURES = 40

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

/**
 * The tests to try first. Empty oracles are avoided, because a wrongly run program that prints nothing matches
 * them.
 */
function sampleOf({ main }: SuiteFiles, root: string): FileLink[] {
  const nonEmpty = main.links.filter(({ file }) => (statOrNothing(join(root, file))?.size ?? 0) > 0)
  return evenSample(nonEmpty.length > 0 ? nonEmpty : main.links, FIRST_SAMPLE)
}

/** Up to `count` items, taken at even steps through the list. */
function evenSample<Item>(items: readonly Item[], count: number): Item[] {
  const step = Math.max(1, items.length / count)
  return items.filter((_, at) => Math.floor(at / step) !== Math.floor((at - 1) / step))
}
