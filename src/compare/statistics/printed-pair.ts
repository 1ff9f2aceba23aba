import { shorten } from '../../base/display.js'
import type { Difference } from '../comparison.js'
import { INTEGER, NON_FINITE, NumberRow } from '../numbers/number-row.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import type { Bound } from '../tolerance/bound.js'
import { decimalQuotient, magnitude, timesPowerOfTen, toNumber } from '../tolerance/decimal.js'
import { distance, exactDistance, exactValue, unitsApart } from '../tolerance/distance.js'
import { mustBeEqual, printedAllowedError, printedToleranceUsed } from '../tolerance/printed.js'
import type { ValuePair } from './value-pair.js'

const WIDTH = 80

/** Two numbers that were read from text. */
export class PrintedPair implements ValuePair {
  expected: number = 0
  actual: number = 0
  toleranceUsed: number = 0
  position: number = 0
  index: number = 0
  private expectedRow: NumberRow = new NumberRow()
  private actualRow: NumberRow = this.expectedRow
  private peak: number = 0

  constructor(
    public bound: ScopedBound,
    readonly locate: () => () => Difference,
  ) {}

  /** Where the bound is `negated`, the output's number must have been negated in its row. */
  load(expected: NumberRow, actual: NumberRow, index: number, bound: ScopedBound, peak: number): this {
    this.expectedRow = expected
    this.actualRow = actual
    this.index = index
    this.bound = bound
    this.peak = peak
    this.expected = expected.value(index)
    this.actual = actual.value(index)
    this.toleranceUsed = printedToleranceUsed(expected, actual, index, bound, peak)
    return this
  }

  error(): number {
    const { expectedRow, actualRow, index } = this
    return (expectedRow.flags(index) | actualRow.flags(index)) & NON_FINITE
      ? Number.POSITIVE_INFINITY
      : distance(expectedRow, actualRow, index, this.bound.period)
  }

  allowed(): number {
    return printedAllowedError(this.expectedRow, this.index, this.bound, this.peak)
  }

  mustBeEqual(): boolean {
    return mustBeEqual(this.expectedRow, this.actualRow, this.index, this.bound)
  }

  areIntegers(): boolean {
    return (this.expectedRow.flags(this.index) & this.actualRow.flags(this.index) & INTEGER) !== 0
  }

  lastDigit(side: 'expected' | 'actual'): number {
    const row = side === 'expected' ? this.expectedRow : this.actualRow
    return row.flags(this.index) & (INTEGER | NON_FINITE) ? 0 : timesPowerOfTen(1, row.scale(this.index))
  }

  toleranceUsedUnder(bound: Bound): number {
    return printedToleranceUsed(this.expectedRow, this.actualRow, this.index, bound, 0)
  }

  isCheapToCompare(): boolean {
    return unitsApart(this.expectedRow, this.actualRow, this.index) !== undefined
  }
}

/** The difference between two numbers as they are printed, with exact errors. */
export function printedDifference(
  expected: NumberRow,
  actual: NumberRow,
  index: number,
  bound: ScopedBound,
): Difference {
  const written = (row: NumberRow): string =>
    shorten(row.bytes.toString('utf8', row.from(index), row.to(index)), WIDTH)
  const sides = { expected: written(expected), actual: written(actual) }
  if ((expected.flags(index) | actual.flags(index)) & NON_FINITE) return sides
  if (bound.negated) actual.negate(index)
  const error = exactDistance(expected, actual, index, bound.period)
  if (bound.negated) actual.negate(index)
  return {
    ...sides,
    ...errorsOf(toNumber(error), decimalQuotient(error, magnitude(exactValue(expected, index)))),
  }
}

export function errorsOf(absoluteError: number, relativeError: number): Difference {
  const fits = (amount: number): boolean => amount > 0 && Number.isFinite(amount)
  return {
    ...(fits(absoluteError) && { absoluteError }),
    ...(fits(relativeError) && { relativeError: Number(relativeError.toPrecision(12)) }),
  }
}
