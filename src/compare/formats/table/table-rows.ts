import { countColumns, isRowOf } from '../../lines/columns.js'
import { copyLine, decode, type Line, type LineSource, makeLine, type TableHeader } from '../../lines/line.js'
import { scanLine } from '../../lines/line-pair.js'
import { CELL_BREAK } from '../../numbers/characters.js'
import { NumberRow } from '../../numbers/number-row.js'
import type { ColumnKeys } from '../../rules/column-keys.js'
import { labelledRowHeader } from '../text/labelled-rows.js'
import { areColumnNames, namesInComment, recordCells, type TableLayout } from './layout.js'

const HASH = 0x23
const REMARK: TableHeader = { names: [], firstLine: 0, isRemark: true }

/** Gives each record below the heading its header, and empties the cells that `fields` ignores. */
export function tableRows(records: LineSource, layout: TableLayout, keys: ColumnKeys): LineSource {
  const { names, width, headingRecords, mayBeOneColumn } = layout
  const hasFields = Object.keys(keys.fields).length > 0
  const header: TableHeader = { names, firstLine: headingRecords + 1, mayBeOneColumn }
  let asRow = rowsUnder(header, layout, keys)
  let [count, lastLine, hasNumbers] = [0, 0, false]
  // Comments may stand between a blank line and the header of the next table.
  let [followsTitle, hasNewHeader] = [false, false]
  // Between blanks, any short comment looks like a header. It counts as one only if the first header is a comment.
  let commentsMayBeHeaders = layout.separator !== ' '
  const namesIn = (record: Line): string[] | undefined => {
    if (recordCells(record).length === width && areColumnNames(record)) return recordCells(record)
    return commentsMayBeHeaders ? namesInComment(record, width) : undefined
  }
  return () => {
    const record = records()
    if (!record) return undefined
    const followsGap = record.number > lastLine + 1
    lastLine = record.number
    if (++count === headingRecords && names.length > 0) {
      commentsMayBeHeaders ||= record.bytes[record.start] === HASH
      return copyLine(record, { reading: 'text' })
    }
    if (count <= headingRecords) return record
    if (!hasFields) {
      record.header = header
      return record
    }
    if (count === headingRecords + 1) hasNumbers = names.length > 0 && scanLine(record).count > 0
    const mayBeHeader = followsGap || followsTitle
    const otherNames = mayBeHeader && hasNumbers ? namesIn(record) : undefined
    followsTitle = mayBeHeader && record.bytes[record.start] === HASH
    if (followsGap) hasNewHeader = false
    // A comment below a new header may give its units. But if it repeats the first header, the line above was a title.
    if (otherNames && (!hasNewHeader || otherNames.every((name, at) => name === names[at]))) {
      hasNewHeader = true
      // This is the header of another table, to which the names of the first table do not apply.
      asRow = rowsUnder({ names: otherNames, firstLine: record.number + 1 }, layout, keys)
      return copyLine(record, { header: REMARK })
    }
    return asRow(record, followsGap && count > headingRecords + 1)
  }
}

export function ignoredColumns(names: readonly string[], width: number, keys: ColumnKeys): Set<number> {
  const columns = Array.from({ length: Object.keys(keys.fields).length > 0 ? width : 0 }, (_, at) => at + 1)
  return new Set(columns.filter((column) => keys.fields[keys.keyOf(column, names) ?? ''] === 'ignore'))
}

function rowsUnder(
  header: TableHeader,
  { separator, width }: TableLayout,
  keys: ColumnKeys,
): (record: Line, followsGap: boolean) => Line {
  const ignored = ignoredColumns(header.names, width, keys)
  // Where blanks separate the cells, a remark such as "Final energy 7.0" may happen to be as wide as a row.
  const mayHaveRemarks = separator === ' '
  const [headerOfWhole, headerOfEmptied] = [rowHeaderFinder(header, width), rowHeaderFinder(header, width)]
  let hasHadGap = false
  return (record, followsGap) => {
    hasHadGap ||= followsGap
    const emptied =
      ignored.size > 0 && record.reading === 'cells' ? withoutCells(record, ignored, width) : record
    if (!mayHaveRemarks) {
      emptied.header = header
      return emptied
    }
    const ofWhole = headerOfWhole(record, !hasHadGap)
    // An ignored cell may hold anything, so a record is also a row if its other cells fit.
    const ofEmptied = emptied === record ? undefined : headerOfEmptied(emptied, false)
    const rowHeader = ofEmptied ?? ofWhole
    const line = rowHeader ? emptied : record
    line.header = rowHeader ?? (/^[#\p{L}]/u.test(decode(record).text) ? REMARK : header)
    return line
  }
}

/** Makes a function that gives a record its header, or undefined if the record is unlike the first row. */
function rowHeaderFinder(
  header: TableHeader,
  width: number,
): (record: Line, mayBeLabelled: boolean) => TableHeader | undefined {
  const row = new NumberRow()
  let first: TableHeader | undefined
  return (record, mayBeLabelled) => {
    const { numbers, width: cells } = countColumns(record, scanLine(record, row))
    first ??= { ...header, numberColumns: numbers }
    if (isRowOf(first, numbers, record)) return header
    const isNamedAndFull = header.names.length > 0 && cells === width
    return mayBeLabelled && isNamedAndFull ? labelledRowHeader(first, numbers, record) : undefined
  }
}

/** Empties the ignored cells. Comments and ragged rows are left alone, because their cells may be in other columns. */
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
