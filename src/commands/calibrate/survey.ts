import { shorten } from '../../base/display.js'
import { decode, identical, type Line } from '../../compare/lines/line.js'
import { Pair, shapeOf } from '../../compare/lines/pair.js'
import { INTEGER } from '../../compare/numbers/row.js'
import { Pace } from '../../compare/pace.js'
import { comparesNumbers } from '../../compare/rules/kinds.js'
import type { Rules } from '../../compare/rules/rules.js'
import { boundOf } from '../../compare/tolerance/bound.js'
import { distance } from '../../compare/tolerance/distance.js'
import { mustBeEqual } from '../../compare/tolerance/printed.js'
import { alignedLines } from './aligned-lines.js'
import { distinctContents, type Series } from './sample.js'

/** The numbers at one position of like lines. */
export interface Column {
  /** The text before them. */
  readonly label: string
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
  /** A count, a NaN or a number under `fields`: a general tolerance does not reach it. */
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
  const pairs = sources.map(({ general }) => new Pair(sources[0]?.general ?? general))
  const oraclePairs = sources.map(({ general }) => new Pair(ofOracle?.general ?? general))
  const columns = new Map<string, Column[]>()
  const movements: Movement[] = []
  const pace = new Pace(context.signal)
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
    const odd = lines.findIndex((line, run) => !first || !line || !pairs[run]?.load(first, line).alike())
    if (odd >= 0 || !first) return result(describeMismatch(first, first ? lines[odd] : lines.find(Boolean)))
    const present = lines.filter((line) => line !== undefined)
    const runsAgree = present.every((line) => identical(first, line))
    oracleMismatches ||=
      ofOracle !== undefined &&
      !(expected && present.every((line, run) => oraclePairs[run]?.load(expected, line).alike()))
    const own = columnsFor(pairs[0] as Pair, columns)
    if (runsAgree && (!expected || oracleMismatches || identical(expected, first))) continue
    const moved = own.flatMap(
      (column, index) =>
        movementAt(column, index, pairs, expected && !oracleMismatches ? oraclePairs : []) ?? [],
    )
    // Exact text also checks padding and digits, which a tolerance would stop doing.
    oracleMismatches ||=
      runsAgree && moved.length === 0 && first.reading !== 'json' && !comparesNumbers(rules) && !rules.as
    for (const movement of moved) movements.push(movement)
    if (pace.due(first.end - first.start)) await pace.rest()
  }
}

function columnsFor({ line, expected: row }: Pair, known: Map<string, Column[]>): Column[] {
  if (row.count === 0) return []
  const shape = shapeOf(line, row)
  const columns: Column[] =
    known.get(shape) ?? Array.from({ length: row.count }, (_, index) => ({ label: row.gap(index), peak: 0 }))
  known.set(shape, columns)
  for (const [index, column] of columns.entries()) {
    const value = row.value(index)
    const size = Math.abs(value)
    column.hasPositive ||= value > 0
    column.hasNegative ||= value < 0
    if (!(row.flags(index) & INTEGER) && Number.isFinite(size)) column.peak = Math.max(column.peak, size)
  }
  return columns
}

/** `runs` hold the first run beside each, and `againstOracle` the oracle beside each. */
function movementAt(
  column: Column,
  index: number,
  runs: readonly Pair[],
  againstOracle: readonly Pair[],
): Movement | undefined {
  const apart = ({ expected, actual }: Pair): number => {
    if (expected.written(index) === actual.written(index)) return 0
    const areFinite = Number.isFinite(expected.value(index)) && Number.isFinite(actual.value(index))
    return areFinite ? distance(expected, actual, index) : Number.POSITIVE_INFINITY
  }
  const failsAt = (pair: Pair): boolean => pair.usedAt(index) > 1
  const [first] = runs
  const failed = againstOracle.find(failsAt)
  if (!first || (!failed && runs.every((pair) => apart(pair) === 0))) return undefined
  const written = ({ actual }: Pair): Written => ({ text: actual.written(index), value: actual.value(index) })
  const ordered = runs.toSorted((a, b) => a.actual.value(index) - b.actual.value(index))
  const [low = first, high = first] = [ordered[0], ordered.at(-1)]
  const isExact = (pair: Pair): boolean =>
    apart(pair) > 0 &&
    (mustBeEqual(pair.expected, pair.actual, index, COUNTS_EXACT) || pair.bound(index) !== pair.general)
  return {
    column,
    line: first.line,
    index,
    low: written(low),
    high: written(high),
    spread: Math.max(apart(low) + (low === high ? 0 : apart(high)), ...runs.map(apart)),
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
