import { counted, visibleLine } from '../../base/display.js'
import type { Report, TestResult } from '../report.js'
import { countTests } from '../view/failure-groups.js'
import type { TestNote } from '../view/notes.js'
import { type ReportView, viewOfReport } from '../view/report-view.js'
import { failureBlock } from './failure-block.js'
import { type Palette, paintStatus } from './palette.js'
import { warningGroupLines } from './warning-lines.js'

const MOST_BLOCKS = 50
const MOST_NOTES_OF_A_KIND = 20
/** Skipped tests and known failures are only counted here. */
const NOTE_KINDS = ['note', 'flaky', 'drift'] as const

/** One test on one line. */
export function resultLine({ id, status, cause, flaky }: TestResult, palette: Palette): string {
  const remark = cause ?? (flaky ? 'flaky' : undefined)
  const line = `${paintStatus(palette, status)(status.padEnd(9))} ${visibleLine(id)}`
  return remark === undefined ? line : `${line}  ${palette.quiet(visibleLine(remark))}`
}

/** What follows the run: notes and warnings, then the failures, then the counts. */
export function renderTerminalSummary(report: Report, palette: Palette): string {
  const view = viewOfReport(report)
  const { failures, acceptCommand } = view
  const hidden = countTests(failures.slice(MOST_BLOCKS))
  const acceptHint =
    acceptCommand && `If the new output is right: ${palette.command(visibleLine(acceptCommand))}`
  const sections = [
    notesByKind(view.notes, palette),
    warningGroupLines(view.warnings, palette),
    ...failures.slice(0, MOST_BLOCKS).map((failure) => failureBlock(failure, palette)),
    hidden > 0 ? [`${counted(hidden, 'more failure')} not shown. --html FILE shows them all.`] : [],
    view.runFailures.map((text) => palette.bad(visibleLine(text))),
    [countsLine(view, palette), ...(acceptHint ? [acceptHint] : [])],
  ]
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `\n${lines.join('\n')}\n`)
    .join('')
}

function notesByKind(notes: readonly TestNote[], palette: Palette): string[] {
  return NOTE_KINDS.flatMap((kind) => {
    const all = notes.filter((note) => note.kind === kind)
    const more = all.length > MOST_NOTES_OF_A_KIND ? [`and ${all.length - MOST_NOTES_OF_A_KIND} more`] : []
    return [...all.slice(0, MOST_NOTES_OF_A_KIND).map(noteText), ...more].map(
      (text) => `${palette.notice(`${kind}:`)} ${visibleLine(text)}`,
    )
  })
}

function noteText(note: TestNote): string {
  if (note.kind === 'flaky') return `${note.id} passed only on attempt ${note.attempts}`
  if (note.kind === 'drift') return `${note.id} uses ${note.percentUsed} of its tolerance`
  return 'text' in note ? `${note.id}: ${note.text}` : note.id
}

function countsLine({ result, total, counts, shard, durationMs }: ReportView, palette: Palette): string {
  const parts = counts.map(({ status, text }) => paintStatus(palette, status)(text))
  const scope = [
    counted(total, 'test'),
    shard && `shard ${shard.index}/${shard.total}`,
    `${(durationMs / 1000).toFixed(1)} s`,
  ]
  const prefix = result === 'interrupted' ? `${palette.bad('Interrupted:')} ` : ''
  return `${prefix}${parts.join(', ') || 'Nothing to run'} ${palette.quiet(`(${scope.filter(Boolean).join(', ')})`)}`
}
