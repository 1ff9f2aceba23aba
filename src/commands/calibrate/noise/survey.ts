import { shorten } from '../../../base/display.js'
import { lineColumns } from '../../../compare/lines/columns.js'
import { decode, identicalLines, type Line } from '../../../compare/lines/line.js'
import { LinePair, lineShape } from '../../../compare/lines/line-pair.js'
import { INTEGER, type NumberRow } from '../../../compare/numbers/number-row.js'
import { Pauser } from '../../../compare/pauser.js'
import { comparesNumbers } from '../../../compare/rules/rule-queries.js'
import type { Rules } from '../../../compare/rules/rules.js'
import type { ScopedBound } from '../../../compare/rules/scoped-bound.js'
import { boundOf } from '../../../compare/tolerance/bound.js'
import { distance } from '../../../compare/tolerance/distance.js'
import { mustBeEqual } from '../../../compare/tolerance/printed.js'
import { distinctContents, type Series } from '../series.js'
import { alignedLines } from './aligned-lines.js'

/** The numbers at one position of like lines. */
export interface Column {
  /** The text before them. */
  readonly label: string
  /** The name that a header gives them. */
  readonly name?: string
  /** Their place among the columns of the line, from 1. */
  readonly position: number
  /** The first of those lines, and all its columns. */
  readonly line: Line
  readonly siblings: readonly Column[]
  count: number
  hasIntegers?: boolean
  /** The fewest digits after the point in those that are not integers. */
  decimals: number
  /** The largest magnitude of those that are not integers. */
  peak: number
  hasPositive?: boolean
  hasNegative?: boolean
}

/** A number that is not the same in every run and in the oracle. */
export interface Movement {
  readonly column: Column
  readonly line: Line
  readonly index: number
  readonly low: Written
  readonly high: Written
  /** How far the runs lie apart. */
  readonly spread: number
  /** One unit of its last printed digit. */
  readonly unit: number
  readonly bound: ScopedBound
  /** A count or a NaN, which no tolerance may cover. */
  readonly isBeyondTolerance: boolean
  /** Whether some run fails against the first under the present rules. */
  readonly fails: boolean
  /** Set when some run fails against the oracle: its value there, and how far off the nearest run is. */
  readonly oracle?: Written & { readonly gap: number }
}

interface Written {
  readonly text: string
  readonly value: number
}

export interface Survey {
  /** Where the runs differ in more than the values of numbers. The survey ends there. */
  readonly mismatch?: string
  /** Whether the oracle differs from the runs in more than the values of numbers. */
  readonly oracleMismatches: boolean
  readonly movements: readonly Movement[]
  readonly columns: readonly Column[]
}

/** Reads every run and the oracle side by side, number by number. */
export async function survey(series: Series, rules: Rules): Promise<Survey> {
  const { context, oracle } = series
  const sources = await Promise.all(distinctContents(series).map((run) => alignedLines(run, rules, context)))
  const ofOracle = oracle && (await alignedLines(oracle, rules, context))
  const pairs = sources.map(({ general }) => new LinePair(sources[0]?.general ?? general))
  const oraclePairs = sources.map(({ general }) => new LinePair(ofOracle?.general ?? general))
  const columns = new Map<string, Column[]>()
  const movements: Movement[] = []
  const pauser = new Pauser(context.signal)
  let oracleMismatches = false
  const result = (mismatch?: string): Survey => ({
    mismatch,
    oracleMismatches,
    movements,
    columns: [...columns.values()].flat(),
  })

  for (;;) {
    const lines = sources.map(({ next }) => next())
    const expected = ofOracle?.next()
    const [first] = lines
    if (lines.every((line) => !line)) {
      oracleMismatches ||= expected !== undefined
      return result()
    }
    const varying = lines.findIndex((line, run) => !first || !line || !pairs[run]?.load(first, line).alike())
    if (varying >= 0 || !first)
      return result(describeMismatch(first, first ? lines[varying] : lines.find(Boolean)))
    const present = lines.filter((line) => line !== undefined)
    const runsAgree = present.every((line) => identicalLines(first, line))
    oracleMismatches ||=
      ofOracle !== undefined &&
      !(expected && present.every((line, run) => oraclePairs[run]?.load(expected, line).alike()))
    const own = columnsFor(pairs[0] as LinePair, columns)
    if (runsAgree && (!expected || oracleMismatches || identicalLines(expected, first))) continue
    const moved = own.flatMap(
      (column, index) =>
        movementAt(column, index, pairs, expected && !oracleMismatches ? oraclePairs : []) ?? [],
    )
    // Exact text also checks padding and digits, which a tolerance would stop doing.
    oracleMismatches ||=
      runsAgree && moved.length === 0 && first.reading !== 'json' && !comparesNumbers(rules) && !rules.as
    for (const movement of moved) movements.push(movement)
    if (pauser.isDue(first.end - first.start)) await pauser.pause()
  }
}

function columnsFor({ expectedLine: line, expected: row }: LinePair, known: Map<string, Column[]>): Column[] {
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

function newColumns(line: Line, row: NumberRow): Column[] {
  const { numbers, names } = lineColumns(line, row)
  const siblings: Column[] = []
  for (const [index, position] of numbers.entries()) {
    const label = Buffer.from(row.gap(index), 'latin1').toString()
    const name = names?.[position - 1]
    siblings.push({
      label,
      name,
      position,
      line,
      siblings,
      count: 0,
      peak: 0,
      decimals: Number.POSITIVE_INFINITY,
    })
  }
  return siblings
}

/** `runs` hold the first run beside each, and `againstOracle` the oracle beside each. */
function movementAt(
  column: Column,
  index: number,
  runs: readonly LinePair[],
  againstOracle: readonly LinePair[],
): Movement | undefined {
  const apart = ({ expected, actual }: LinePair): number => {
    if (expected.written(index) === actual.written(index)) return 0
    const areFinite = Number.isFinite(expected.value(index)) && Number.isFinite(actual.value(index))
    return areFinite ? distance(expected, actual, index) : Number.POSITIVE_INFINITY
  }
  const failsAt = (pair: LinePair): boolean => pair.toleranceUsedAt(index) > 1
  const [first] = runs
  const failed = againstOracle.find(failsAt)
  if (!first || (!failed && runs.every((pair) => apart(pair) === 0))) return undefined
  const written = ({ actual }: LinePair): Written => ({
    text: actual.written(index),
    value: actual.value(index),
  })
  const ordered = runs.toSorted((a, b) => a.actual.value(index) - b.actual.value(index))
  const [low = first, high = first] = [ordered[0], ordered.at(-1)]
  const isExact = (pair: LinePair): boolean =>
    apart(pair) > 0 && mustBeEqual(pair.expected, pair.actual, index, COUNTS_EXACT)
  return {
    column,
    line: first.expectedLine,
    index,
    low: written(low),
    high: written(high),
    spread: Math.max(apart(low) + (low === high ? 0 : apart(high)), ...runs.map(apart)),
    unit: Math.min(...runs.map(({ actual }) => 10 ** actual.scale(index))),
    bound: first.bound(index),
    isBeyondTolerance: runs.some(isExact),
    fails: runs.some(failsAt),
    oracle: failed && {
      text: failed.expected.written(index),
      value: failed.expected.value(index),
      gap: Math.min(...againstOracle.map(apart)),
    },
  }
}

const COUNTS_EXACT = boundOf({ exactIntegers: true })

function describeMismatch(one: Line | undefined, other: Line | undefined): string {
  const shown = (line: Line | undefined): string => (line ? `"${textOf(line)}"` : 'missing')
  return `${placeOf((one ?? other) as Line)} is ${shown(one)} in one run and ${shown(other)} in another`
}

export function textOf(line: Line): string {
  return shorten(decode(line.original ?? line).text.trim(), 80)
}

export function placeOf(line: Line): string {
  return line.place ? line.place.path() || 'the top level' : `line ${line.number}`
}
