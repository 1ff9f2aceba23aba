import { type Details, fitsInRun, moves, type Place, SYSTEM, TIMER } from './places.js'

/** A program may print one or two such counts as its result, as a simulator of paging does. */
const LEAST_COUNTERS = 3

/**
 * Adds to `details` what stood still in a report of resource use, such as that of `time -v`. A report is a block
 * of equally indented lines with a timer and several of the system's counters, of which at least one has moved.
 */
export function spreadThroughReports(places: readonly Place[], details: Details): void {
  const reasonOf = ({ row, index }: Place): string | undefined => details.get(row.kind)?.[index]
  const moved = places.filter((place) => place.hint === 'system' && moves(place, 0))
  for (const first of moved) {
    const report = places.filter(
      (place) => place.row.block === first.row.block && indentOf(place) === indentOf(first),
    )
    const counters = report.filter(({ hint }) => hint === 'system')
    if (counters.length < LEAST_COUNTERS || !report.some((place) => reasonOf(place) === TIMER)) continue
    for (const place of report) {
      const reason = reasonOf(place) ?? reasonInReport(place)
      details.get(place.row.kind)?.splice(place.index, 1, reason)
    }
  }
}

function indentOf({ row: { text } }: Place): string {
  return text.slice(0, text.length - text.trimStart().length)
}

/** Only what is labelled as a resource counts, so an exit status in the same block stays checked. */
function reasonInReport(place: Place): string | undefined {
  const { hint, row } = place
  if (hint === 'system' || (hint === 'memory' && /max\w* resident/i.test(row.text))) return SYSTEM
  if (hint === 'rate' && /\bcpu\b/i.test(row.text)) return SYSTEM
  return hint === 'timer' && /\b(?:user|sys|system|cpu)\b/i.test(row.text) && fitsInRun(place)
    ? TIMER
    : undefined
}
