import type { CompareJob } from '../../compare-job.js'
import { reusedChunks } from '../../lines/decoded-chunks.js'
import { type LineSource, lengthOf } from '../../lines/line.js'
import { isUnchangedLine, LinePair } from '../../lines/line-pair.js'
import { HEADING_LINES, withHeadings } from '../../lines/moved-values.js'
import { readLines } from '../../lines/read-lines.js'
import type { Pauser } from '../../pauser.js'
import { filtersLines, hasFields, usesPeaks } from '../../rules/rule-queries.js'
import { PassingLines } from '../../tolerance/passing-lines.js'
import type { TextSides } from './open-sides.js'

/**
 * The largest fraction of its tolerance that a number uses. It reads the sides once, and stops at the first
 * failure.
 */
export function toleranceUsedInOrder(sides: TextSides, job: CompareJob): Promise<number> {
  const { rules, pauser } = job
  const pair = new LinePair(sides.general)
  if (
    sides.as !== 'numeric' ||
    sides.isTwoColumns ||
    sides.isRewritten ||
    filtersLines(rules) ||
    hasFields(rules) ||
    usesPeaks(rules)
  ) {
    return toleranceUsedByLines(sides.expected(), sides.actual(), pair, pauser)
  }
  const expected = readLines(reusedChunks(job.expected), 'numeric')
  const actual = readLines(reusedChunks(job.actual), 'numeric')
  const headed = withHeadings(expected)
  const passing = new PassingLines(sides.general)
  return toleranceUsedByLines(headed, actual, pair, pauser, (most) => {
    if (headed.needsEveryLine(expected.cursor.number)) return most
    const before = expected.cursor.at
    const used = passing.skip(expected.cursor, actual.cursor, most, HEADING_LINES)
    pauser.isDue(expected.cursor.at - before)
    return used
  })
}

/** `skip` moves both sides past lines that are sure to pass, and returns the largest tolerance used so far. */
async function toleranceUsedByLines(
  nextExpected: LineSource,
  nextActual: LineSource,
  pair: LinePair,
  pauser: Pauser,
  skip?: (most: number) => number,
): Promise<number> {
  let most = 0
  while (most <= 1) {
    if (skip) most = skip(most)
    const expected = nextExpected()
    const actual = nextActual()
    if (!expected || !actual) return expected || actual ? Number.POSITIVE_INFINITY : most
    if (!isUnchangedLine(expected, actual)) most = Math.max(most, pair.load(expected, actual).toleranceUsed())
    if (pauser.isDue(lengthOf(expected))) await pauser.pause()
  }
  return most
}
