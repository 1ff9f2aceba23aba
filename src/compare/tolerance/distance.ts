import { byteAt, isDigit, isSign, MINUS, POINT, SPACE, ZERO } from '../numbers/characters.js'
import { EXTREME, NEGATED, type NumberRow } from '../numbers/number-row.js'
import {
  type Decimal,
  decimal,
  decimalSum,
  magnitude,
  nearestMultiple,
  negated,
  timesPowerOfTen,
  toNumber,
} from './decimal.js'

/** An upper limit on the relative rounding error of a scanned value, and of a short calculation with it. */
export const ROUNDING = 2e-15

const MODULUS = 1e9

/**
 * abs(actual - expected) for two finite numbers, correct to about three digits or better. With a period, this
 * is the shorter way round the circle.
 */
export function distance(expected: NumberRow, actual: NumberRow, index: number, period: number = 0): number {
  const expectedValue = expected.value(index)
  const actualValue = actual.value(index)
  const rough = Math.abs(actualValue - expectedValue)
  const uncertainty = 1000 * ROUNDING * (Math.abs(actualValue) + Math.abs(expectedValue))
  if (period > 0 && !(rough + uncertainty < period / 4))
    return toNumber(exactDistance(expected, actual, index, period))
  const extreme = (expected.flags(index) | actual.flags(index)) & EXTREME
  if (!extreme && rough > uncertainty) return rough
  const units = unitsApart(expected, actual, index)
  if (units !== undefined) return timesPowerOfTen(units, finerScale(expected, actual, index))
  return toNumber(exactDistance(expected, actual, index))
}

export function exactDistance(
  expected: NumberRow,
  actual: NumberRow,
  index: number,
  period: number = 0,
): Decimal {
  return magnitude(decimalSum(differenceTerms(expected, actual, index, period)))
}

/**
 * Terms that add up to actual - expected. They are not added here, because `decimalSum` drops tiny terms that
 * may still decide a comparison with the tolerance.
 */
export function differenceTerms(
  expected: NumberRow,
  actual: NumberRow,
  index: number,
  period: number,
): Decimal[] {
  const terms = [exactValue(actual, index), negated(exactValue(expected, index))]
  return period > 0 ? [...terms, negated(nearestMultiple(terms, decimal(String(period))))] : terms
}

export function exactValue(row: NumberRow, index: number): Decimal {
  const written = decimal(row.written(index))
  return row.flags(index) & NEGATED ? negated(written) : written
}

export function finerScale(expected: NumberRow, actual: NumberRow, index: number): number {
  return Math.min(expected.scale(index), actual.scale(index))
}

/**
 * The exact distance between two close numbers, in units of the last digit of the more precise one. Undefined
 * if they are not close. Once doubles show that the distance is small, the last nine digits give it without
 * BigInt.
 */
export function unitsApart(expected: NumberRow, actual: NumberRow, index: number): number | undefined {
  if ((expected.flags(index) | actual.flags(index)) & EXTREME) return undefined
  const expectedValue = expected.value(index)
  const actualValue = actual.value(index)
  const scale = finerScale(expected, actual, index)
  const atMost =
    Math.abs(actualValue - expectedValue) + ROUNDING * (Math.abs(actualValue) + Math.abs(expectedValue))
  if (atMost > timesPowerOfTen(MODULUS / 4, scale)) return undefined
  const apart = Math.abs(lastDigits(actual, index, scale) - lastDigits(expected, index, scale)) % MODULUS
  return Math.min(apart, MODULUS - apart)
}

/** The number in units of 10^`scale`, modulo 1e9, with its sign. */
function lastDigits(row: NumberRow, index: number, scale: number): number {
  const { bytes } = row
  const from = row.from(index)
  const to = row.to(index)
  let first = isSign(byteAt(bytes, from)) ? from + 1 : from
  while (bytes[first] === SPACE) first++
  let end = first
  while (end < to && (isDigit(bytes[end] as number) || bytes[end] === POINT)) end++
  let total = 0
  let weight = timesPowerOfTen(1, row.scale(index) - scale)
  for (let at = end - 1; at >= first && weight < MODULUS; at--) {
    if (bytes[at] === POINT) continue
    total += ((bytes[at] as number) - ZERO) * weight
    weight *= 10
  }
  return (bytes[from] === MINUS) !== ((row.flags(index) & NEGATED) !== 0) ? -total : total
}
