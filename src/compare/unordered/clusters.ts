import type { Group } from './group.js'

/** Splitting by more columns than this rarely separates anything. */
const MOST_COLUMNS = 32

/** Splits a group, column by column, wherever no line of the oracle can reach across. */
export function* clustersOf(group: Group): Generator<number[]> {
  const pending = [{ items: [...group.members.keys()], column: 0 }]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { items, column } = next
    if (items.length <= 2 || column === Math.min(group.width, MOST_COLUMNS)) yield items
    else for (const part of splitBy(group, items, column)) pending.push({ items: part, column: column + 1 })
  }
}

function splitBy(group: Group, items: number[], column: number): number[][] {
  const low = (item: number): number => group.value(item, column) - group.reach(item, column)
  const parts: number[][] = []
  let high = Number.NEGATIVE_INFINITY
  for (const item of items.sort((a, b) => low(a) - low(b) || 0)) {
    const last = parts.at(-1)
    if (last && low(item) <= high) last.push(item)
    else parts.push([item])
    high = Math.max(high, group.value(item, column) + group.reach(item, column))
  }
  return parts
}
