import type { DiffMark } from '../comparison.js'
import type { LinePair } from '../lines/line-pair.js'

/** A line of the diff's excerpt has no room to show more values than this. */
const MOST_VALUES = 40
const LONGEST_VALUE = 80

/**
 * Says which numbers fail in two changed lines. Undefined if every number that looks different fails, since
 * the diff then shows that.
 */
export function diffMarkOf(pair: LinePair, removed: number): DiffMark | undefined {
  const { expected, actual, expectedLine: line } = pair
  if (expected.count === 0 || expected.count !== actual.count) return undefined
  const values: { expected: string; actual: string }[] = []
  let hasPassingChange = line.original !== undefined && line.reading !== 'json'
  for (let index = 0; index < expected.count; index++) {
    const sides = { expected: expected.written(index), actual: actual.written(index) }
    if (pair.toleranceUsedAt(index) <= 1) hasPassingChange ||= sides.expected !== sides.actual
    else if (values.push(sides) > MOST_VALUES || (sides.expected + sides.actual).length > 2 * LONGEST_VALUE) {
      return undefined
    }
  }
  return hasPassingChange ? { removed, values, ...(!pair.alike() && { text: true }) } : undefined
}
