// The one view of a report that the terminal, HTML, JUnit and TAP lay out.
import { counted, grouped } from '../../base/display.js'
import { isAcceptable } from '../acceptable.js'
import { acceptCommand } from '../commands.js'
import type { Report, Status } from '../report.js'
import { countStatuses, failsRun, isUnfinished, STATUSES } from '../verdict.js'
import { groupWarnings, reportWarnings, runFailures, type WarningGroup } from '../warnings.js'
import { type FailureView, groupFailures } from './failure-groups.js'
import { notesOf, type TestNote } from './notes.js'
import { type TestView, viewOfTest } from './test-view.js'

export interface ReportView
  extends Pick<Report, 'result' | 'dir' | 'platform' | 'startedAt' | 'durationMs' | 'shard'> {
  /** Such as "3 of 120 tests failed". */
  readonly headline: string
  readonly total: number
  readonly counts: readonly StatusCount[]
  readonly failures: readonly FailureView[]
  readonly notes: readonly TestNote[]
  readonly warnings: readonly WarningGroup[]
  /** Why the run fails, whatever its tests did. */
  readonly runFailures: readonly string[]
  /** Set when a reader that looks only at the tests would take the run for a pass, or for a complete run. */
  readonly wholeRunError?: string
  /** The command that accepts every output that may be accepted. Absent where there is none. */
  readonly acceptCommand?: string
  /** Every test, in id order. It is a function so that a large passing run pays only if all are shown. */
  readonly allTests: () => TestView[]
}

export interface StatusCount {
  readonly status: Status
  readonly count: number
  /** Such as "2 failed". */
  readonly text: string
}

export function viewOfReport(report: Report): ReportView {
  const { tests, dir, platform, startedAt, durationMs, shard } = report
  const counts = countStatuses(tests)
  const result = report.result === 'passed' && tests.some(failsRun) ? 'failed' : report.result
  return {
    result,
    dir,
    platform,
    startedAt,
    durationMs,
    shard,
    headline: headlineOf({ ...report, result, counts }),
    total: counts.total,
    counts: statusCounts(counts),
    failures: groupFailures(report),
    notes: notesOf([report]),
    warnings: groupWarnings(reportWarnings(report)),
    runFailures: runFailures(report),
    wholeRunError: wholeRunErrorOf(report),
    acceptCommand: tests.some(isAcceptable) ? acceptCommand(report) : undefined,
    allTests: () => tests.map((test) => viewOfTest(report, test)),
  }
}

/** The statuses that occur, gravest first. */
export function statusCounts(counts: Report['counts']): StatusCount[] {
  return STATUSES.filter((status) => counts[status] > 0).map((status) => {
    const count = counts[status]
    const isNoun = status === 'error' || status === 'known-failure'
    const text = `${grouped(count)} ${status.replace('-', ' ')}${isNoun && count > 1 ? 's' : ''}`
    return { status, count, text }
  })
}

function headlineOf({ result, tests, counts: { total, passed } }: Report): string {
  const all = counted(total, 'test')
  if (result === 'interrupted')
    return `Interrupted after ${grouped(total - tests.filter(isUnfinished).length)} of ${all}`
  if (result === 'passed') return passed === total ? `${all} passed` : `No regression in ${all}`
  const failing = tests.filter(failsRun).length
  return failing > 0 ? `${grouped(failing)} of ${all} failed` : 'The run failed'
}

function wholeRunErrorOf(report: Report): string | undefined {
  if (report.result === 'interrupted') return 'The run was interrupted.'
  const failures = runFailures(report)
  if (failures.length > 0) return failures.join(' ')
  return report.result === 'failed' && !report.tests.some(failsRun) ? 'The run failed.' : undefined
}
