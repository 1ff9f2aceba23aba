import { shorten } from '../../base/display.js'
import type { Cause, Plot } from '../comparison.js'
import { columnName, columnsOf } from '../lines/columns.js'
import type { Line } from '../lines/line.js'
import { type Pair, sameText, scan, shapeOf } from '../lines/pair.js'
import type { Row } from '../numbers/row.js'
import { Column, type Pattern } from './column.js'

const WIDEST = 200
const MOST_TABLES = 50
const MOST_PLOTS = 4
const FEWEST_PLOTTED_ROWS = 3

interface Table {
  readonly line: Line
  readonly row: Row
  readonly columns: readonly Column[]
  rows: number
}

/** Sorts lines into tables, by their header or else by the text around their numbers, and follows each column. */
export class Tables {
  private readonly tables: Map<string, Table> = new Map()
  private current: Table | undefined

  /** The columns of the loaded line, unless it is too wide or there are too many tables to follow. */
  columnsFor(pair: Pair): readonly Column[] | undefined {
    const { line, expected } = pair
    if (expected.count === 0 || expected.count > WIDEST || line.reading === 'json') return undefined
    const { current } = this
    if (!current || current.line.header !== line.header || !sameText(current.row, expected, true)) {
      this.current = this.find(line, expected)
    }
    if (this.current) this.current.rows++
    return this.current?.columns
  }

  /** Names a cause only if it accounts for all `failures`. */
  cause(failures: number): Cause | undefined {
    const failed = [...this.tables.values()].filter(hasFailures)
    const columns = failed.flatMap((table) => table.columns).filter((column) => column.failures > 0)
    if (columns.length === 0 || columns.reduce((sum, column) => sum + column.failures, 0) < failures)
      return undefined
    return (
      (failed.length === 1 && failed[0] && swapIn(failed[0].columns)) || patternOf(columns, failed.length)
    )
  }

  plots(): Plot[] {
    return [...this.tables.values()]
      .filter((table) => table.rows >= FEWEST_PLOTTED_ROWS)
      .flatMap((table) => table.columns)
      .filter((column) => column.failures > 0)
      .sort((a, b) => Number(b.worst.exceeds(a.worst)) - Number(a.worst.exceeds(b.worst)))
      .slice(0, MOST_PLOTS)
      .map((column) => column.points.plot(column.name))
  }

  private find(line: Line, row: Row): Table | undefined {
    const columns = columnsOf(line, row)
    const key = columns.names ? `${columns.numbers} ${columns.names}` : withoutLabel(shapeOf(line, row))
    const known = this.tables.get(key)
    if (known || !this.makeRoom()) return known
    const table = {
      line,
      row: scan(line),
      rows: 0,
      columns: columns.numbers.map(
        (_, at) => new Column(shorten(columnName(columns, at), 80), at, row.count),
      ),
    }
    this.tables.set(key, table)
    return table
  }

  /** Forgets the smallest table in which nothing has failed. */
  private makeRoom(): boolean {
    if (this.tables.size < MOST_TABLES) return true
    let smallest: [string, Table] | undefined
    for (const entry of this.tables) {
      if (entry[1].rows < (smallest?.[1].rows ?? Number.POSITIVE_INFINITY) && !hasFailures(entry[1]))
        smallest = entry
    }
    return smallest !== undefined && this.tables.delete(smallest[0])
  }
}

/** Rows of several numbers after one word, such as an atom's name, make one table whatever the word. */
function withoutLabel(shape: string): string {
  return shape.replace(/^numeric \S+(\n{2,})$/, 'labelled$1')
}

function hasFailures(table: Table): boolean {
  return table.columns.some((column) => column.failures > 0)
}

function swapIn(columns: readonly Column[]): Cause | undefined {
  const [a, b, ...others] = columns.filter((column) => column.failures > 0)
  if (!a || !b || others.length > 0 || a.failures < 2) return undefined
  if (!a.copies.includes(columns.indexOf(b)) || !b.copies.includes(columns.indexOf(a))) return undefined
  return { kind: 'columns-swapped', message: `columns ${a.name} and ${b.name} are swapped` }
}

function patternOf(columns: readonly Column[], tables: number): Cause | undefined {
  const patterns = columns.map((column) => column.pattern())
  const [first] = patterns
  const names = [...new Set(columns.map((column) => column.name))]
  // "Column 2" would be ambiguous among several tables.
  if (!first || (tables > 1 && names.some((name) => /^\d+$/.test(name)))) return undefined
  if (patterns.some((pattern) => JSON.stringify(pattern) !== JSON.stringify(first))) return undefined
  return { kind: first.kind, message: describe(first, names) }
}

function describe(pattern: Pattern, names: readonly string[]): string {
  const last = names.length > 6 ? `${names.length - 5} more` : names.at(-1)
  const subject =
    names.length === 1
      ? `column ${last}`
      : `columns ${names.slice(0, Math.min(5, names.length - 1)).join(', ')} and ${last}`
  if (pattern.kind === 'sign-flipped') return `the sign of ${subject} is flipped`
  return `${subject} ${names.length === 1 ? 'is' : 'are'} ${pattern.kind} by ${pattern.by}`
}
