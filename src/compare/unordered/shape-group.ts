import type { Items } from './items.js'

export const NO_PARTNER = -1

/** The coordinate of NaN and of huge numbers, which puts them near each other and far from all other numbers. */
const FAR = 1e300
const MOST_NEAREST_PAIRS = 250_000

/**
 * The items of both sides that differ only in their numbers, as points with one coordinate for each number.
 * Within a group, an item is an index into `members`, in which the oracle's items come first.
 */
export class ShapeGroup {
  readonly width: number
  private readonly partners: Int32Array
  private readonly usedByItem: Float64Array
  private readonly values: Float64Array
  /** For each of the oracle's numbers, its reach: a little more than the error that it is allowed. */
  private readonly reaches: Float64Array

  constructor(
    readonly members: readonly number[],
    readonly expectedCount: number,
    items: Items,
  ) {
    let width = 0
    items.forEachNumber(members[0] as number, () => width++)
    this.width = width
    this.partners = new Int32Array(members.length).fill(NO_PARTNER)
    this.usedByItem = new Float64Array(expectedCount)
    this.values = new Float64Array(members.length * width)
    this.reaches = new Float64Array(expectedCount * width)
    let cell = 0
    const take = (given: number, allowed: number): void => {
      const value = Number.isNaN(given) ? FAR : Math.max(-FAR, Math.min(FAR, given))
      // The allowed error of NaN or an infinity may itself be NaN.
      const reach = Number.isNaN(allowed) ? 0 : allowed + 1e-14 * (allowed + Math.abs(value)) + 1 / FAR
      if (cell < this.reaches.length) this.reaches[cell] = reach
      this.values[cell++] = value
    }
    for (const [item, member] of members.entries()) {
      cell = item * width
      items.forEachNumber(member, take)
    }
  }

  isExpected(item: number): boolean {
    return item < this.expectedCount
  }

  value(item: number, column: number): number {
    return this.values[item * this.width + column] as number
  }

  reach(item: number, column: number): number {
    return item < this.expectedCount ? (this.reaches[item * this.width + column] as number) : 0
  }

  /** A quick test that two items must pass to be equal. */
  withinReach(expected: number, actual: number): boolean {
    for (let column = 0; column < this.width; column++) {
      if (Math.abs(this.value(actual, column) - this.value(expected, column)) > this.reach(expected, column))
        return false
    }
    return true
  }

  /** Orders items by one column, and then by all in turn. */
  order(first: number): (a: number, b: number) => number {
    return (a, b) => {
      let difference = this.value(a, first) - this.value(b, first)
      for (let column = 0; difference === 0 && column < this.width; column++) {
        difference = this.value(a, column) - this.value(b, column)
      }
      return difference
    }
  }

  partner(item: number): number {
    return this.partners[item] as number
  }

  join(expected: number, actual: number, used: number): void {
    this.partners[expected] = actual
    this.partners[actual] = expected
    this.usedByItem[expected] = used
  }

  largestUsed(): number {
    return this.usedByItem.reduce((most, used) => Math.max(most, used), 0)
  }

  /** Pairs each item that has no equal partner with a similar unpaired item, for the diff. */
  pairLeftovers(): void {
    const [expected, actual]: [number[], number[]] = [[], []]
    for (let item = 0; item < this.partners.length; item++) {
      if (this.partner(item) === NO_PARTNER) (this.isExpected(item) ? expected : actual).push(item)
    }
    if (expected.length * actual.length <= MOST_NEAREST_PAIRS) this.pairNearestFirst(expected, actual)
    else this.pairInBestOrder(expected, actual)
  }

  private pairNearestFirst(expected: readonly number[], actual: readonly number[]): void {
    const candidates = expected.flatMap((e) => actual.map((a) => ({ e, a, apart: this.distance(e, a) })))
    for (const { e, a } of candidates.sort((one, other) => one.apart - other.apart)) {
      if (this.partner(e) === NO_PARTNER && this.partner(a) === NO_PARTNER)
        this.join(e, a, Number.POSITIVE_INFINITY)
    }
  }

  /** Pairs the items in file order or in sorted order, whichever gives the smaller distances. */
  private pairInBestOrder(expected: readonly number[], actual: readonly number[]): void {
    const total = (left: readonly number[], right: readonly number[]): number =>
      left.reduce((sum, e, at) => (at < right.length ? sum + this.distance(e, right[at] as number) : sum), 0)
    const sorted = [expected.toSorted(this.order(0)), actual.toSorted(this.order(0))] as const
    const [left, right] = total(expected, actual) < total(...sorted) ? [expected, actual] : sorted
    for (let at = 0; at < Math.min(left.length, right.length); at++) {
      this.join(left[at] as number, right[at] as number, Number.POSITIVE_INFINITY)
    }
  }

  private distance(expected: number, actual: number): number {
    let total = 0
    for (let column = 0; column < this.width; column++) {
      const [e, a] = [this.value(expected, column), this.value(actual, column)]
      if (Math.abs(a - e) > this.reach(expected, column))
        total += Math.abs(a - e) / (Math.abs(a) + Math.abs(e))
    }
    return total
  }
}
