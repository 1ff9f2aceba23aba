import { grouped } from '../base/display.js'
import type { OutputResult, Report, Status, TestResult } from './report.js'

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
export const DRIFT_THRESHOLD = 0.8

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

/** Whether a report shows nothing against accepting or regenerating this output. */
export function mayBecomeOracle({ locked, recordedBy, obstacle }: OutputResult): boolean {
  return !locked && recordedBy === undefined && obstacle === undefined
}

export function countStatuses(tests: readonly TestResult[]): Report['counts'] {
  const counts = { total: tests.length, ...Object.fromEntries(STATUSES.map((status) => [status, 0])) }
  const tally = counts as Record<Status | 'total', number>
  for (const test of tests) tally[test.status]++
  return tally
}

/** "2 failed", "10 passed": the statuses that occur, gravest first. */
export function describeCounts(counts: Report['counts']): { status: Status; text: string }[] {
  return STATUSES.filter((status) => counts[status] > 0).map((status) => {
    const noun = status === 'error' || status === 'known-failure'
    const plural = noun && counts[status] > 1 ? 's' : ''
    return { status, text: `${grouped(counts[status])} ${status.replace('-', ' ')}${plural}` }
  })
}

/** The largest share of its tolerance that a passing test used. */
export function largestToleranceUsed(test: TestResult): number {
  return test.outputs.reduce((most, output) => Math.max(most, output.comparison?.toleranceUsed ?? 0), 0)
}

/** A share of the tolerance as every report gives it. It is rounded down, so that 100% means all of it. */
export function percentUsed(share: number): string {
  return share < 0.01 ? 'under 1%' : `${Math.floor(Number((share * 100).toPrecision(12)))}%`
}

/** Passing tests that are close to their tolerance, closest first. */
export function driftingTests(tests: readonly TestResult[]): TestResult[] {
  return tests
    .filter((test) => test.status === 'passed' && largestToleranceUsed(test) > DRIFT_THRESHOLD)
    .sort((a, b) => largestToleranceUsed(b) - largestToleranceUsed(a))
}
