import { withSession } from '../process/session.js'
import type { Report, TestResult } from '../report/report.js'
import { checkOptions, type RunOptions } from './options.js'
import { planRun } from './plan.js'
import { runPlan } from './run-plan.js'

/**
 * Runs a test folder as `oracle-regress run` does, and resolves to its JSON report.
 * A regression is a result: check `report.result`. It rejects with a `UsageError`
 * when the suite cannot run, as when there are no tests or oracle.yml is wrong.
 *
 * @example
 * const report = await runSuite({ dir: 'tests', program: './solver', tolerance: 1e-6 })
 * if (report.result !== 'passed') process.exitCode = 1
 */
export async function runSuite(options: RunOptions = {}): Promise<Report> {
  const checked = checkOptions(options)
  const plan = await planRun(checked)
  const callbacks: Promise<void>[] = []
  const onResult = (result: TestResult): void => {
    // The callback gets a copy, so that it cannot change the verdict.
    const called = Promise.resolve(checked.onResult?.(JSON.parse(JSON.stringify(result))))
    // An async callback's error is thrown when the run has ended, and must not end the process before then.
    called.catch(() => {})
    callbacks.push(called)
  }
  const report = await withSession((session) =>
    runPlan(plan, session, checked.onResult ? { ...checked, onResult } : checked),
  )
  await Promise.all(callbacks)
  return report
}
