import { CELL_BREAK } from '../numbers/characters.js'
import type { NumberRow } from '../numbers/number-row.js'
import { decode, type Line, type TableHeader } from './line.js'

export interface Columns {
  /** The 1-based column of each number. */
  readonly numbers: readonly number[]
  /** The header's names, if the line has as many columns as it does. */
  readonly names: readonly string[] | undefined
}

/** Matches the columns of free text that are not numbers: each word, and each empty cell between two commas. */
const OTHER_COLUMN = /(?<=[\s,;])(?=[^\s,;]{0,40}[a-z\d\x80-\xff])[^\s,;]+(?=[\s,;])|[,;](?= *[,;])/gi

export function lineColumns(line: Line, row: NumberRow): Columns {
  const { numbers, width } = countColumns(line, row)
  const { header } = line
  const isRow = line.reading === 'cells' || (header?.names.length === width && isRowOf(header, numbers, line))
  return { numbers, names: isRow ? header?.names : undefined }
}

const TOTAL = /^\s*(?:totals?|sum|mean|average|avg|min|max)\b/i
const NO_VALUE = /(?<!\S)(?:n\/?a|none|null|\0\w+\0)(?![^\s,;])/gi
/** The ways in which R, Python and SQL write a missing value. "Na" is left out, because it is sodium. */
export const NO_VALUE_CELL = /^(?:NA|N\/A|n\/a|NaN|nan|None|null|NULL)$/

/**
 * Whether a line with as many columns as the header is a row of its table, and not a remark such as "Final
 * energy 7.0". A row has numbers wherever the first row has them, except in cells such as "N/A" and in the
 * label of a row of totals.
 */
export function isRowOf(header: TableHeader, numbers: readonly number[], line: Line): boolean {
  const { numberColumns = [], names, interrupted } = header
  if (interrupted && numbers.length * 2 <= names.length) return false
  if (numbers.length === names.length) return true
  const lacking = numberColumns.filter((column) => !numbers.includes(column))
  if (lacking.length === 0) return true
  const { text } = decode(line.original ?? line)
  const isTotal = lacking[0] === 1 && numbers.length > 1 && numbers[0] === 2 && TOTAL.test(text)
  return lacking.length <= Number(isTotal) + (decode(line).text.match(NO_VALUE)?.length ?? 0)
}

export function countColumns(line: Line, row: NumberRow): { numbers: number[]; width: number } {
  const numbers: number[] = []
  const cells = line.reading === 'cells'
  let column = cells ? 1 : 0
  for (let index = 0; index <= row.count; index++) {
    column += cells ? cellBreaksIn(row, index) : wordsIn(row, index)
    if (index < row.count) numbers.push(cells ? column : ++column)
  }
  return { numbers, width: column }
}

function cellBreaksIn(row: NumberRow, gap: number): number {
  let count = 0
  for (let at = row.gapStart(gap); at < row.gapEnd(gap); at++) if (row.bytes[at] === CELL_BREAK) count++
  return count
}

function wordsIn(row: NumberRow, gap: number): number {
  if (row.isOnlyNumbers || (row.gapEnd(gap) - row.gapStart(gap) <= 1 && gap < row.count)) return 0
  const text = `${gap === 0 ? ' ' : ''}${row.gap(gap)}${gap === row.count ? ' ' : ''}`
  return text.match(OTHER_COLUMN)?.length ?? 0
}

export function columnName({ numbers, names }: Columns, index: number): string {
  const column = numbers[index] ?? 0
  return names?.[column - 1] || String(column)
}
