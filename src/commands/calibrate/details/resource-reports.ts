import { type Details, SYSTEM, TIMER } from './detail-reasons.js'
import { fitsInRun, moves, type TokenPosition } from './token-positions.js'

/** One or two such counts may be a result, as in a simulator of paging. */
const LEAST_COUNTERS = 3

/**
 * Marks the values of a report of resource use, such as that of `time -v`, as details even if they did not move. A
 * report is a block of equally indented lines with a timer and several system counters, of which at least one has
 * moved.
 */
export function markResourceReports(positions: readonly TokenPosition[], details: Details): void {
  const reasonOf = ({ row, index }: TokenPosition): string | undefined => details.get(row.kind)?.[index]
  const moved = positions.filter((position) => position.hint === 'system' && moves(position, 0))
  for (const first of moved) {
    const report = positions.filter(
      (position) => position.row.block === first.row.block && indentOf(position) === indentOf(first),
    )
    const counters = report.filter(({ hint }) => hint === 'system')
    if (counters.length < LEAST_COUNTERS || !report.some((position) => reasonOf(position) === TIMER)) continue
    for (const position of report) {
      const reason = reasonOf(position) ?? reasonInReport(position)
      details.get(position.row.kind)?.splice(position.index, 1, reason)
    }
  }
}

function indentOf({ row: { text } }: TokenPosition): string {
  return text.slice(0, text.length - text.trimStart().length)
}

/** Only what is labelled as a resource counts, so an exit status in the same block stays checked. */
function reasonInReport(position: TokenPosition): string | undefined {
  const { hint, row } = position
  if (hint === 'system' || (hint === 'memory' && /max\w* resident/i.test(row.text))) return SYSTEM
  if (hint === 'rate' && /\bcpu\b/i.test(row.text)) return SYSTEM
  return hint === 'timer' && /\b(?:user|sys|system|cpu)\b/i.test(row.text) && fitsInRun(position)
    ? TIMER
    : undefined
}
