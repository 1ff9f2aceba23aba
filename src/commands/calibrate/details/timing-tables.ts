import { type Details, TIMER } from './detail-reasons.js'
import { clockOf, TIMING_WORDS } from './labels.js'
import type { RowBlock, TokenRow } from './row.js'
import { CLEAR_JITTER, fitsInRun, moves, type TokenPosition } from './token-positions.js'

/** An output with this many timers that name their clock is taken to hold a table of timings. */
const LEAST_CLOCKED = 3

/**
 * Marks undecided numbers as timers where the timers around them show that they are. `rows` has one row of each
 * kind.
 */
export function markTimingTables(
  rows: readonly TokenRow[],
  undecided: readonly TokenPosition[],
  details: Details,
): void {
  const isTimer = ({ kind }: TokenRow, index: number): boolean => details.get(kind)?.[index] === TIMER
  const mark = (positions: readonly TokenPosition[]): void => {
    for (const { row, index } of positions) details.get(row.kind)?.splice(index, 1, TIMER)
  }
  // "0.00s CPU" is the same column as "0.05s CPU", in whichever table it stands.
  const clocked = rows.flatMap((row) =>
    row.tokens.filter((_, index) => isTimer(row, index) && clockOf(row, index)),
  )
  if (clocked.length >= LEAST_CLOCKED)
    mark(undecided.filter((position) => clockOf(position.row, position.index) && fitsInRun(position)))
  // The first check runs again at the end, because a percentage that was just marked may reveal its whole column.
  for (const rule of [isInColumnOfTimers, isShareOfTimer, isInColumnOfTimers]) {
    const timed = new Map<RowBlock | undefined, TokenRow[]>()
    for (const row of rows.filter(({ kind }) => details.get(kind)?.includes(TIMER))) {
      timed.set(row.block, [...(timed.get(row.block) ?? []), row])
    }
    mark(
      undecided.filter(
        (position) =>
          !isTimer(position.row, position.index) &&
          rule(position, timed.get(position.row.block) ?? [], details),
      ),
    )
  }
}

/** Whether the rest of the column holds timers. A short step may miss every pause, or round to zero in every run. */
function isInColumnOfTimers(position: TokenPosition, timed: readonly TokenRow[], details: Details): boolean {
  const { row, index, token, hint } = position
  const isAlike = (other: TokenRow): boolean =>
    other.tokens.length === row.tokens.length &&
    other.tokens[index]?.type === token.type &&
    other.gaps[index + 1]?.trim() === row.gaps[index + 1]?.trim() &&
    details.get(other.kind)?.[index] === TIMER
  const timers = timed.filter(isAlike).length
  // Pauses do not affect a CPU clock, so it may stay the same beside a wall clock that moved.
  if (timers >= 1 && token.type === 'duration' && /\bcpu[ _-]?time/i.test(row.gaps[index] ?? ''))
    return fitsInRun(position)
  const isTable = token.type === 'duration' || hint === 'maybe a timer' || (row.cells?.length ?? 0) > 1
  if (!moves(position, CLEAR_JITTER))
    return timers >= 2 && isTable && token.text.includes('.') && !moves(position, 0) && token.value === 0
  return timers >= 2 && isTable && fitsInRun(position)
}

function isShareOfTimer(position: TokenPosition, timed: readonly TokenRow[], details: Details): boolean {
  const { row, index, hint, token } = position
  // A share with a name of its own, as in "accuracy 91.2%", is a result.
  const name = (row.cells?.[index] ?? row.gaps[index] ?? '').replace(TIMING_WORDS, '')
  if (/\p{L}/u.test(name) && !row.isUnderTimingTitle) return false
  const isOfTime =
    row.isUnderTimingTitle ||
    details.get(row.kind)?.includes(TIMER) ||
    (timed.length > 0 && row.tokens[index - 1]?.type === 'duration')
  const isFixed = row.isUnderTimingTitle && /^(?:0|100)\.0+$/.test(token.text)
  const isShare = hint === 'share' && (moves(position, CLEAR_JITTER / 10) || isFixed === true)
  return isShare && Boolean(isOfTime)
}
