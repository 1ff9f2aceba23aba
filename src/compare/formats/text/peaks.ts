import { lineColumns } from '../../lines/columns.js'
import type { Line, LineSource } from '../../lines/line.js'
import { sameText, scanLine } from '../../lines/line-pair.js'
import { withLargerPeaks } from '../../numbers/larger-numbers.js'
import { FRAGMENT, type LargerPeaks, NumberRow } from '../../numbers/number-row.js'

/** NaN and infinities are skipped, because as a peak they would let any value pass. */
function higherPeak(peak: number | undefined, value: number): number {
  return Number.isFinite(value) ? Math.max(peak ?? 0, Math.abs(value)) : (peak ?? 0)
}

/**
 * Gives each line of the oracle the peaks of its block. A block is a run of lines that differ only in their
 * numbers, or all the rows of a table. A second reader runs one block ahead, so that no block is held in memory.
 */
export function withPeaks(open: () => LineSource): LineSource {
  const [source, lookahead] = [open(), open()]
  const [first, row] = [new NumberRow(), new NumberRow()]
  let upcoming = lookahead()
  let peaks: number[] = []
  let largerPeaks: (LargerPeaks | undefined)[] = []
  let linesLeft = 0

  function measureBlock(start: Line): void {
    scanLine(start, first)
    peaks = []
    largerPeaks = []
    for (; upcoming; upcoming = lookahead(), linesLeft++) {
      scanLine(upcoming, row)
      const like = isTableRow(start)
        ? isTableRow(upcoming)
        : !isTableRow(upcoming) && sameText(first, row, true)
      if (!like) return
      const columns = isTableRow(start) ? lineColumns(upcoming, row).numbers : undefined
      for (let index = 0; index < row.count; index++) {
        const column = columns?.[index] ?? index
        peaks[column] = higherPeak(peaks[column], row.flags(index) & FRAGMENT ? 0 : row.value(index))
        largerPeaks[column] = withLargerPeaks(largerPeaks[column], row, index)
      }
    }
  }

  return () => {
    const line = source()
    if (!line) return undefined
    if (linesLeft === 0) measureBlock(line)
    linesLeft--
    const columns = isTableRow(line) ? lineColumns(line, scanLine(line, row)).numbers : undefined
    line.peaks = columns?.map((at) => peaks[at] ?? 0) ?? peaks
    line.largerPeaks = columns?.map((at) => largerPeaks[at]) ?? largerPeaks
    return line
  }
}

function isTableRow(line: Line): boolean {
  return line.reading === 'cells' && line.header !== undefined
}
