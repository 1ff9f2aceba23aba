// A line such as "final 7.0 0.6" under the header "step energy cpu" may be a row of the table, or a remark below it.
import type { Warning } from '../../../base/warning.js'
import { ruleWarning } from '../../audit/warning-codes.js'
import { isRowOf } from '../../lines/columns.js'
import { decode, type Line, type LineSource, type TableHeader } from '../../lines/line.js'
import type { ColumnKeys } from '../../rules/column-keys.js'
import { ruleName } from '../../rules/rule-names.js'

/** One word with no ":" or "=" after it, as those would introduce a result. */
const LABEL = /^\s*\p{L}[^\s,;:=]*[\s,;]/u

/**
 * Returns the header for a line that has a word where the first row has its first number, and is otherwise a row.
 * `numbers` are the columns of the line's numbers. A word before a single number is a result such as "Energy 7.0".
 */
export function labelledRowHeader(
  header: TableHeader,
  numbers: readonly number[],
  line: Line,
): TableHeader | undefined {
  if (numbers.length < 2 || numbers[0] !== 2 || isRowOf(header, numbers, line)) return undefined
  const numberColumns = header.numberColumns?.filter((column) => column > 1)
  const labelled = { ...header, numberColumns, isLabelledRow: true }
  const isRow = isRowOf(labelled, numbers, line) && LABEL.test(decode(line.original ?? line).text)
  return isRow ? labelled : undefined
}

/** Adds one warning to `warnings` when the rule of a named column is first applied to a labelled row. */
export function warningOfLabelledRows(
  source: LineSource,
  keys: ColumnKeys,
  oracle: string,
  warnings: Warning[],
): LineSource {
  return () => {
    const line = source()
    if (!line?.header?.isLabelledRow || warnings.length > 0) return line
    const key = namedKeyIn(line.header.names, keys, 2)
    if (key === undefined) return line
    const message = `${ruleName('fields', key)} also applies to line ${line.number} of ${oracle}, which starts with a word and may be no row of the table. Print a blank line above that line, or allow this warning if it is a row.`
    warnings.push(ruleWarning('column-outside-table', message))
    return line
  }
}

/** The first key of `fields` that selects a column by its name, from column `first` on. */
export function namedKeyIn(
  names: readonly string[],
  keys: ColumnKeys,
  first: number = 1,
): string | undefined {
  for (let column = first; column <= names.length; column++) {
    const key = keys.keyOf(column, names)
    if (key !== undefined && key !== String(column)) return key
  }
  return undefined
}
