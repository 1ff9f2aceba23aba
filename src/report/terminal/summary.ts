import { counted, visibleLine } from '../../base/display.js'
import { acceptCommand } from '../commands.js'
import type { Report, TestResult } from '../report.js'
import {
  describeCounts,
  driftingTests,
  largestToleranceUsed,
  mayBecomeOracle,
  percentUsed,
} from '../verdict.js'
import { groupFailures } from '../view/failure-groups.js'
import { notesIn, reportWarnings, runFailures } from '../warnings.js'
import { failureBlock } from './failure-block.js'
import { type Palette, paintStatus } from './palette.js'
import { warningLines } from './warning-lines.js'

const MOST_BLOCKS = 50
const MOST_REMARKS = 20

/** One test on one line. */
export function resultLine({ id, status, cause, flaky }: TestResult, palette: Palette): string {
  const remark = cause ?? (flaky ? 'flaky' : undefined)
  const line = `${paintStatus(palette, status)(status.padEnd(9))} ${visibleLine(id)}`
  return remark === undefined ? line : `${line}  ${palette.quiet(visibleLine(remark))}`
}

/** What follows the run: remarks, then the failures, then the counts. */
export function renderTerminalSummary(report: Report, palette: Palette): string {
  const groups = groupFailures(report.tests)
  const unshown = groups.slice(MOST_BLOCKS).reduce((sum, group) => sum + group.length, 0)
  const sections = [
    remarks(report, palette),
    warningLines(reportWarnings(report), palette),
    ...groups.slice(0, MOST_BLOCKS).map((group) => failureBlock(report, group, palette)),
    unshown > 0 ? [`${counted(unshown, 'more failure')} not shown. --html FILE shows them all.`] : [],
    runFailures(report).map((text) => palette.bad(visibleLine(text))),
    [countsLine(report, palette), ...acceptHint(report, palette)],
  ]
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `\n${lines.join('\n')}\n`)
    .join('')
}

function remarks(report: Report, palette: Palette): string[] {
  const { tests } = report
  const notesOf = notesIn(report)
  const kinds: Readonly<Record<string, readonly string[]>> = {
    note: tests.flatMap((test) => notesOf(test).map((note) => `${test.id}: ${note}`)),
    flaky: tests
      .filter(({ flaky }) => flaky)
      .map(({ id, attempts }) => `${id} passed only on attempt ${attempts}`),
    drift: driftingTests(tests).map(
      (test) => `${test.id} uses ${percentUsed(largestToleranceUsed(test))} of its tolerance`,
    ),
  }
  return Object.entries(kinds).flatMap(([kind, all]) =>
    [
      ...all.slice(0, MOST_REMARKS),
      ...(all.length > MOST_REMARKS ? [`and ${all.length - MOST_REMARKS} more`] : []),
    ].map((remark) => `${palette.notice(`${kind}:`)} ${visibleLine(remark)}`),
  )
}

function countsLine({ result, counts, shard, durationMs }: Report, palette: Palette): string {
  const parts = describeCounts(counts).map(({ status, text }) => paintStatus(palette, status)(text))
  const scope = [
    counted(counts.total, 'test'),
    shard && `shard ${shard.index}/${shard.total}`,
    `${(durationMs / 1000).toFixed(1)} s`,
  ]
  const prefix = result === 'interrupted' ? `${palette.bad('Interrupted:')} ` : ''
  return `${prefix}${parts.join(', ') || 'Nothing to run'} ${palette.quiet(`(${scope.filter(Boolean).join(', ')})`)}`
}

function acceptHint(report: Report, palette: Palette): string[] {
  const isAcceptable = ({ status, outputs }: TestResult): boolean =>
    (status === 'failed' || status === 'missing') &&
    outputs.some((output) => output.diffs && mayBecomeOracle(output))
  if (!report.tests.some(isAcceptable)) return []
  return [`If the new output is right: ${palette.command(visibleLine(acceptCommand(report)))}`]
}
