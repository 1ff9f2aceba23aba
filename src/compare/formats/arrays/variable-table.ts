import { createHash } from 'node:crypto'
import { grouped, shorten, visibleLine } from '../../../base/display.js'
import type { Comparison } from '../../comparison.js'
import { figure } from '../../explanation/explain.js'
import { unreadableText } from '../unreadable-outcome.js'
import { MOST_LISTED, type VariableDifferences } from './variable-differences.js'
import { LONGEST_NAME, shapeText, typeText } from './variable-text.js'
import { isFailure, type VariableVerdict } from './variable-verdicts.js'

interface TableSize {
  readonly variables: number
  /** `lists` variables have their failing values listed, with at most `values` values each. */
  readonly lists: number
  readonly values: number
}

const EXCERPT: TableSize = { variables: 12, lists: 2, values: 5 }
const FULL: TableSize = { variables: 1000, lists: MOST_LISTED.variables, values: MOST_LISTED.values }

/**
 * Writes the diff of array files: a table of the variables, and a table of the first failing values of each. The
 * short form in `fields` leaves out the variables that pass.
 */
export function variableTables(verdicts: readonly VariableVerdict[]): {
  fields: Pick<Comparison, 'diff' | 'diffTruncated' | 'signature'>
  fullDiff: string
} {
  const failures = verdicts.filter(isFailure)
  const others = verdicts.filter((verdict) => !isFailure(verdict) && verdict.entry.attribute === undefined)
  const differing = failures.flatMap((verdict) => (verdict.kind === 'values' ? [verdict.differences] : []))
  const holdsAll = ({ variables, lists, values }: TableSize): boolean =>
    failures.length <= variables &&
    differing.length <= lists &&
    differing.every((one) => one.failures <= values)
  // A signature must identify the whole change, and the tables omit the values of an extra or reshaped variable.
  const showsWholeChange =
    holdsAll(FULL) && failures.every(({ kind }) => kind === 'values' || kind === 'missing')
  const whole = tables(failures, differing, FULL) + JSON.stringify(differing.map(({ strings }) => strings))
  return {
    fields: {
      diff: tables(failures, differing, EXCERPT),
      diffTruncated: !holdsAll(EXCERPT),
      signature: showsWholeChange ? createHash('sha256').update(whole).digest('hex').slice(0, 32) : undefined,
    },
    fullDiff: tables([...failures, ...others], differing, FULL),
  }
}

function tables(
  verdicts: readonly VariableVerdict[],
  differing: readonly VariableDifferences[],
  size: TableSize,
): string {
  const overview = [
    ...aligned([
      ['variable', 'shape', 'type', 'result', 'worst error', 'relative'],
      ...verdicts.slice(0, size.variables).map(rowOf),
    ]),
    ...more(verdicts.length - size.variables),
  ]
  const lists = differing.slice(0, size.lists).map((differences) => valueList(differences, size.values))
  return [overview, ...lists].map((lines) => `${lines.join('\n')}\n`).join('\n')
}

function rowOf(verdict: VariableVerdict): string[] {
  const { name, variable, count } = verdict.entry
  const lead = [shorten(name, LONGEST_NAME), shapeText(variable), typeText(variable)]
  switch (verdict.kind) {
    case 'values': {
      const { failures, worst } = verdict.differences
      const { absoluteError, relativeError, unit } = worst?.() ?? {}
      const result = `${grouped(failures)} of ${grouped(count)} ${failures === 1 ? 'differs' : 'differ'}`
      return [...lead, result, amount(absoluteError, unit), amount(relativeError)]
    }
    case 'type':
      return [...lead, `is now ${typeText(verdict.other.variable)}`]
    case 'shape':
      return [...lead, `is now ${shapeText(verdict.other.variable)}`]
    case 'unreadable':
      return [...lead, `the ${verdict.fault.side} ${unreadableText(verdict.fault.reason)}`]
    default:
      return [...lead, verdict.kind === 'same' ? 'passes' : verdict.kind]
  }
}

function valueList({ listed, failures, worst, pair }: VariableDifferences, most: number): string[] {
  const shown = listed.slice(0, most).map((locate) => locate())
  const furthest = worst?.()
  if (furthest && !shown.some(({ variable }) => variable === furthest.variable)) shown.push(furthest)
  const text = (value: string = ''): string => (pair ? value : `"${value}"`)
  const rows = shown.map(({ variable = '', expected, actual, absoluteError, relativeError }) => [
    ...[variable, text(expected), text(actual)],
    ...[amount(absoluteError), amount(relativeError)],
  ])
  return [
    ...aligned([['value', 'expected', 'got', 'error', 'relative'], ...rows]),
    ...more(failures - shown.length),
  ]
}

function amount(value: number | undefined, unit: string = ''): string {
  return value === undefined ? '' : `${figure(value)} ${unit}`.trim()
}

function more(count: number): string[] {
  return count > 0 ? [`… and ${grouped(count)} more`] : []
}

/**
 * Pads the cells into columns, and drops columns that hold only a heading. A row's last cell does not widen its
 * column.
 */
function aligned(given: readonly (readonly string[])[]): string[] {
  const isUsed = (_: string, column: number): boolean => given.slice(1).some((row) => row[column])
  const rows = given.map((row) => row.filter(isUsed).map(visibleLine))
  const widthOf = (column: number): number =>
    Math.max(...rows.map((row) => (column < row.length - 1 ? (row[column]?.length ?? 0) : 0)))
  const widths = (rows[0] ?? []).map((_, column) => widthOf(column))
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  )
}
