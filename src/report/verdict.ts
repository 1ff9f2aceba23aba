import type { Report, Status, TestResult } from './report.js'

/** Gravest first. */
export const STATUSES = [
  'error',
  'failed',
  'missing',
  'updated',
  'generated',
  'known-failure',
  'skipped',
  'passed',
] as const satisfies readonly Status[]

/** A passing test that uses more of its tolerance than this is flagged as drifting. */
const DRIFT_THRESHOLD = 0.8

export function failsRun({ status }: { readonly status: Status }): boolean {
  return status === 'failed' || status === 'error' || status === 'missing'
}

/** Whether the run ended before this test did. A test that is skipped on purpose has its verdict. */
export function isUnfinished({ status, skippedBy }: TestResult): boolean {
  return status === 'skipped' && !skippedBy
}

export function isSkippedOnPurpose(test: TestResult): boolean {
  return test.status === 'skipped' && !isUnfinished(test)
}

export function writesOracle({ status }: { readonly status: Status }): boolean {
  return status === 'generated' || status === 'updated'
}

export function countStatuses(tests: readonly TestResult[]): Report['counts'] {
  const zeros = Object.fromEntries(STATUSES.map((status) => [status, 0])) as Record<Status, number>
  const counts = { total: tests.length, ...zeros }
  for (const test of tests) counts[test.status]++
  return counts
}

/** The largest share of its tolerance that a passing test used. */
export function toleranceUsedByTest(test: TestResult): number {
  return test.outputs.reduce((most, output) => Math.max(most, output.comparison?.toleranceUsed ?? 0), 0)
}

/** A share of the tolerance as every report gives it. It is rounded down, so that 100% means all of it. */
export function percentUsed(share: number): string {
  return share < 0.01 ? 'under 1%' : `${Math.floor(Number((share * 100).toPrecision(12)))}%`
}

/** Whether a passing test is close to its tolerance. */
export function isDrifting(test: TestResult): boolean {
  return test.status === 'passed' && toleranceUsedByTest(test) > DRIFT_THRESHOLD
}
