import type { Step } from '../diff/step.js'
import { altered, type Line, type LineSource, lengthOf } from '../lines/line.js'
import { Pair, scan, shapeOf } from '../lines/pair.js'
import type { Sides } from '../lines/sides.js'
import { Row } from '../numbers/row.js'
import type { Pace } from '../pace.js'
import { allowedError } from '../tolerance/printed.js'
import { NONE } from './group.js'
import { hashOf, type Items } from './items.js'
import { checkCount, matchItems } from './match-items.js'

export interface Matching {
  /** The largest share of its tolerance that a number uses. Infinite if a line has no partner. */
  readonly used: number
  /** The oracle's lines in order, each with its partner, and then the output's other lines. */
  readonly steps: () => Iterable<Step>
}

/** Gives as many lines as possible a partner that is equal under the rules. */
export async function matchLines(sides: Sides, pace: Pace, budget?: number): Promise<Matching> {
  const [expected, actual] = [await allLines(sides.expected(), pace), await allLines(sides.actual(), pace)]
  // The final newline belongs to the file, not to whichever line comes last.
  const [last, lastOfOutput] = [expected, actual].map(terminateLast)
  const pair = new Pair(sides.general)
  const { used, partners } = await pace.finish(matchItems(lineItems(expected, actual, pair), budget))
  if (used <= 1 && last && lastOfOutput && last.terminated !== lastOfOutput.terminated) {
    const partner = altered(actual[partners.at(-1) ?? 0] as Line, { terminated: lastOfOutput.terminated })
    return {
      used: Number.POSITIVE_INFINITY,
      steps: () => [{ kind: 'changed', expected: last, actual: partner }],
    }
  }
  return { used, steps: () => stepsOf(expected, actual, partners, pair) }
}

function lineItems(expected: readonly Line[], actual: readonly Line[], pair: Pair): Items {
  const row = new Row()
  const lineOf = (item: number): Line =>
    (item < expected.length ? expected[item] : actual[item - expected.length]) as Line
  return {
    expectedCount: expected.length,
    actualCount: actual.length,
    shapeOf: (item) => hashOf(shapeOf(lineOf(item), scan(lineOf(item), row))),
    forEachNumber(item, take): void {
      const line = lineOf(item)
      scan(line, row)
      for (let index = 0; index < row.count; index++) {
        const bound = line.bounds?.[index] ?? pair.general
        const isFree = bound.ignored || bound.period > 0
        const peak = line.peaks?.[index] ?? 0
        take(row.value(index), isFree ? Number.POSITIVE_INFINITY : allowedError(row, index, bound, peak))
      }
    },
    used(e, a): number {
      const [left, right] = [lineOf(e), lineOf(a)]
      return pair.isUnchanged(left, right) ? 0 : pair.load(left, right).used()
    },
  }
}

async function allLines(source: LineSource, pace: Pace): Promise<Line[]> {
  const lines: Line[] = []
  for (let line = source(); line; line = source()) {
    checkCount(lines.push(line), 'lines')
    if (pace.due(lengthOf(line))) await pace.rest()
  }
  return lines
}

/** Returns the last line as it was. */
function terminateLast(lines: Line[]): Line | undefined {
  const last = lines.pop()
  if (last) lines.push(altered(last, { terminated: true }))
  return last
}

function* stepsOf(
  expected: readonly Line[],
  actual: readonly Line[],
  partners: Int32Array,
  pair: Pair,
): Generator<Step> {
  const taken = new Uint8Array(actual.length)
  for (const [index, line] of expected.entries()) {
    const at = partners[index] ?? NONE
    const partner = actual[at]
    if (partner) taken[at] = 1
    if (!partner) yield { kind: 'missing', expected: line }
    else yield { kind: pair.equal(line, partner) ? 'same' : 'changed', expected: line, actual: partner }
  }
  for (const [index, line] of actual.entries()) if (!taken[index]) yield { kind: 'extra', actual: line }
}
