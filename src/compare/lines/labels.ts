import { shorten } from '../../base/display.js'
import type { Difference } from '../comparison.js'
import type { NumberRow } from '../numbers/number-row.js'
import { columnName, lineColumns } from './columns.js'
import { decode, type Line } from './line.js'

const WIDTH = 80
const LABEL_BYTES = 160
const LONGEST_LABEL = 48

/** The words before a number in free text: "Final energy" in "Final energy ..... = 7.0". */
export function numberLabel(row: NumberRow, index: number): string | undefined {
  const end = row.gapEnd(index)
  const gap = row.bytes.toString('utf8', Math.max(row.gapStart(index), end - LABEL_BYTES), end)
  const words =
    gap
      .replace(/[\s=:.>([{|~-]+$/, '')
      .split(/[,;|\0]|[.!?] /)
      .at(-1) ?? ''
  const label = words.replace(/^[^\p{L}]+/u, '').replace(/\s+/g, ' ')
  // A word between two numbers may be the unit of the first.
  const mayBeUnit = index > 0 && label.length < 4 && !/[=:]\s*$/.test(gap)
  return label === '' || mayBeUnit || label.length > LONGEST_LABEL ? undefined : label
}

/** What a reader would call number `index` of a line: its column or label, and its row. */
export function namesOf(
  line: Line,
  row: NumberRow,
  index: number,
): Pick<Difference, 'column' | 'label' | 'row'> {
  if (row.isOnlyNumbers && !line.header) return { column: String(index + 1) }
  const columns = lineColumns(line, row)
  const column = shorten(columnName(columns, index), WIDTH)
  const isCells = line.reading === 'cells'
  const label = isCells || columns.names?.length ? undefined : numberLabel(row, index)
  if (label !== undefined) return { column, label }
  // biome-ignore lint/suspicious/noControlCharactersInRegex: this character separates a table's cells
  const first = (isCells ? /^[^\x1f]*/ : /[^\s,;]+/).exec(decode(line.allCells ?? line).text)?.[0]
  const [name] = columns.names ?? []
  if (!first || first.includes('\0') || columns.numbers[index] === 1) return { column }
  if (name) return { column, row: shorten(`${name} = ${first}`, WIDTH) }
  return /^\p{L}/u.test(first) ? { column, row: shorten(first, WIDTH) } : { column }
}
