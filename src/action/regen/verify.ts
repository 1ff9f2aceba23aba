import { resolve } from 'node:path'
import { info } from '@actions/core'
import { counted } from '../../base/display.js'
import type { Report, TestResult } from '../../report/report.js'
import { countStatuses, failsRun, writesOracle } from '../../report/verdict.js'
import { failsAsWhole } from '../../report/warnings.js'
import { holdsSecret } from '../artifact/secret-scan.js'
import { runTests, type TestRun } from '../command/run-tests.js'
import { selectIds } from '../command/start-command.js'
import type { CurrentJob } from '../runner/job.js'

/** Runs the regenerated tests again. A test fails if its output does not repeat, or if it holds a token. */
export async function verifyRegenerated(job: CurrentJob, report: Report): Promise<TestRun> {
  const ids = report.tests.filter((test) => test.outputs.some(writesOracle)).map(({ id }) => id)
  if (ids.length === 0) return { report }
  info(`Running ${counted(ids.length, 'regenerated test')} again, to see that the output repeats.`)
  const rerun = await runTests(job, [selectIds(job, ids), '--retries=0'])
  if (!rerun.report)
    return { problem: `The new oracles could not be checked, so none was kept. ${rerun.problem}` }
  const [problem] = [...(report.problems ?? []), ...(rerun.report.problems ?? [])]
  if (problem !== undefined) return { problem: `No new oracle was kept. ${problem}` }
  const again = new Map(rerun.report.tests.map((test) => [test.id, test]))
  const tests = report.tests.map((test) =>
    test.outputs.some(writesOracle) ? checkedRegeneration(report, test, again.get(test.id)) : test,
  )
  const result = failsAsWhole({ ...report, tests }) ? 'failed' : 'passed'
  return { report: { ...report, tests, counts: countStatuses(tests), result } }
}

function checkedRegeneration(report: Report, test: TestResult, again: TestResult | undefined): TestResult {
  if (!again || !repeats(test, again)) {
    const detail = again?.cause ? ` (${again.cause})` : ''
    const reason = `a second run did not match the new oracle${detail}; mask what varies or set a tolerance`
    return refused(again ?? test, reason)
  }
  const written = test.outputs.filter((output) => writesOracle(output) && !output.removed)
  const leaks = written.some(({ oracle }) => holdsSecret(resolve(report.dir, oracle)))
  return leaks ? refused(again, 'the output holds a token') : test
}

/** Only an output that the regeneration left failing, such as a locked one, may fail again. */
function repeats(test: TestResult, again: TestResult): boolean {
  if (again.error || again.flaky || again.status === 'skipped') return false
  const failedBefore = new Set(test.outputs.filter(failsRun).map(({ oracle }) => oracle))
  return again.outputs.every(({ status, oracle }) => status === 'passed' || failedBefore.has(oracle))
}

function refused(test: TestResult, reason: string): TestResult {
  return {
    ...test,
    status: test.error ? 'error' : 'failed',
    cause: `not regenerated: ${reason}`,
    outputs: test.outputs.filter((output) => !writesOracle(output)),
  }
}
