import type { Cause } from '../compare/comparison.js'
import type { OutputResult, TestResult } from './report.js'
import { failsRun } from './verdict.js'

/** Tests that fail the run in the same way. The first stands for them all. */
export type FailureGroup = readonly [TestResult, ...TestResult[]]

export function groupFailures(tests: readonly TestResult[]): FailureGroup[] {
  const groups = new Map<string, [TestResult, ...TestResult[]]>()
  for (const test of tests.filter(failsRun)) {
    const key = JSON.stringify(likeness(test))
    const group = groups.get(key)
    if (group) group.push(test)
    else groups.set(key, [test])
  }
  return [...groups.values()]
}

function likeness(test: TestResult): unknown[] {
  if (test.status === 'error') return [test.status, test.cause, test.stderr]
  const changes = test.outputs
    .filter(failsRun)
    .map((output) => [
      output.locked,
      output.status === 'missing' ? output.status : (changeOf(output) ?? test.id),
    ])
  return [test.status, changes]
}

/** Each of these causes states the whole change, whatever the numbers are. */
const WHOLE_CHANGES: readonly Cause['kind'][] = ['columns-swapped', 'sign-flipped', 'scaled', 'shifted']

export function changeOf({ comparison }: Pick<OutputResult, 'comparison'>): string | undefined {
  const cause = comparison?.cause
  return cause && WHOLE_CHANGES.includes(cause.kind) ? cause.message : comparison?.signature
}
