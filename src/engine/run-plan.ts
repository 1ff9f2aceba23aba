import { availableParallelism } from 'node:os'
import { byId } from '../base/order.js'
import { findOrphans } from '../oracle/orphans.js'
import type { Session } from '../process/session.js'
import type { Report, TestResult } from '../report/report.js'
import { countStatuses, failsRun } from '../report/verdict.js'
import { benchOf } from '../run/execute.js'
import { schedule } from '../run/schedule.js'
import type { TestCase } from '../suite/test-case.js'
import type { CheckedOptions } from './options.js'
import type { Plan } from './plan.js'
import { runTest, skipped, type TestContext } from './run-test.js'

/** Plots are the bulk of a report, and nobody looks at thousands. */
const MOST_TESTS_WITH_PLOTS = 100
const FAILURE_PRIORITY = 1e12

/** What the command shows beyond results. */
interface Hooks extends Pick<TestContext, 'onCapture'> {
  readonly onStart?: (test: TestCase) => void
}

export async function runPlan(
  plan: Plan,
  session: Session,
  options: CheckedOptions,
  hooks: Hooks = {},
): Promise<Report> {
  const startedAt = new Date()
  const tests = (await runAll(plan, session, options, hooks)).sort(byId)
  const wasCutOff = options.signal?.aborted === true && tests.some(({ status }) => status === 'skipped')
  const verdict = tests.some(failsRun) ? 'failed' : 'passed'
  return {
    version: 1,
    result: wasCutOff ? 'interrupted' : verdict,
    dir: plan.dir,
    flags: plan.flags,
    platform: process.platform,
    startedAt: startedAt.toISOString(),
    durationMs: Math.max(0, Date.now() - startedAt.getTime()),
    ...(plan.shard && { shard: plan.shard }),
    counts: countStatuses(tests),
    tests,
    orphans: plan.isFull && !wasCutOff ? orphansOf(plan) : [],
  }
}

async function runAll(
  { suite, tests }: Plan,
  session: Session,
  options: CheckedOptions,
  hooks: Hooks,
): Promise<TestResult[]> {
  const { root } = suite
  const controller = new AbortController()
  const stop = (): void => controller.abort()
  const bench = benchOf(session, root, controller.signal)
  const running = new Map<string, Promise<TestResult>>()
  const context: TestContext = {
    ...options,
    ...hooks,
    bench,
    whenDone: (id) => running.get(id),
  }

  const results: TestResult[] = []
  const thrown: unknown[] = []
  let hasFailed = false
  let plotted = 0
  const resultOf = async (test: TestCase): Promise<TestResult> => {
    if (controller.signal.aborted) return skipped(test, root, 'the run was interrupted')
    if (options.bail && hasFailed) return skipped(test, root, 'an earlier test failed')
    hooks.onStart?.(test)
    const pending = runTest(test, context)
    running.set(test.id, pending)
    return pending.finally(() => running.delete(test.id))
  }
  const run = async (test: TestCase): Promise<void> => {
    try {
      const full = await resultOf(test)
      const hasPlots = full.outputs.some(({ comparison }) => comparison?.plots)
      const result = asJson(full, hasPlots && ++plotted > MOST_TESTS_WITH_PLOTS)
      hasFailed ||= failsRun(result)
      results.push(result)
      options.onResult?.(result)
    } catch (error) {
      // The other tests are stopped and waited for before the caller hears of it.
      thrown.push(error)
      stop()
    }
  }

  options.signal?.addEventListener('abort', stop)
  if (options.signal?.aborted) stop()
  await schedule(
    tests,
    { jobs: options.jobs ?? availableParallelism(), priority: priorities(options.previous) },
    run,
  )
  options.signal?.removeEventListener('abort', stop)
  if (thrown.length > 0) throw thrown[0]
  return results
}

/** The library's report is the JSON report, down to the keys that are absent. */
function asJson(result: TestResult, withoutPlots: boolean): TestResult {
  const dropPlots = (key: string, value: unknown): unknown => (key === 'plots' ? undefined : value)
  return JSON.parse(JSON.stringify(result, withoutPlots ? dropPlots : undefined))
}

function priorities(previous: Report | undefined): (test: TestCase) => number {
  const known = new Map(
    previous?.tests.map((test) => [test.id, test.durationMs + (failsRun(test) ? FAILURE_PRIORITY : 0)]),
  )
  // A new test may be the slowest of all.
  return ({ id }) => known.get(id) ?? FAILURE_PRIORITY - 1
}

function orphansOf({ suite }: Plan): string[] {
  try {
    return findOrphans(suite)
  } catch {
    // They are only a remark, and `prune` says what is wrong with the folder.
    return []
  }
}
