import { type Line, lengthOf } from '../lines/line.js'
import { type Pair, scan } from '../lines/pair.js'
import { allowedError } from '../numbers/bound.js'
import { Row } from '../numbers/row.js'
import type { Pace } from '../pace.js'

export const NONE = -1

/** Stands for NaN and for what is too large to place. Such numbers only meet one another's reach. */
const FAR = 1e300
const MOST_NEAREST_PAIRS = 250_000

interface Couple {
  readonly e: number
  readonly a: number
  readonly apart: number
}

/**
 * Lines of both sides that are alike, as points with one coordinate for each number.
 * An item is an index into `lines`, where the oracle's come first.
 */
export class Group {
  readonly partners: Int32Array
  private readonly strains: Float64Array
  private readonly values: Float64Array
  /** For the oracle's numbers, a little more than the error that each allows. */
  private readonly reaches: Float64Array

  private constructor(
    readonly lines: readonly Line[],
    readonly expectedCount: number,
    readonly width: number,
  ) {
    this.partners = new Int32Array(lines.length).fill(NONE)
    this.strains = new Float64Array(expectedCount)
    this.values = new Float64Array(lines.length * width)
    this.reaches = new Float64Array(expectedCount * width)
  }

  static async of(
    expected: readonly Line[],
    actual: readonly Line[],
    pair: Pair,
    pace: Pace,
  ): Promise<Group> {
    const row = new Row()
    const group = new Group(expected.concat(actual), expected.length, scan(expected[0] as Line, row).count)
    for (const [item, line] of group.lines.entries()) {
      scan(line, row)
      for (let column = 0; column < row.count; column++) {
        const value = Number.isNaN(row.value(column)) ? FAR : Math.max(-FAR, Math.min(FAR, row.value(column)))
        group.values[item * group.width + column] = value
        if (item >= expected.length) continue
        const bound = line.bounds?.[column] ?? pair.general
        const allowed = Number.isFinite(row.value(column))
          ? allowedError(row, column, bound, line.peaks?.[column] ?? 0)
          : bound.relTolerance * FAR
        const reach = bound.ignored
          ? Number.POSITIVE_INFINITY
          : allowed + 1e-14 * (allowed + Math.abs(value)) + 1 / FAR
        group.reaches[item * group.width + column] = reach
      }
      if (pace.due(lengthOf(line))) await pace.rest()
    }
    return group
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

  /** A quick test that two lines must pass to be equal. */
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

  join(expected: number, actual: number, strain: number): void {
    this.partners[expected] = actual
    this.partners[actual] = expected
    this.strains[expected] = strain
  }

  largestStrain(): number {
    return this.strains.reduce((most, strain) => Math.max(most, strain), 0)
  }

  /** Gives each line with no equal partner a near one among the other such lines. */
  pairLeftovers(): void {
    const left = [...this.partners.keys()].filter((item) => this.partner(item) === NONE)
    const expected = left.filter((item) => this.isExpected(item))
    const actual = left.filter((item) => !this.isExpected(item))
    const few = expected.length * actual.length <= MOST_NEAREST_PAIRS
    for (const { e, a } of few ? this.nearestFirst(expected, actual) : this.inBestOrder(expected, actual)) {
      if (this.partner(e) === NONE && this.partner(a) === NONE) this.join(e, a, Number.POSITIVE_INFINITY)
    }
  }

  private nearestFirst(expected: readonly number[], actual: readonly number[]): Couple[] {
    return expected
      .flatMap((e) => actual.map((a) => this.couple(e, a)))
      .sort((one, other) => one.apart - other.apart)
  }

  /** As written or sorted, whichever brings the lines closer. */
  private inBestOrder(expected: readonly number[], actual: readonly number[]): Couple[] {
    const zipped = (left: readonly number[], right: readonly number[]): Couple[] =>
      left.slice(0, right.length).map((e, at) => this.couple(e, right[at] as number))
    const total = (couples: readonly Couple[]): number => couples.reduce((sum, { apart }) => sum + apart, 0)
    const written = zipped(expected, actual)
    const sorted = zipped(expected.toSorted(this.order(0)), actual.toSorted(this.order(0)))
    return total(written) < total(sorted) ? written : sorted
  }

  /** For each line of the oracle, the index of its partner among the output's lines. */
  partnersOfExpected(): Int32Array {
    return this.partners
      .slice(0, this.expectedCount)
      .map((item) => (item === NONE ? NONE : item - this.expectedCount))
  }

  private couple(expected: number, actual: number): Couple {
    let total = 0
    for (let column = 0; column < this.width; column++) {
      const [e, a] = [this.value(expected, column), this.value(actual, column)]
      if (Math.abs(a - e) > this.reach(expected, column))
        total += Math.abs(a - e) / (Math.abs(a) + Math.abs(e))
    }
    return { e: expected, a: actual, apart: total }
  }
}
