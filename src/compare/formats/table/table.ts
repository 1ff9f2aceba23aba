import { UsageError } from '../../../base/usage-error.js'
import { columnsOf, isRowOf } from '../../lines/columns.js'
import { altered, bytesOf, type Header, type Line, type LineSource, makeLine } from '../../lines/line.js'
import { scan } from '../../lines/pair.js'
import { CELL_BREAK, RETURN } from '../../numbers/characters.js'
import { Row } from '../../numbers/row.js'
import type { ColumnKeys } from '../../rules/column-keys.js'
import { unmatchedField } from '../../rules/unmatched-field.js'
import { orderByName } from './by-name.js'
import { findLayout, type Layout } from './layout.js'
import { readRecords } from './records.js'

const HASH = 0x23

interface Openers {
  readonly expected: () => LineSource
  readonly actual: () => LineSource
}

/** Makes openers for the records of both sides. Each side may have its own separator. */
export function tableSources(
  lines: Openers,
  keys: ColumnKeys,
  byName: boolean,
): Openers & { columnMismatch?: string } {
  const layout = findLayout(lines.expected(), keys.isWanted)
  const own = findLayout(lines.actual(), keys.isWanted)
  const ignored = ignoredColumns(layout, keys, byName, lines.expected()())
  const order = byName ? orderByName(layout, own, keys) : undefined
  // Under the same header, a title more or less then shows as just that.
  const sameHeader = own.names.length > 0 && (byName || own.names.join('\n') === layout.names.join('\n'))
  const actualLayout = { ...layout, headingRecords: (sameHeader ? own : layout).headingRecords }
  const actualRecords = (): LineSource => readRecords(lines.actual(), own.separator)
  return {
    expected: () => tableRows(readRecords(lines.expected(), layout.separator), layout, ignored),
    actual: () => tableRows(order?.rearrange(actualRecords()) ?? actualRecords(), actualLayout, ignored),
    columnMismatch: order?.mismatch,
  }
}

/** Also refuses a key that is no column. Under `columns: by-name`, an ignored column may be absent. */
function ignoredColumns(
  layout: Layout,
  keys: ColumnKeys,
  byName: boolean,
  firstLine: Line | undefined,
): Set<number> {
  const { width, names } = layout
  const { fields } = keys
  const columns = Array.from({ length: Object.keys(fields).length > 0 ? width : 0 }, (_, index) => index + 1)
  const matched = new Set(columns.flatMap((column) => keys.keysOf(column, names)))
  for (const key of Object.keys(fields)) {
    if (matched.has(key) || (byName && fields[key] === 'ignore')) continue
    if (firstLine?.terminated === false && bytesOf(firstLine).includes(RETURN)) {
      throw unmatchedField(key, [], 'The oracle has line endings of a lone CR. Save it with LF or CRLF.')
    }
    throw unmatchedField(key, names, `Give a name from the header, or a number from 1 to ${width}.`)
  }
  const ignored = new Set(columns.filter((column) => fields[keys.keyOf(column, names) ?? ''] === 'ignore'))
  if (ignored.size === width) {
    throw new UsageError(
      `"fields" ignores every column of the table, so nothing would be compared. Keep one.`,
    )
  }
  return ignored
}

function tableRows(records: LineSource, layout: Layout, ignored: ReadonlySet<number>): LineSource {
  const header = { names: layout.names, firstLine: layout.headingRecords + 1 }
  const isRow = layout.separator === ' ' ? rowsAmongProse(header) : undefined
  let count = 0
  return () => {
    const record = records()
    if (!record) return undefined
    if (++count === layout.headingRecords && layout.names.length > 0)
      return altered(record, { reading: 'text' })
    if (count <= layout.headingRecords) return record
    const emptied =
      ignored.size > 0 && record.reading === 'cells' ? withoutCells(record, ignored, layout.width) : record
    const row = emptied === record || isRow?.(emptied) === false ? record : emptied
    row.header = header
    return row
  }
}

/** Where blanks part the cells, a remark such as "Final energy 7.0" may happen to be as wide as a row. */
function rowsAmongProse(header: Header): (record: Line) => boolean {
  const row = new Row()
  let first: Header | undefined
  return (record) => {
    const { numbers } = columnsOf(record, scan(record, row))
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
