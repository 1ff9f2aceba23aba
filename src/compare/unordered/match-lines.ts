import { grouped } from '../../base/display.js'
import { UsageError } from '../../base/usage-error.js'
import type { Step } from '../diff/step.js'
import { LIMITS } from '../limits.js'
import { altered, identical, type Line, type LineSource, lengthOf } from '../lines/line.js'
import { Pair, scan, shapeOf } from '../lines/pair.js'
import type { Sides } from '../lines/sides.js'
import { Row } from '../numbers/row.js'
import type { Pace } from '../pace.js'
import { clustersOf } from './clusters.js'
import { Group, NONE } from './group.js'
import { Matcher } from './matcher.js'

interface Matching {
  /** The largest share of its bound that a number uses. Infinite if a line has no partner. */
  readonly strain: number
  /** The oracle's lines in order, each with its partner, and then the output's other lines. */
  readonly steps: () => Iterable<Step>
}

/** For searches, in looks at one line. A few seconds' worth. */
const BUDGET = 200_000_000

/** Gives as many lines as possible a partner that is equal under the rules. */
export async function matchLines(sides: Sides, pace: Pace, budget: number = BUDGET): Promise<Matching> {
  const [expected, actual] = [await allLines(sides.expected(), pace), await allLines(sides.actual(), pace)]
  // The final newline belongs to the file, not to whichever line comes last.
  const endings = [expected, actual].map(terminateLast)
  const pair = new Pair(sides.general)
  const partners = new Int32Array(expected.length).fill(NONE)
  const matcher = new Matcher(pair, pace, budget)
  let strain = expected.length === actual.length ? 0 : Number.POSITIVE_INFINITY
  let gaveUp = false

  for (const members of await byShape(expected, actual, pace)) {
    const lines = (all: readonly Line[], indexes: readonly number[]): Line[] =>
      indexes.map((at) => all[at] as Line)
    const [left, right] = [lines(expected, members.expected), lines(actual, members.actual)]
    const result = await matchGroup(left, right, matcher, pace)
    for (const [at, partner] of result.partners.entries()) {
      partners[members.expected[at] as number] = members.actual[partner] ?? NONE
    }
    strain = Math.max(strain, result.strain)
    gaveUp ||= result.gaveUp
    if (pace.due()) await pace.rest()
  }
  if (gaveUp && strain <= 1) {
    throw new UsageError(
      '"unordered" gave up: too many lines are within tolerance of one another to pair them all. Tighten the tolerance, or use "filter: sort".',
    )
  }
  if (strain <= 1 && endings[0]?.terminated !== endings[1]?.terminated && endings[0] && endings[1]) {
    const last = endings[0]
    const partner = altered(actual[partners.at(-1) ?? 0] as Line, { terminated: endings[1].terminated })
    return {
      strain: Number.POSITIVE_INFINITY,
      steps: () => [{ kind: 'changed', expected: last, actual: partner }],
    }
  }
  return { strain, steps: () => stepsOf(expected, actual, partners, pair) }
}

async function allLines(source: LineSource, pace: Pace): Promise<Line[]> {
  const lines: Line[] = []
  for (let line = source(); line; line = source()) {
    if (lines.push(line) > LIMITS.unorderedLines) {
      throw new UsageError(
        `"unordered" holds both sides in memory and takes up to ${grouped(LIMITS.unorderedLines)} lines. Use "filter: sort" instead.`,
      )
    }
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

type Members = Readonly<Record<'expected' | 'actual', number[]>>

async function byShape(
  expected: readonly Line[],
  actual: readonly Line[],
  pace: Pace,
): Promise<Iterable<Members>> {
  const groups = new Map<string, Members>()
  const row = new Row()
  for (const side of ['expected', 'actual'] as const) {
    for (const [index, line] of { expected, actual }[side].entries()) {
      const shape = shapeOf(line, scan(line, row))
      const group = groups.get(shape)
      if (group) group[side].push(index)
      else
        groups.set(
          shape,
          side === 'expected' ? { expected: [index], actual: [] } : { expected: [], actual: [index] },
        )
      if (pace.due(4 * lengthOf(line))) await pace.rest()
    }
  }
  return groups.values()
}

/** Pairs lines that are alike. Lines with no equal partner get a near one, for the explanation. */
async function matchGroup(
  expected: readonly Line[],
  actual: readonly Line[],
  matcher: Matcher,
  pace: Pace,
): Promise<{ partners: readonly number[] | Int32Array; strain: number; gaveUp: boolean }> {
  const inOrder = (line: Line, at: number): boolean => identical(line, actual[at] ?? line)
  const uneven = expected.length === actual.length ? 0 : Number.POSITIVE_INFINITY
  const [first, other] = [expected[0], actual[0]]
  if (!first || !other || expected.every(inOrder)) {
    return { partners: expected.map((_, at) => at), strain: uneven, gaveUp: false }
  }
  if (expected.length + actual.length === 2) {
    return { partners: [0], strain: matcher.pair.load(first, other).strain(), gaveUp: false }
  }
  const group = await Group.of(expected, actual, matcher.pair, pace)
  let failed = uneven > 0
  let gaveUp = false
  for (const cluster of clustersOf(group)) {
    const result = await matcher.match(group, cluster)
    failed ||= result === 'impossible'
    gaveUp ||= result === 'gave up'
    if (pace.due(256 * cluster.length)) await pace.rest()
  }
  const strain = failed ? Number.POSITIVE_INFINITY : group.largestStrain()
  group.pairLeftovers()
  return { partners: group.partnersOfExpected(), strain, gaveUp }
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
