import { createHash } from 'node:crypto'
import { grouped, shorten, visibleLine } from '../../../base/display.js'
import type { Comparison } from '../../comparison.js'
import { figure } from '../../explain.js'
import { type Finding, isFailure } from './findings.js'
import { MOST_LISTED, type Tally } from './tally.js'
import { faultText } from './unreadable-outcome.js'
import { LONGEST_NAME, shapeText, typeText } from './wording.js'

interface TableSize {
  readonly variables: number
  /** How many variables have their values listed, and how many values each. */
  readonly lists: number
  readonly values: number
}

const EXCERPT: TableSize = { variables: 12, lists: 2, values: 5 }
const FULL: TableSize = { variables: 1000, lists: MOST_LISTED.variables, values: MOST_LISTED.values }

/** A table of the variables, and then one of the first failing values of each. The excerpt has only failures. */
export function variableTables(findings: readonly Finding[]): {
  fields: Pick<Comparison, 'diff' | 'diffTruncated' | 'signature'>
  fullDiff: string
} {
  const failures = findings.filter(isFailure)
  const others = findings.filter((finding) => !isFailure(finding) && finding.entry.attribute === undefined)
  const tallies = failures.flatMap((finding) => (finding.kind === 'values' ? [finding.tally] : []))
  const holdsAll = ({ variables, lists, values }: TableSize): boolean =>
    failures.length <= variables && tallies.length <= lists && tallies.every((one) => one.failures <= values)
  // Where a variable has come or changed its form, the table does not say what it now holds.
  const tellsChange = holdsAll(FULL) && failures.every(({ kind }) => kind === 'values' || kind === 'missing')
  const whole = tables(failures, tallies, FULL) + JSON.stringify(tallies.map(({ strings }) => strings))
  return {
    fields: {
      diff: tables(failures, tallies, EXCERPT),
      diffTruncated: !holdsAll(EXCERPT),
      signature: tellsChange ? createHash('sha256').update(whole).digest('hex').slice(0, 32) : undefined,
    },
    fullDiff: tables([...failures, ...others], tallies, FULL),
  }
}

function tables(findings: readonly Finding[], tallies: readonly Tally[], size: TableSize): string {
  const overview = [
    ...aligned([
      ['variable', 'shape', 'type', 'result', 'worst error', 'relative'],
      ...findings.slice(0, size.variables).map(rowOf),
    ]),
    ...more(findings.length - size.variables),
  ]
  const lists = tallies.slice(0, size.lists).map((tally) => valueList(tally, size.values))
  return [overview, ...lists].map((lines) => `${lines.join('\n')}\n`).join('\n')
}

function rowOf(finding: Finding): string[] {
  const { name, variable, count } = finding.entry
  const lead = [shorten(name, LONGEST_NAME), shapeText(variable), typeText(variable)]
  switch (finding.kind) {
    case 'values': {
      const { failures, worst } = finding.tally
      const { absoluteError, relativeError, unit } = worst?.() ?? {}
      const result = `${grouped(failures)} of ${grouped(count)} ${failures === 1 ? 'differs' : 'differ'}`
      return [...lead, result, amount(absoluteError, unit), amount(relativeError)]
    }
    case 'type':
      return [...lead, `is now ${typeText(finding.other.variable)}`]
    case 'shape':
      return [...lead, `is now ${shapeText(finding.other.variable)}`]
    case 'unreadable':
      return [...lead, `the ${finding.fault.side} ${faultText(finding.fault.reason)}`]
    default:
      return [...lead, finding.kind === 'same' ? 'passes' : finding.kind]
  }
}

function valueList({ listed, failures, worst, pair }: Tally, most: number): string[] {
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

/** Leaves out the columns that have only a heading. A row's last cell sets no width. */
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
