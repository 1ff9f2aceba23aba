import type { Pausing } from '../pauser.js'
import type { Items } from './items.js'
import { NO_PARTNER, type ShapeGroup } from './shape-group.js'

const COST_OF_COMPARING = 30
const WORK_PER_PAUSE = 500_000

/**
 * Pairs as many items of a cluster as possible. Being within tolerance is not transitive, so pairing in
 * sorted order is only a first guess. An item that is left over may then take another's partner, if that
 * other item can find a new one.
 */
export class Matcher {
  /** Whether a search ran out of budget where a matching may exist. */
  gaveUp: boolean = false
  private work: number = 0

  constructor(
    private readonly items: Items,
    private budget: number,
  ) {}

  /** Returns false if an item of the cluster is certain to stay without a partner. */
  *match(group: ShapeGroup, cluster: readonly number[]): Pausing<boolean> {
    const column = cluster.length > 2 ? widestColumn(group, cluster) : 0
    const sorted = cluster.toSorted(group.order(column))
    const expected = sorted.filter((item) => group.isExpected(item))
    const actual = sorted.filter((item) => !group.isExpected(item))
    let possible = expected.length === actual.length
    for (const [at, item] of expected.slice(0, actual.length).entries()) {
      const used = this.toleranceUsed(group, item, actual[at] as number)
      if (used <= 1) group.join(item, actual[at] as number, used)
      this.budget += 2 * COST_OF_COMPARING
    }
    // The items that a failed search visited lead to no unpaired item, so later searches skip them.
    const seen = new Map<number, { from: number; toleranceUsed: number }>()
    for (const item of expected.filter((some) => group.partner(some) === NO_PARTNER)) {
      const before = this.budget
      const found = this.search(group, item, actual, column, seen)
      if (!found && this.budget <= 0) {
        this.gaveUp ||= possible
        return possible
      }
      possible &&= found
      if (this.isTimeToPause(before - this.budget)) yield
    }
    if (this.isTimeToPause(2 * COST_OF_COMPARING * cluster.length)) yield
    return possible
  }

  private isTimeToPause(work: number): boolean {
    this.work += work
    if (this.work < WORK_PER_PAUSE) return false
    this.work = 0
    return true
  }

  /**
   * Searches breadth first for a chain of partner exchanges that ends at an unpaired item of the output, and
   * applies it.
   */
  private search(
    group: ShapeGroup,
    start: number,
    actual: readonly number[],
    column: number,
    seen: Map<number, { from: number; toleranceUsed: number }>,
  ): boolean {
    const queue = [start]
    const reached: number[] = []
    for (const item of queue) {
      const centre = group.value(item, column)
      const reach = group.reach(item, column)
      for (let at = firstFrom(group, actual, column, centre - reach); at < actual.length; at++) {
        const other = actual[at] as number
        if (group.value(other, column) > centre + reach) break
        if (--this.budget <= 0) return false
        const used =
          group.withinReach(item, other) && !seen.has(other) ? this.toleranceUsed(group, item, other) : 2
        if (used > 1) continue
        seen.set(other, { from: item, toleranceUsed: used })
        reached.push(other)
        if (group.partner(other) !== NO_PARTNER) queue.push(group.partner(other))
        else {
          shiftAlong(group, other, seen)
          for (const visited of reached) seen.delete(visited)
          return true
        }
      }
    }
    return false
  }

  private toleranceUsed(group: ShapeGroup, expected: number, actual: number): number {
    this.budget -= COST_OF_COMPARING
    return this.items.toleranceUsed(group.members[expected] as number, group.members[actual] as number)
  }
}

function shiftAlong(
  group: ShapeGroup,
  free: number,
  seen: ReadonlyMap<number, { from: number; toleranceUsed: number }>,
): void {
  for (let item = free, move = seen.get(item); move; move = seen.get(item)) {
    const released = group.partner(move.from)
    group.join(move.from, item, move.toleranceUsed)
    item = released
  }
}

/** The column whose values are spread most widely, relative to their tolerances. */
function widestColumn(group: ShapeGroup, cluster: readonly number[]): number {
  let best = { column: 0, score: -1 }
  for (let column = 0; column < group.width; column++) {
    let [low, high, reach] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0]
    for (const item of cluster) {
      low = Math.min(low, group.value(item, column))
      high = Math.max(high, group.value(item, column))
      reach += group.reach(item, column)
    }
    const score = (high - low) / reach
    if (score > best.score) best = { column, score }
  }
  return best.column
}

function firstFrom(group: ShapeGroup, sorted: readonly number[], column: number, least: number): number {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (group.value(sorted[middle] as number, column) < least) low = middle + 1
    else high = middle
  }
  return low
}
