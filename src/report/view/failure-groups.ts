import { groupBy } from '../../base/group-by.js'
import type { Cause } from '../../compare/index.js'
import type { OutputResult, Report, TestResult } from '../report.js'
import { failsRun } from '../verdict.js'
import { type TestView, viewOfTest } from './test-view.js'

/** Tests that fail the run in the same way. */
export interface FailureView {
  /** The first of them, which is shown in full. */
  readonly test: TestView
  /** The ids of the others. */
  readonly alike: readonly string[]
}

/** Each of these causes states the whole change, whatever the numbers are. */
const WHOLE_CHANGES: readonly Cause['kind'][] = ['columns-swapped', 'sign-flipped', 'scaled', 'shifted']

export function groupFailures(report: Report, tests: readonly TestResult[] = report.tests): FailureView[] {
  return groupBy(tests.filter(failsRun), groupingKey).map(([first, ...others]) => ({
    test: viewOfTest(report, first),
    alike: others.map(({ id }) => id),
  }))
}

export function countTests(failures: readonly FailureView[]): number {
  return failures.reduce((sum, { alike }) => sum + 1 + alike.length, 0)
}

/** Two outputs that differ from their oracles by the same change have the same signature. */
export function changeSignature({ comparison }: Pick<OutputResult, 'comparison'>): string | undefined {
  const cause = comparison?.cause
  return cause && WHOLE_CHANGES.includes(cause.kind) ? cause.message : comparison?.signature
}

function groupingKey(test: TestResult): unknown[] {
  if (test.status === 'error') return [test.status, test.cause, test.stderr]
  const changes = test.outputs
    .filter(failsRun)
    .map((output) => [
      output.locked,
      output.status === 'missing' ? output.status : (changeSignature(output) ?? test.id),
    ])
  return [test.status, changes]
}
