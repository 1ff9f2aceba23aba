import { lineColumns, NO_VALUE_CELL } from '../../lines/columns.js'
import { decode, type Line } from '../../lines/line.js'
import type { NumberRow } from '../../numbers/number-row.js'
import { recordCells } from '../table/layout.js'

const NUMBER_CELL = /^[-+]?\.?\d/

/**
 * Finds rows that have the names of a header above, though a title such as "Results after 3 steps" stands between.
 * A message in the middle of a table looks the same, so rows whose first column carries on are left alone.
 */
export class TitledRows {
  private names: readonly string[] | undefined
  private lastRow: Line | undefined
  private title: number | undefined
  /** The first column of the last row, and the direction in which it has always moved. NaN if there is none. */
  private position: number = Number.NaN
  private direction: number | undefined

  /** Takes each line in turn, scanned. Gives the title's line if this is the first such row under it. */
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
    const carriesOn = direction === this.direction
    const { title } = this
    if (this.lastRow && direction !== 0)
      this.direction = carriesOn || this.direction === undefined ? direction : Number.NaN
    this.position = position
    this.lastRow = line
    this.title = undefined
    return carriesOn ? undefined : title
  }

  private restart(names: readonly string[]): void {
    this.names = names
    this.lastRow = this.title = this.direction = undefined
    this.position = Number.NaN
  }

  /** A spreadsheet pads a title to the full width, and a second header has that width too. */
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
