import { groupBy } from '../../base/group-by.js'
import type { Cause } from '../../compare/index.js'
import type { OutputResult, TestResult } from '../report.js'
import { failsRun } from '../verdict.js'

/** Tests that fail the run in the same way. The first stands for them all. */
export type FailureGroup = readonly [TestResult, ...TestResult[]]

export function groupFailures(tests: readonly TestResult[]): FailureGroup[] {
  return groupBy(tests.filter(failsRun), likeness)
}

function likeness(test: TestResult): unknown[] {
  if (test.status === 'error') return [test.status, test.cause, test.stderr]
  const changes = test.outputs
    .filter(failsRun)
    .map((output) => [
      output.locked,
      output.status === 'missing' ? output.status : (changeSignature(output) ?? test.id),
    ])
  return [test.status, changes]
}

/** Each of these causes states the whole change, whatever the numbers are. */
const WHOLE_CHANGES: readonly Cause['kind'][] = ['columns-swapped', 'sign-flipped', 'scaled', 'shifted']

export function changeSignature({ comparison }: Pick<OutputResult, 'comparison'>): string | undefined {
  const cause = comparison?.cause
  return cause && WHOLE_CHANGES.includes(cause.kind) ? cause.message : comparison?.signature
}
