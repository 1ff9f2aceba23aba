import { UsageError } from '../../../base/usage-error.js'
import { bytesOf, type Line, type LineSource } from '../../lines/line.js'
import { RETURN } from '../../numbers/characters.js'
import type { ColumnKeys } from '../../rules/column-keys.js'
import { unmatchedField } from '../../rules/unmatched-field.js'
import { orderByName } from './by-name.js'
import { findLayout, type TableLayout } from './layout.js'
import { readRecords } from './records.js'
import { ignoredColumns, tableRows } from './table-rows.js'

const LONE_RETURNS = 'The oracle has line endings of a lone CR. Save it with LF or CRLF.'

function hasLoneReturns(firstLine: Line | undefined): boolean {
  return firstLine?.terminated === false && bytesOf(firstLine).includes(RETURN)
}

interface Openers {
  readonly expected: () => LineSource
  readonly actual: () => LineSource
}

/** Returns a function for each side that reads its records from the start. Each side may have its own separator. */
export function tableSources(
  lines: Openers,
  keys: ColumnKeys,
  byName: boolean,
  isTwoColumns: boolean,
): Openers & { columnMismatch?: string } {
  const found = findLayout(lines.expected(), keys.isWanted)
  const layout = isTwoColumns ? { ...found, mayBeOneColumn: false } : found
  const outputLayout = findLayout(lines.actual(), keys.isWanted)
  checkFields(layout, keys, byName, lines.expected()())
  if (byName && hasLoneReturns(lines.expected()())) throw new UsageError(LONE_RETURNS)
  const order = byName ? orderByName(layout, outputLayout, keys) : undefined
  // If the headers agree, each side finds its own, so that a missing or extra title does not shift the rows.
  const sameHeader =
    outputLayout.names.length > 0 && (byName || outputLayout.names.join('\n') === layout.names.join('\n'))
  const actualLayout = { ...layout, headingRecords: (sameHeader ? outputLayout : layout).headingRecords }
  const expectedRecords = (): LineSource => readRecords(lines.expected(), layout.separator)
  const actualRecords = (): LineSource => readRecords(lines.actual(), outputLayout.separator)
  return {
    expected: () => tableRows(expectedRecords(), layout, keys),
    actual: () =>
      tableRows(order?.rearrange(actualRecords(), expectedRecords()) ?? actualRecords(), actualLayout, keys),
    columnMismatch: order?.mismatch,
  }
}

/** Refuses a key of `fields` that names no column. Under `columns: by-name`, an ignored column may be absent. */
function checkFields(
  layout: TableLayout,
  keys: ColumnKeys,
  byName: boolean,
  firstLine: Line | undefined,
): void {
  const { width, names } = layout
  const { fields } = keys
  const columns = Array.from({ length: Object.keys(fields).length > 0 ? width : 0 }, (_, index) => index + 1)
  const matched = new Set(columns.flatMap((column) => keys.keysOf(column, names)))
  for (const key of Object.keys(fields)) {
    if (matched.has(key) || (byName && fields[key] === 'ignore')) continue
    if (hasLoneReturns(firstLine)) {
      throw unmatchedField(key, [], LONE_RETURNS)
    }
    throw unmatchedField(key, names, `Give a name from the header, or a number from 1 to ${width}.`)
  }
  if (ignoredColumns(names, width, keys).size === width) {
    throw new UsageError(
      `"fields" ignores every column of the table, so nothing would be compared. Keep one.`,
    )
  }
}
