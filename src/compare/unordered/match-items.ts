import { grouped } from '../../base/display.js'
import { UsageError } from '../../base/usage-error.js'
import { LIMITS } from '../limits.js'
import type { Pausing } from '../pauser.js'
import { clustersOf } from './clusters.js'
import type { Items } from './items.js'
import { Matcher } from './matcher.js'
import { NO_PARTNER, ShapeGroup } from './shape-group.js'

export interface ItemMatching {
  /** The largest fraction of its tolerance that a number uses. Infinite if an item has no equal partner. */
  readonly toleranceUsed: number
  /**
   * For each item of the oracle, the index of its partner in the output: an equal item, or else a similar
   * one, or else NO_PARTNER.
   */
  readonly partners: Int32Array
}

/** How many items the searches may look at in total, which takes a few seconds. */
const BUDGET = 200_000_000
const ITEMS_PER_PAUSE = 4096
/**
 * A sort key is part of the shape's hash times ITEM_RANGE, plus the item. `LIMITS.unorderedLines` keeps every
 * item below ITEM_RANGE.
 */
const ITEM_RANGE = 2 ** 23
const SHAPE_RANGE = 2 ** 29

export function checkUnorderedCount(count: number, noun: string): void {
  if (count <= LIMITS.unorderedLines) return
  throw new UsageError(
    `"unordered" holds both sides in memory and takes up to ${grouped(LIMITS.unorderedLines)} ${noun}. Use "filter: sort" instead.`,
  )
}

/** Gives as many items as possible a partner that is equal under the rules. */
export function* matchItems(items: Items, budget: number = BUDGET): Pausing<ItemMatching> {
  const { expectedCount, actualCount } = items
  const partners = new Int32Array(expectedCount).fill(NO_PARTNER)
  const matcher = new Matcher(items, budget)
  const shapes = new Float64Array(expectedCount + actualCount)
  for (let item = 0; item < shapes.length; item++) {
    shapes[item] = items.shapeOf(item)
    if (item % ITEMS_PER_PAUSE === ITEMS_PER_PAUSE - 1) yield
  }
  let used = expectedCount === actualCount ? 0 : Number.POSITIVE_INFINITY
  let groups = 0
  for (const members of byShape(shapes)) {
    used = Math.max(used, yield* matchGroup(members, items, matcher, partners))
    if (++groups % ITEMS_PER_PAUSE === 0) yield
  }
  if (matcher.gaveUp && used <= 1) {
    throw new UsageError(
      '"unordered" gave up: too many lines are within tolerance of one another to pair them all. Tighten the tolerance, or use "filter: sort".',
    )
  }
  return { toleranceUsed: used, partners }
}

/**
 * Yields the items of each shape, in ascending order. Sorting numeric keys takes far less memory than a map
 * of lists would.
 */
function* byShape(shapes: Float64Array): Generator<number[]> {
  const keys = shapes.map((shape, item) => (shape % SHAPE_RANGE) * ITEM_RANGE + item).sort()
  for (let start = 0, end = 0; start < keys.length; start = end) {
    const limit = (Math.floor((keys[start] as number) / ITEM_RANGE) + 1) * ITEM_RANGE
    let rest: number[] = []
    while (end < keys.length && (keys[end] as number) < limit) rest.push((keys[end++] as number) % ITEM_RANGE)
    while (rest.length > 0) {
      const shape = shapes[rest[0] as number]
      const others = rest.filter((item) => shapes[item] !== shape)
      yield others.length === 0 ? rest : rest.filter((item) => shapes[item] === shape)
      rest = others
    }
  }
}

/** Pairs the items of one shape. An item with no equal partner gets a similar one, for the explanation. */
function* matchGroup(
  members: number[],
  items: Items,
  matcher: Matcher,
  partners: Int32Array,
): Pausing<number> {
  const split = members.findIndex((item) => item >= items.expectedCount)
  if (split <= 0) return Number.POSITIVE_INFINITY
  const uneven = split * 2 === members.length ? 0 : Number.POSITIVE_INFINITY
  const pairs = Math.min(split, members.length - split)
  const usedInOrder = (at: number): number =>
    items.toleranceUsed(members[at] as number, members[split + at] as number)
  let unchanged = 0
  while (members.length > 2 && unchanged < pairs && usedInOrder(unchanged) === 0) unchanged++
  if (members.length === 2 || unchanged === pairs) {
    for (let at = 0; at < pairs; at++) {
      partners[members[at] as number] = (members[split + at] as number) - items.expectedCount
    }
    return members.length === 2 ? usedInOrder(0) : uneven
  }
  const group = new ShapeGroup(members, split, items)
  let isPossible = uneven === 0
  for (const cluster of clustersOf(group)) isPossible = (yield* matcher.match(group, cluster)) && isPossible
  const used = isPossible ? group.largestUsed() : Number.POSITIVE_INFINITY
  group.pairLeftovers()
  for (let at = 0; at < split; at++) {
    const partner = members[group.partner(at)]
    if (partner !== undefined) partners[members[at] as number] = partner - items.expectedCount
  }
  return used
}
