import type { Content } from '../../base/content.js'
import { identicalLines, type Line } from '../lines/line.js'
import { LinePair } from '../lines/line-pair.js'
import type { CompareContext } from '../outcome.js'
import { Pauser } from '../pauser.js'
import { comparesNumbers } from '../rules/rule-queries.js'
import type { Rules } from '../rules/rules.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import { boundOf } from '../tolerance/bound.js'
import { distance } from '../tolerance/distance.js'
import { mustBeEqual } from '../tolerance/printed.js'
import { alignedLines } from './aligned-lines.js'
import { columnsFor, type NumberColumn } from './number-columns.js'
import { OutputLine } from './output-line.js'

const COUNTS_EXACT = boundOf({ exactIntegers: true })

/** A number that is not the same in every run and in the oracle. */
export interface Movement {
  readonly column: NumberColumn
  readonly line: OutputLine
  readonly low: PrintedNumber
  readonly high: PrintedNumber
  /** How far the runs lie apart. */
  readonly spread: number
  /** One unit of the number's last printed digit. */
  readonly unit: number
  readonly bound: ScopedBound
  /** Whether the number is a count or a NaN, which no tolerance may cover. */
  readonly isBeyondTolerance: boolean
  /** Whether some run fails against the first under the present rules. */
  readonly fails: boolean
  /** The oracle's number, if some run fails against it. `gap` is its distance from the nearest run. */
  readonly oracle?: PrintedNumber & { readonly gap: number }
}

interface PrintedNumber {
  readonly text: string
  readonly value: number
}

export interface RunMeasurements {
  /** Describes the first place where the runs differ in more than the values of numbers. Measuring stops there. */
  readonly mismatch?: string
  /** Whether the oracle differs from the runs in more than the values of numbers. */
  readonly oracleMismatches: boolean
  readonly movements: readonly Movement[]
  readonly columns: readonly NumberColumn[]
}

/** Reads every run and the oracle side by side, number by number. */
export async function measureRuns(
  runs: readonly Content[],
  oracle: Content | undefined,
  rules: Rules,
  context: CompareContext,
): Promise<RunMeasurements> {
  const sources = await Promise.all(runs.map((run) => alignedLines(run, rules, context)))
  const ofOracle = oracle && (await alignedLines(oracle, rules, context))
  const pairs = sources.map(({ general }) => new LinePair(sources[0]?.general ?? general))
  const oraclePairs = sources.map(({ general }) => new LinePair(ofOracle?.general ?? general))
  const columns = new Map<string, NumberColumn[]>()
  const movements: Movement[] = []
  const pauser = new Pauser(context.signal)
  let oracleMismatches = false
  const result = (mismatch?: string): RunMeasurements => ({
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
    // Equal values with other padding or digits are a real change while the text is compared exactly.
    oracleMismatches ||=
      runsAgree && moved.length === 0 && first.reading !== 'json' && !comparesNumbers(rules) && !rules.as
    for (const movement of moved) movements.push(movement)
    if (pauser.isDue(first.end - first.start)) await pauser.pause()
  }
}

/** Each pair in `runs` is the first run with one run, and each in `againstOracle` is the oracle with one run. */
function movementAt(
  column: NumberColumn,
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
  const written = ({ actual }: LinePair): PrintedNumber => ({
    text: actual.written(index),
    value: actual.value(index),
  })
  const ordered = runs.toSorted((a, b) => a.actual.value(index) - b.actual.value(index))
  const [low = first, high = first] = [ordered[0], ordered.at(-1)]
  const isExact = (pair: LinePair): boolean =>
    apart(pair) > 0 && mustBeEqual(pair.expected, pair.actual, index, COUNTS_EXACT)
  return {
    column,
    line: new OutputLine(first.expectedLine),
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

function describeMismatch(one: Line | undefined, other: Line | undefined): string {
  const shown = (line: Line | undefined): string => (line ? `"${new OutputLine(line).excerpt}"` : 'missing')
  return `${new OutputLine((one ?? other) as Line).location} is ${shown(one)} in one run and ${shown(other)} in another`
}
