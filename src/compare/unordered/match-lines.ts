import type { DiffStep } from '../diff/step.js'
import { copyLine, type Line, type LineSource, lengthOf } from '../lines/line.js'
import {
  isUnchangedLine,
  LinePair,
  type LinesEqual,
  lineEquality,
  lineShape,
  scanLine,
} from '../lines/line-pair.js'
import type { LineSides } from '../lines/sides.js'
import { NumberRow } from '../numbers/number-row.js'
import type { Pauser } from '../pauser.js'
import { printedAllowedError } from '../tolerance/printed.js'
import { hashOf, type Items } from './items.js'
import { checkUnorderedCount, matchItems } from './match-items.js'
import { NO_PARTNER } from './shape-group.js'

export interface LineMatching {
  /** The largest fraction of its tolerance that a number uses. Infinite if a line has no partner. */
  readonly toleranceUsed: number
  /** The oracle's lines in order, each with its partner, and then the output's other lines. */
  readonly steps: () => Iterable<DiffStep>
}

/** Gives as many lines as possible a partner that is equal under the rules. */
export async function matchLines(sides: LineSides, pauser: Pauser, budget?: number): Promise<LineMatching> {
  const [expected, actual] = [
    await allLines(sides.expected(), pauser),
    await allLines(sides.actual(), pauser),
  ]
  // The final newline belongs to the file, not to whichever line comes last.
  const [last, lastOfOutput] = [expected, actual].map(terminateLast)
  const pair = new LinePair(sides.general)
  const { toleranceUsed, partners } = await pauser.run(matchItems(lineItems(expected, actual, pair), budget))
  if (toleranceUsed <= 1 && last && lastOfOutput && last.terminated !== lastOfOutput.terminated) {
    const partner = copyLine(actual[partners.at(-1) ?? 0] as Line, { terminated: lastOfOutput.terminated })
    return {
      toleranceUsed: Number.POSITIVE_INFINITY,
      steps: () => [{ kind: 'changed', expected: last, actual: partner }],
    }
  }
  return {
    toleranceUsed,
    steps: () => stepsOf(expected, actual, partners, lineEquality(sides.general)),
  }
}

function lineItems(expected: readonly Line[], actual: readonly Line[], pair: LinePair): Items {
  const row = new NumberRow()
  const lineOf = (item: number): Line =>
    (item < expected.length ? expected[item] : actual[item - expected.length]) as Line
  return {
    expectedCount: expected.length,
    actualCount: actual.length,
    shapeOf: (item) => hashOf(lineShape(lineOf(item), scanLine(lineOf(item), row))),
    forEachNumber(item, take): void {
      const line = lineOf(item)
      scanLine(line, row)
      for (let index = 0; index < row.count; index++) {
        const bound = line.bounds?.[index] ?? pair.general
        const isFree = bound.ignored || bound.period > 0
        const peak = line.peaks?.[index] ?? 0
        take(
          row.value(index),
          isFree ? Number.POSITIVE_INFINITY : printedAllowedError(row, index, bound, peak),
        )
      }
    },
    toleranceUsed(e, a): number {
      const [left, right] = [lineOf(e), lineOf(a)]
      return isUnchangedLine(left, right) ? 0 : pair.load(left, right).toleranceUsed()
    },
  }
}

async function allLines(source: LineSource, pauser: Pauser): Promise<Line[]> {
  const lines: Line[] = []
  for (let line = source(); line; line = source()) {
    checkUnorderedCount(lines.push(line), 'lines')
    if (pauser.isDue(lengthOf(line))) await pauser.pause()
  }
  return lines
}

/** Marks the last line as ending in a newline, and returns that line as it was before. */
function terminateLast(lines: Line[]): Line | undefined {
  const last = lines.pop()
  if (last) lines.push(copyLine(last, { terminated: true }))
  return last
}

function* stepsOf(
  expected: readonly Line[],
  actual: readonly Line[],
  partners: Int32Array,
  equal: LinesEqual,
): Generator<DiffStep> {
  const taken = new Uint8Array(actual.length)
  for (const [index, line] of expected.entries()) {
    const at = partners[index] ?? NO_PARTNER
    const partner = actual[at]
    if (partner) taken[at] = 1
    if (!partner) yield { kind: 'missing', expected: line }
    else yield { kind: equal(line, partner) ? 'same' : 'changed', expected: line, actual: partner }
  }
  for (const [index, line] of actual.entries()) if (!taken[index]) yield { kind: 'extra', actual: line }
}
