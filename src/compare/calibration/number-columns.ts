import { lineColumns } from '../lines/columns.js'
import type { Line } from '../lines/line.js'
import { type LinePair, lineShape } from '../lines/line-pair.js'
import { INTEGER, type NumberRow } from '../numbers/number-row.js'
import { OutputLine } from './output-line.js'

/** The numbers at one position of all lines that have the same text around their numbers. */
export interface NumberColumn {
  /** The text before the numbers. */
  readonly label: string
  /** The name that a header gives the column. */
  readonly name?: string
  /** The column's place in the line, counted from 1. */
  readonly position: number
  /** The first line that has this column. */
  readonly line: OutputLine
  /** Every column of that line, including this one. */
  readonly siblings: readonly NumberColumn[]
  count: number
  hasIntegers?: boolean
  /** The fewest digits after the point among the numbers that are not integers. */
  decimals: number
  /** The largest magnitude among the numbers that are not integers. */
  peak: number
  hasPositive?: boolean
  hasNegative?: boolean
}

/** Returns the columns of the pair's expected line from `known`, and counts the line's numbers in them. */
export function columnsFor(
  { expectedLine: line, expected: row }: LinePair,
  known: Map<string, NumberColumn[]>,
): NumberColumn[] {
  if (row.count === 0) return []
  const shape = `${line.header?.names.join() ?? ''}\n${lineShape(line, row)}`
  const columns = known.get(shape) ?? newColumns(line, row)
  known.set(shape, columns)
  for (const [index, column] of columns.entries()) {
    const value = row.value(index)
    const size = Math.abs(value)
    column.count++
    column.hasPositive ||= value > 0
    column.hasNegative ||= value < 0
    if (row.flags(index) & INTEGER) column.hasIntegers = true
    else if (Number.isFinite(size)) {
      column.peak = Math.max(column.peak, size)
      column.decimals = Math.min(column.decimals, /\.(\d*)/.exec(row.written(index))?.[1]?.length ?? 0)
    }
  }
  return columns
}

function newColumns(line: Line, row: NumberRow): NumberColumn[] {
  const { numbers, names } = lineColumns(line, row)
  const siblings: NumberColumn[] = []
  for (const [index, position] of numbers.entries()) {
    const label = Buffer.from(row.gap(index), 'latin1').toString()
    const name = names?.[position - 1]
    siblings.push({
      label,
      name,
      position,
      line: new OutputLine(line),
      siblings,
      count: 0,
      peak: 0,
      decimals: Number.POSITIVE_INFINITY,
    })
  }
  return siblings
}
