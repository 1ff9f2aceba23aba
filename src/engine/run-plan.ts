import { availableParallelism } from 'node:os'
import { visibleLine } from '../base/display.js'
import { byId } from '../base/order.js'
import { FailureFiles } from '../oracle/failure-files.js'
import { OracleWatch } from '../oracle/oracle-watch.js'
import { withRunLock } from '../oracle/run-lock.js'
import { WriteGuards } from '../oracle/write-guards.js'
import type { Session } from '../process/session.js'
import type { Report, TestResult } from '../report/report.js'
import { countStatuses, failsRun, isUnfinished } from '../report/verdict.js'
import { failsAsWhole, joinWarnings } from '../report/warnings.js'
import { runContextOf } from '../run/execute.js'
import { prepareTests } from '../run/prepare-tests.js'
import { schedule } from '../run/schedule.js'
import type { TestCase } from '../suite/test-case.js'
import { oracleChanged } from './evaluate-test.js'
import { inspectFolder } from './folder-warnings.js'
import type { CheckedOptions } from './options.js'
import type { RunPlan } from './plan.js'
import { unusedPatternWarnings } from './rule-warnings.js'
import { type FinishedTest, runTest, skipped } from './run-test.js'
import type { TestContext } from './test-context.js'

/** Plots are the bulk of a report, so only this many tests keep theirs. */
const MOST_TESTS_WITH_PLOTS = 100
/** Larger than any duration in milliseconds, so that the last run's failures start first. */
const FAILURE_PRIORITY = 1e12

/** Events that the command shows while it runs, beside the results. */
interface Hooks extends Pick<TestContext, 'onCapture'> {
  /** Called when this run waits for another run of the same tests. */
  readonly onWait?: (pid: number) => void
  readonly onStart?: (test: TestCase) => void
}

export function runPlan(
  plan: RunPlan,
  session: Session,
  options: CheckedOptions,
  hooks: Hooks = {},
): Promise<Report> {
  const waiting = { signal: options.signal, onWait: hooks.onWait }
  return withRunLock(plan.suite.root, plan.tests, waiting, (sawOtherRun) =>
    runAndReport(plan, session, options, hooks, sawOtherRun),
  )
}

async function runAndReport(
  plan: RunPlan,
  session: Session,
  options: CheckedOptions,
  hooks: Hooks,
  sawOtherRun: () => boolean,
): Promise<Report> {
  const { suite } = plan
  const startedAt = new Date()
  const [files, watch] = [new FailureFiles(suite.roles), new OracleWatch(suite.tests, plan.tests)]
  markOlder(plan.leftOut, files)
  const finished = await runAll(plan, session, options, { ...hooks, files, watch })
  const tests = finished.map(({ result }) => result).sort(byId)
  const notRun = new Set(tests.filter(({ status }) => status === 'skipped').map(({ id }) => id))
  markOlder(
    plan.tests.filter(({ id }) => notRun.has(id)),
    files,
  )

  const wasCutOff = options.signal?.aborted === true && tests.some(isUnfinished)
  const folder =
    plan.isFull && !wasCutOff ? await inspectFolder(suite, plan.dir) : { orphans: [], warnings: [] }
  const problems = changedOracles(plan, tests, watch, options.regen === true || sawOtherRun())
  const report: Report = {
    version: 1,
    result: 'passed',
    dir: plan.dir,
    flags: plan.flags,
    platform: process.platform,
    startedAt: startedAt.toISOString(),
    durationMs: Math.max(0, Date.now() - startedAt.getTime()),
    ...(plan.shard && { shard: plan.shard }),
    counts: countStatuses(tests),
    tests,
    orphans: folder.orphans,
    warnings: joinWarnings([
      ...[...plan.warnings, ...folder.warnings].map((each) => ({
        ...each,
        message: visibleLine(each.message),
      })),
      ...finished.flatMap(({ result, warnings }) =>
        warnings.map((each) => ({ ...each, tests: [result.id] })),
      ),
      ...unusedPatternWarnings(suite, new Map(finished.map(({ result, patterns }) => [result.id, patterns]))),
    ]),
    ...(suite.strict && { strict: true }),
    ...(suite.allow.length > 0 && { allow: suite.allow }),
    ...(problems.length > 0 && { problems }),
  }
  if (wasCutOff) return { ...report, result: 'interrupted' }
  return failsAsWhole(report) ? { ...report, result: 'failed' } : report
}

function markOlder(tests: readonly TestCase[], files: FailureFiles): void {
  for (const test of tests) {
    try {
      files.markOlder(test)
    } catch {
      // Where failure files cannot be written, `accept` cannot write oracles either.
    }
  }
}

/** Messages about oracles that changed after their test was compared, or whose test did not run. */
function changedOracles(
  { suite, tests }: RunPlan,
  results: readonly TestResult[],
  watch: OracleWatch,
  othersMayWrite: boolean,
): string[] {
  const [chosen, reported] = [new Set(tests), new Set(results.map(({ cause }) => cause))]
  const messages = suite.tests
    .flatMap((test) =>
      chosen.has(test) ? watch.changed(test) : watch.changedElsewhere(test, othersMayWrite),
    )
    .map((oracle) => visibleLine(oracleChanged(oracle, suite.root)))
  return [...new Set(messages)].filter((text) => !reported.has(text)).map((text) => `T${text.slice(1)}.`)
}

async function runAll(
  { suite, tests }: RunPlan,
  session: Session,
  options: CheckedOptions,
  shared: Hooks & Pick<TestContext, 'files' | 'watch'>,
): Promise<FinishedTest[]> {
  const { root } = suite
  const controller = new AbortController()
  const stop = (): void => controller.abort()
  const runContext = runContextOf(session, root, controller.signal)
  const running = new Map<string, Promise<FinishedTest>>()
  const context: TestContext = {
    ...options,
    ...shared,
    suite,
    runContext,
    guards: new WriteGuards(suite),
    whenDone: (id) => running.get(id),
  }

  options.signal?.addEventListener('abort', stop)
  if (options.signal?.aborted) stop()
  const prepared = await prepareTests(tests, runContext)

  const results: FinishedTest[] = []
  const thrown: unknown[] = []
  let hasFailed = false
  let plotted = 0
  const resultOf = async (test: TestCase): Promise<FinishedTest> => {
    if (controller.signal.aborted) return skipped(test, root, 'the run was interrupted')
    if (options.bail && hasFailed) return skipped(test, root, 'an earlier test failed')
    shared.onStart?.(test)
    const pending = runTest(test, context, prepared.get(test))
    running.set(test.id, pending)
    return pending.finally(() => running.delete(test.id))
  }
  const run = async (test: TestCase): Promise<void> => {
    try {
      const { result: full, ...found } = await resultOf(test)
      const hasPlots = full.outputs.some(
        ({ comparison }) => comparison?.plots ?? comparison?.heatMaps ?? comparison?.images,
      )
      const result = asJson(full, hasPlots && ++plotted > MOST_TESTS_WITH_PLOTS)
      hasFailed ||= failsRun(result)
      results.push({ result, ...found })
      options.onResult?.(result)
    } catch (error) {
      // The error is thrown only after the other tests have been stopped and have ended.
      thrown.push(error)
      stop()
    }
  }

  await schedule(
    tests,
    { jobs: options.jobs ?? availableParallelism(), priority: priorities(options.previous) },
    run,
  )
  options.signal?.removeEventListener('abort', stop)
  if (thrown.length > 0) throw thrown[0]
  return results
}

/** A round trip through JSON drops undefined keys, so that the library's report equals the JSON report. */
function asJson(result: TestResult, withoutPlots: boolean): TestResult {
  const dropPlots = (key: string, value: unknown): unknown =>
    key === 'plots' || key === 'heatMaps' || key === 'images' ? undefined : value
  return JSON.parse(JSON.stringify(result, withoutPlots ? dropPlots : undefined))
}

function priorities(previous: Report | undefined): (test: TestCase) => number {
  const known = new Map(
    previous?.tests.map((test) => [test.id, test.durationMs + (failsRun(test) ? FAILURE_PRIORITY : 0)]),
  )
  // A test with no earlier duration starts right after the failures, as it may be the slowest of all.
  return ({ id }) => known.get(id) ?? FAILURE_PRIORITY - 1
}
