import type { Line, LineSource } from '../../lines/line.js'
import { scanLine } from '../../lines/line-pair.js'
import { isDigit } from '../../numbers/characters.js'
import { areColumnNames, isComment, namesInComment, recordCells, type TableLayout } from './layout.js'

export interface RecordWithRole {
  /** Undefined at the end of the file. */
  readonly record: Line | undefined
  /** The main header is the one that the layout names. A comment that is no header counts as a title. */
  readonly role: 'main header' | 'other header' | 'title' | 'row'
}

/** Tells the headers, titles and rows apart in a file that may hold several tables. */
export function withRoles(records: LineSource, layout: TableLayout): () => RecordWithRole {
  let [count, width, lastLine, followsTitle] = [0, layout.width, 0, true]
  /** Whether a blank line stands above the record, with nothing but titles between them. */
  let followsGap = false
  let upcoming = records()

  function roleOf(record: Line): RecordWithRole['role'] {
    if (++count === layout.headingRecords) {
      width = layout.width
      return 'main header'
    }
    if (isDigit(record.bytes[record.start] as number)) return 'row'
    const cells = recordCells(record)
    if (isComment(cells)) {
      const rowWidth = upcoming ? recordCells(upcoming).length : 0
      if (!followsGap || !isRowOfNumbers(upcoming, rowWidth) || !namesInComment(record, rowWidth))
        return 'title'
      width = rowWidth
      return 'other header'
    }
    const followsBreak = followsTitle || record.number > lastLine + 1
    if (followsBreak && areColumnNames(record) && isRowOfNumbers(upcoming, cells.length)) {
      width = cells.length
      return 'other header'
    }
    const mayBeTitle = cells.length !== width && (followsBreak || cells.length === 1)
    return mayBeTitle && /^\p{L}/u.test(cells[0] ?? '') ? 'title' : 'row'
  }

  return () => {
    const record = upcoming
    if (!record) return { record, role: 'row' }
    upcoming = records()
    followsGap =
      count >= layout.headingRecords && (record.number > lastLine + 1 || (followsGap && followsTitle))
    const role = roleOf(record)
    lastLine = record.number
    followsTitle = role === 'title'
    return { record, role }
  }
}

function isRowOfNumbers(record: Line | undefined, width: number): boolean {
  return record !== undefined && recordCells(record).length === width && scanLine(record).count > 0
}
