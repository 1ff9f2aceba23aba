import { largerPairsAt, standsAlone } from '../numbers/larger-numbers.js'
import { EXTREME, FRAGMENT, INTEGER, NON_FINITE, type NumberRow } from '../numbers/number-row.js'
import { allowedErrorOf, type Bound, boundOf, clampToVerdict } from './bound.js'
import {
  type Decimal,
  decimal,
  decimalProduct,
  decimalQuotient,
  decimalSum,
  magnitude,
  negated,
  timesPowerOfTen,
} from './decimal.js'
import { differenceTerms, exactValue, finerScale, ROUNDING, unitsApart } from './distance.js'

const NO_TOLERANCE = boundOf({})

/** The error that the oracle's number `index` may have. `peak` is the largest magnitude in its column. */
export function printedAllowedError(expected: NumberRow, index: number, bound: Bound, peak: number): number {
  const allowed = allowedErrorOf(expected.value(index), bound, peak)
  if (bound.lastDigit === 0 || expected.flags(index) & INTEGER) return allowed
  return Math.max(allowed, timesPowerOfTen(bound.lastDigit, expected.scale(index)))
}

/**
 * Whether a tolerance as wide as the distance between these two numbers would still not make them pass. This
 * is so for NaN, for exact integers, and for the pieces of a larger number that fails.
 */
export function mustBeEqual(expected: NumberRow, actual: NumberRow, index: number, bound: Bound): boolean {
  return (
    takesNoTolerance(expected, actual, index, bound) ||
    usedByLargerNumbers(expected, actual, index, bound) > 1
  )
}

function takesNoTolerance(expected: NumberRow, actual: NumberRow, index: number, bound: Bound): boolean {
  const e = expected.flags(index)
  const a = actual.flags(index)
  return ((e | a) & NON_FINITE) !== 0 || (e & a & (bound.exactIntegers ? FRAGMENT | INTEGER : FRAGMENT)) !== 0
}

/**
 * The error of number `index` divided by the error allowed. The result is approximate, but it is at most 1
 * exactly when the printed decimals meet the bound. Where the number may be a piece of a larger one, as in
 * 1,5, the piece and the larger number must both meet the bound.
 */
export function printedToleranceUsed(
  expected: NumberRow,
  actual: NumberRow,
  index: number,
  bound: Bound,
  peak: number,
): number {
  if (bound.ignored) return 0
  const own = usedByNumber(expected, actual, index, bound, peak)
  if (own > 1 || standsAlone(expected, index)) return own
  return Math.max(own, usedByLargerNumbers(expected, actual, index, bound))
}

function usedByLargerNumbers(expected: NumberRow, actual: NumberRow, index: number, bound: Bound): number {
  let largestUsed = 0
  for (const larger of largerPairsAt(expected, actual, index)) {
    if (larger === 'incalculable') return Number.POSITIVE_INFINITY
    largestUsed = Math.max(largestUsed, usedByNumber(larger[0], larger[1], 0, bound, larger[2]))
  }
  return largestUsed
}

function usedByNumber(
  expected: NumberRow,
  actual: NumberRow,
  index: number,
  bound: Bound,
  peak: number,
): number {
  if (takesNoTolerance(expected, actual, index, bound)) {
    return areEqual(expected, actual, index) ? 0 : Number.POSITIVE_INFINITY
  }
  const e = expected.value(index)
  const a = actual.value(index)
  const error = Math.abs(a - e)
  const extreme = (expected.flags(index) | actual.flags(index)) & EXTREME
  const rounding = 16 * ROUNDING * (Math.abs(a) + Math.abs(e))
  if (extreme || (bound.period > 0 && error + rounding > bound.period / 4)) {
    return usedExactly(expected, actual, index, bound, peak)
  }
  const allowed = printedAllowedError(expected, index, bound, peak)
  return Math.abs(error - allowed) > rounding + 16 * ROUNDING * allowed
    ? error / allowed
    : usedNearBound(expected, actual, index, bound, peak)
}

/** As `printedToleranceUsed`, with the sign of the output's number reversed. */
export function negatedToleranceUsed(
  expected: NumberRow,
  actual: NumberRow,
  index: number,
  bound: Bound,
  peak: number,
): number {
  actual.negate(index)
  const used = printedToleranceUsed(expected, actual, index, bound, peak)
  actual.negate(index)
  return used
}

function areEqual(expected: NumberRow, actual: NumberRow, index: number): boolean {
  const [e, a] = [expected.flags(index), actual.flags(index)]
  if ((e | a) & NON_FINITE) {
    return (e & a & NON_FINITE) !== 0 && Object.is(expected.value(index), actual.value(index))
  }
  return usedNearBound(expected, actual, index, NO_TOLERANCE, 0) === 0
}

/**
 * For an error so close to the bound that doubles cannot decide. The last digits usually can, and BigInt
 * decides the rest.
 */
function usedNearBound(
  expected: NumberRow,
  actual: NumberRow,
  index: number,
  bound: Bound,
  peak: number,
): number {
  const units = unitsApart(expected, actual, index)
  if (units === 0) return 0
  if (units !== undefined) {
    const scale = finerScale(expected, actual, index)
    const error = timesPowerOfTen(units, scale)
    const used = error / printedAllowedError(expected, index, bound, peak)
    if (Math.abs(used - 1) > 16 * ROUNDING) return used
    if (error === bound.tolerance && Math.abs(scale) <= 22) return 1
    const inLastDigit = scale === expected.scale(index) && !(expected.flags(index) & INTEGER)
    if (inLastDigit && units === bound.lastDigit) return 1
  }
  return usedExactly(expected, actual, index, bound, peak)
}

function usedExactly(
  expected: NumberRow,
  actual: NumberRow,
  index: number,
  bound: Bound,
  peak: number,
): number {
  const terms = differenceTerms(expected, actual, index, bound.period)
  const difference = decimalSum(terms)
  if (difference.coefficient === 0n) return 0
  const minusError = difference.coefficient > 0n ? terms.map(negated) : terms
  const integer = (expected.flags(index) & INTEGER) !== 0
  const allowances = exactAllowances(exactValue(expected, index), integer, bound, peak)
  const passes = allowances.some((allowance) => decimalSum([...allowance, ...minusError]).coefficient >= 0n)
  const usedOfEach = allowances.map((allowance) =>
    decimalQuotient(magnitude(difference), decimalSum(allowance)),
  )
  return clampToVerdict(passes, Math.min(...usedOfEach.filter((used) => !Number.isNaN(used))))
}

/** The error that each kind of tolerance allows, as terms to add. A number passes if it meets any one of them. */
function exactAllowances(expected: Decimal, integer: boolean, bound: Bound, peak: number): Decimal[][] {
  const times = (amount: number, unit: Decimal): Decimal => decimalProduct(decimal(String(amount)), unit)
  const allowances = [[decimal(String(bound.tolerance)), times(bound.relTolerance, magnitude(expected))]]
  if (bound.lastDigit > 0 && !integer)
    allowances.push([times(bound.lastDigit, decimal(`1e${expected.scale}`))])
  if (peak > 0) allowances.push([times(bound.peakTolerance, decimal(peak.toPrecision(15)))])
  return allowances
}
