import type { ShapeGroup } from './shape-group.js'

/** Splitting by more columns than this rarely separates anything. */
const MOST_COLUMNS = 32

/**
 * Splits a group into clusters that can be matched separately. It cuts, one column at a time, at each gap
 * that no tolerance spans.
 */
export function clustersOf(group: ShapeGroup): Generator<number[]> {
  return clustersWithin(group, [...group.members.keys()], 0)
}

function* clustersWithin(group: ShapeGroup, items: number[], column: number): Generator<number[]> {
  if (items.length <= 2 || column === Math.min(group.width, MOST_COLUMNS)) yield items
  else for (const part of splitBy(group, items, column)) yield* clustersWithin(group, part, column + 1)
}

/** Yields one part at a time, because millions of small lists would take much memory. */
function* splitBy(group: ShapeGroup, items: number[], column: number): Generator<number[]> {
  const low = (item: number): number => group.value(item, column) - group.reach(item, column)
  let start = 0
  let high = Number.NEGATIVE_INFINITY
  items.sort((a, b) => low(a) - low(b) || 0)
  for (let at = 0; at < items.length; at++) {
    const item = items[at] as number
    if (at > start && !(low(item) <= high)) {
      yield items.slice(start, at)
      start = at
    }
    high = Math.max(high, group.value(item, column) + group.reach(item, column))
  }
  yield start === 0 ? items : items.slice(start)
}
