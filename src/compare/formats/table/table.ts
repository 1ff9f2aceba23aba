import { UsageError } from '../../../base/usage-error.js'
import { type Fields, fieldKey } from '../../lines/column-fields.js'
import { altered, bytesOf, type Line, type LineSource, makeLine } from '../../lines/line.js'
import { CELL_BREAK, RETURN } from '../../numbers/characters.js'
import { unmatchedField } from '../../rules/unmatched-field.js'
import { findLayout, type Layout } from './layout.js'
import { readRecords } from './records.js'

const HASH = 0x23

/** Makes openers for the records of both sides. Each side may have its own separator. */
export function tableSources(
  openExpected: () => LineSource,
  openActual: () => LineSource,
  fields: Fields,
): { expected: () => LineSource; actual: () => LineSource } {
  const layout = findLayout(openExpected(), Object.keys(fields))
  const ignored = ignoredColumns(layout, fields, openExpected()())
  const own = findLayout(openActual(), Object.keys(fields))
  // Under the same header, a title more or less then shows as just that.
  const sameHeader = own.names.length > 0 && own.names.join('\n') === layout.names.join('\n')
  const actualLayout = { ...layout, headingRecords: (sameHeader ? own : layout).headingRecords }
  return {
    expected: () => tableRows(readRecords(openExpected(), layout.separator), layout, ignored),
    actual: () => tableRows(readRecords(openActual(), own.separator), actualLayout, ignored),
  }
}

/** Also refuses a key that is no column. */
function ignoredColumns({ width, names }: Layout, fields: Fields, firstLine: Line | undefined): Set<number> {
  const columns = Array.from({ length: Object.keys(fields).length > 0 ? width : 0 }, (_, index) => index + 1)
  const keys = columns.map((column) => fieldKey(fields, column, names))
  for (const key of Object.keys(fields).filter((wanted) => !keys.includes(wanted))) {
    if (firstLine?.terminated === false && bytesOf(firstLine).includes(RETURN)) {
      throw unmatchedField(key, [], 'The oracle has line endings of a lone CR. Save it with LF or CRLF.')
    }
    throw unmatchedField(key, names, `Give a name from the header, or a number from 1 to ${width}.`)
  }
  const ignored = new Set(columns.filter((column) => fields[keys[column - 1] ?? ''] === 'ignore'))
  if (ignored.size === width) {
    throw new UsageError(
      `"fields" ignores every column of the table, so nothing would be compared. Keep one.`,
    )
  }
  return ignored
}

function tableRows(records: LineSource, layout: Layout, ignored: ReadonlySet<number>): LineSource {
  const header = { names: layout.names }
  let count = 0
  return () => {
    const record = records()
    if (!record) return undefined
    if (++count === layout.headingRecords && layout.names.length > 0)
      return altered(record, { reading: 'text' })
    if (count <= layout.headingRecords) return record
    const row =
      ignored.size > 0 && record.reading === 'cells' ? withoutCells(record, ignored, layout.width) : record
    row.header = header
    return row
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
  return makeLine(bytes, 0, length - 1, record.number, true, 'cells', record.original)
}
