import { withSession } from '../process/session.js'
import type { Report } from '../report/report.js'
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
  return withSession((session) => runPlan(plan, session, checked))
}
