import { isRowOf, lineColumns, NO_VALUE_CELL } from '../../lines/columns.js'
import { copyLine, decode, type Line, type LineSource, makeLine, type TableHeader } from '../../lines/line.js'
import { scanLine } from '../../lines/line-pair.js'
import { CELL_BREAK } from '../../numbers/characters.js'
import { NumberRow } from '../../numbers/number-row.js'
import type { ColumnKeys } from '../../rules/column-keys.js'
import { recordCells, type TableLayout } from './layout.js'

const HASH = 0x23
const REMARK: TableHeader = { names: [], firstLine: 0, isRemark: true }

/** Gives each record below the heading its header, and empties the cells that `fields` ignores. */
export function tableRows(records: LineSource, layout: TableLayout, keys: ColumnKeys): LineSource {
  const { names, separator, width, headingRecords } = layout
  const mayBeOneColumn = separator === ',' && width === 2 && names.length === 0
  const hasFields = Object.keys(keys.fields).length > 0
  const header: TableHeader = { names, firstLine: headingRecords + 1, mayBeOneColumn }
  let asRow = rowsUnder(header, layout, keys)
  let [count, lastLine, hasNumbers] = [0, 0, false]
  return () => {
    const record = records()
    if (!record) return undefined
    const followsGap = record.number > lastLine + 1
    lastLine = record.number
    if (++count === headingRecords && names.length > 0) return copyLine(record, { reading: 'text' })
    if (count <= headingRecords) return record
    if (!hasFields) {
      record.header = header
      return record
    }
    if (count === headingRecords + 1) hasNumbers = names.length > 0 && scanLine(record).count > 0
    else if (followsGap && hasNumbers && isHeaderOfWidth(record, width)) {
      asRow = rowsUnder({ names: recordCells(record), firstLine: record.number + 1 }, layout, keys)
      return copyLine(record, { header: REMARK })
    }
    return asRow(record)
  }
}

export function ignoredColumns(names: readonly string[], width: number, keys: ColumnKeys): Set<number> {
  const columns = Array.from({ length: Object.keys(keys.fields).length > 0 ? width : 0 }, (_, at) => at + 1)
  return new Set(columns.filter((column) => keys.fields[keys.keyOf(column, names) ?? ''] === 'ignore'))
}

/** After a blank line, a full row of different names starts another table, to which the first one's names do not apply. */
function isHeaderOfWidth(record: Line, width: number): boolean {
  const cells = recordCells(record)
  const areNames = cells.length === width && new Set(cells).size === width && scanLine(record).count === 0
  return (
    areNames && cells.every((cell) => /^\p{L}/u.test(cell)) && !cells.some((cell) => NO_VALUE_CELL.test(cell))
  )
}

function rowsUnder(
  header: TableHeader,
  { separator, width }: TableLayout,
  keys: ColumnKeys,
): (record: Line) => Line {
  const ignored = ignoredColumns(header.names, width, keys)
  const [isRow, isEmptiedRow] = separator === ' ' ? [rowsAmongProse(header), rowsAmongProse(header)] : []
  return (record) => {
    const emptied =
      ignored.size > 0 && record.reading === 'cells' ? withoutCells(record, ignored, width) : record
    const isRowAsItIs = isRow?.(record) !== false
    const row = emptied === record || isEmptiedRow?.(emptied) === false ? record : emptied
    const isRemark = row === record && !isRowAsItIs && /^[#\p{L}]/u.test(decode(record).text)
    row.header = isRemark ? REMARK : header
    return row
  }
}

/** Where blanks part the cells, a remark such as "Final energy 7.0" may happen to be as wide as a row. */
function rowsAmongProse(header: TableHeader): (record: Line) => boolean {
  const row = new NumberRow()
  let first: TableHeader | undefined
  return (record) => {
    const { numbers } = lineColumns(record, scanLine(record, row))
    first ??= { ...header, numberColumns: numbers }
    return isRowOf(first, numbers, record)
  }
}

/** Empties cells. In a comment or a ragged row, a cell's place says nothing of what it holds. */
function withoutCells(record: Line, ignored: ReadonlySet<number>, width: number): Line {
  const bytes = Buffer.allocUnsafe(record.end - record.start + 1)
  let length = 0
  let column = 1
  let kept = !ignored.has(column)
  for (let at = record.start; at <= record.end; at++) {
    const byte = record.bytes[at] as number
    if (byte === CELL_BREAK) kept = !ignored.has(++column)
    if (kept || byte === CELL_BREAK || at === record.end) bytes[length++] = byte
  }
  if (column !== width || record.bytes[record.start] === HASH) return record
  const emptied = makeLine(bytes, 0, length - 1, record.number, true, 'cells', record.original)
  emptied.allCells = record
  return emptied
}
