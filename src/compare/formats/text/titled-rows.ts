import { lineColumns, NO_VALUE_CELL } from '../../lines/columns.js'
import { decode, type Line } from '../../lines/line.js'
import type { NumberRow } from '../../numbers/number-row.js'
import { recordCells } from '../table/layout.js'

const NUMBER_CELL = /^[-+]?\.?\d/

/**
 * Finds rows that keep the names of a header although a title, such as "Results after 3 steps", stands between
 * them. A message in the middle of a table looks the same, so rows whose first column continues its trend are
 * not reported.
 */
export class TitledRows {
  private names: readonly string[] | undefined
  private lastRow: Line | undefined
  private title: number | undefined
  /**
   * The first value of the last row, and the direction in which that column has always moved. Each is NaN if
   * there is none.
   */
  private position: number = Number.NaN
  private direction: number | undefined

  /**
   * Takes each line in turn, with its numbers in `row`. For the first row under such a title, returns the
   * title's line number.
   */
  titleAbove(line: Line, row: NumberRow): number | undefined {
    const { numbers, names } = lineColumns(line, row)
    if (line.header && !line.header.isRemark && line.header.names !== this.names)
      this.restart(line.header.names)
    if (!this.names?.length) return undefined
    if (line.reading === 'cells' && String(recordCells(line.allCells ?? line)) === String(this.names)) {
      this.restart(this.names)
      return undefined
    }
    if (!names || (line.reading === 'cells' && !this.isTableRow(line))) {
      if (this.lastRow && /^(?!\s*#).*\p{L}/u.test(decode(line.original ?? line).text))
        this.title = line.number
      return undefined
    }
    const position = numbers[0] === 1 ? row.value(0) : Number.NaN
    const direction = Math.sign(position - this.position)
    const continuesTrend = direction === this.direction
    const { title } = this
    if (this.lastRow && direction !== 0)
      this.direction = continuesTrend || this.direction === undefined ? direction : Number.NaN
    this.position = position
    this.lastRow = line
    this.title = undefined
    return continuesTrend ? undefined : title
  }

  private restart(names: readonly string[]): void {
    this.names = names
    this.lastRow = this.title = this.direction = undefined
    this.position = Number.NaN
  }

  /**
   * Width alone does not make a row, because a spreadsheet pads a title to full width and a second header is as
   * wide.
   */
  private isTableRow(line: Line): boolean {
    const cells = recordCells(line.allCells ?? line)
    if (line.header?.isRemark || cells.length !== this.names?.length) return false
    if (!this.lastRow || cells.some((cell) => NUMBER_CELL.test(cell) || NO_VALUE_CELL.test(cell))) return true
    const firstNumber = recordCells(this.lastRow.allCells ?? this.lastRow).findIndex((cell) =>
      NUMBER_CELL.test(cell),
    )
    return firstNumber < 0 || (firstNumber > 0 && cells.includes(''))
  }
}
