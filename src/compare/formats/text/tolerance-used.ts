import type { Job } from '../../job.js'
import { reusedChunks } from '../../lines/decoded-chunks.js'
import { type LineSource, lengthOf } from '../../lines/line.js'
import { HEADING_LINES, withHeadings } from '../../lines/moved-values.js'
import { Pair } from '../../lines/pair.js'
import { readLines } from '../../lines/read-lines.js'
import type { Pace } from '../../pace.js'
import { filtersLines, hasFields, usesPeaks } from '../../rules/kinds.js'
import { PassingLines } from '../../tolerance/passing-lines.js'
import type { TextSides } from './open-sides.js'

/** The largest share of its tolerance that a number uses, in one pass that stops at the first failure. */
export function largestToleranceUsed(sides: TextSides, job: Job): Promise<number> {
  const { rules, pace } = job
  const pair = new Pair(sides.general)
  if (sides.as !== 'numeric' || filtersLines(rules) || hasFields(rules) || usesPeaks(rules)) {
    return toleranceUsedByLines(sides.expected(), sides.actual(), pair, pace)
  }
  const expected = readLines(reusedChunks(job.expected), 'numeric')
  const actual = readLines(reusedChunks(job.actual), 'numeric')
  const headed = withHeadings(expected)
  const passing = new PassingLines(sides.general)
  return toleranceUsedByLines(headed, actual, pair, pace, (most) => {
    if (headed.needsEveryLine(expected.cursor.number)) return most
    const before = expected.cursor.at
    const used = passing.skip(expected.cursor, actual.cursor, most, HEADING_LINES)
    pace.due(expected.cursor.at - before)
    return used
  })
}

/** `skip` moves both sources over lines that surely pass, and gives the new largest share. */
async function toleranceUsedByLines(
  nextExpected: LineSource,
  nextActual: LineSource,
  pair: Pair,
  pace: Pace,
  skip?: (most: number) => number,
): Promise<number> {
  let most = 0
  while (most <= 1) {
    if (skip) most = skip(most)
    const expected = nextExpected()
    const actual = nextActual()
    if (!expected || !actual) return expected || actual ? Number.POSITIVE_INFINITY : most
    if (!pair.isUnchanged(expected, actual)) most = Math.max(most, pair.load(expected, actual).used())
    if (pace.due(lengthOf(expected))) await pace.rest()
  }
  return most
}
