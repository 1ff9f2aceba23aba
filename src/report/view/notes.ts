import type { Report, TestResult } from '../report.js'
import { isDrifting, isSkippedOnPurpose, percentUsed, toleranceUsedByTest } from '../verdict.js'
import { reportWarnings } from '../warnings.js'

/** Something about a test that deserves a look, but fails nothing. */
export type TestNote = { readonly id: string } & (
  | { readonly kind: 'flaky'; readonly attempts?: number }
  | { readonly kind: 'note' | 'skipped'; readonly text: string }
  | { readonly kind: 'drift'; readonly percentUsed: string }
  | { readonly kind: 'known-failure' }
)

/** The notes of these reports, kind by kind. The test that is closest to its tolerance leads its kind. */
export function notesOf(reports: readonly Report[]): TestNote[] {
  const tests = reports.flatMap((report) => report.tests)
  const noteEach = (
    isNoted: (test: TestResult) => unknown,
    note: (test: TestResult) => TestNote,
  ): TestNote[] => tests.filter(isNoted).map(note)
  const drifting = tests.filter(isDrifting).sort((a, b) => toleranceUsedByTest(b) - toleranceUsedByTest(a))
  return [
    ...noteEach(
      ({ flaky }) => flaky,
      ({ id, attempts }) => ({ kind: 'flaky', id, attempts }),
    ),
    ...reports.flatMap(notesWithoutCode),
    ...noteEach(isSkippedOnPurpose, ({ id, cause = '' }) => ({ kind: 'skipped', id, text: cause })),
    ...drifting.map(
      (test): TestNote => ({
        kind: 'drift',
        id: test.id,
        percentUsed: percentUsed(toleranceUsedByTest(test)),
      }),
    ),
    ...noteEach(
      ({ status }) => status === 'known-failure',
      ({ id }) => ({ kind: 'known-failure', id }),
    ),
  ]
}

/** A test's `warnings` repeat the report's warnings about it. The rest are notes, such as that a new oracle is empty. */
function notesWithoutCode(report: Report): TestNote[] {
  const withCode = new Set(reportWarnings(report).map(({ message }) => message))
  return report.tests.flatMap(({ id, warnings = [] }) =>
    warnings.filter((text) => !withCode.has(text)).map((text): TestNote => ({ kind: 'note', id, text })),
  )
}
