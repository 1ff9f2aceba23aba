import { byteAt, isDigit, isSign, MINUS, POINT, ZERO } from './characters.js'
import { type Decimal, decimal, magnitude, negated, scaled, sum, toNumber } from './decimal.js'
import { EXTREME, type Row } from './row.js'

/** A scanned value, and what is computed from it, is off by less than this share of its size. */
export const ROUNDING = 2e-15

const MODULUS = 1e9

/** abs(actual - expected) for two finite numbers, to about three digits or better. */
export function distance(expected: Row, actual: Row, index: number): number {
  const e = expected.value(index)
  const a = actual.value(index)
  const rough = Math.abs(a - e)
  const extreme = (expected.flags(index) | actual.flags(index)) & EXTREME
  if (!extreme && rough > 1000 * ROUNDING * (Math.abs(a) + Math.abs(e))) return rough
  const units = unitsApart(expected, actual, index)
  if (units !== undefined) return scaled(units, finerScale(expected, actual, index))
  return toNumber(exactDistance(expected, actual, index))
}

export function exactDistance(expected: Row, actual: Row, index: number): Decimal {
  return magnitude(sum([decimal(actual.written(index)), negated(decimal(expected.written(index)))]))
}

export function finerScale(expected: Row, actual: Row, index: number): number {
  return Math.min(expected.scale(index), actual.scale(index))
}

/**
 * The exact distance between two close numbers, in units of the finer one's last digit.
 * Doubles show that it is small, and the last nine digits then tell it, with no need for BigInt.
 */
export function unitsApart(expected: Row, actual: Row, index: number): number | undefined {
  if ((expected.flags(index) | actual.flags(index)) & EXTREME) return undefined
  const e = expected.value(index)
  const a = actual.value(index)
  const scale = finerScale(expected, actual, index)
  const atMost = Math.abs(a - e) + ROUNDING * (Math.abs(a) + Math.abs(e))
  if (atMost > scaled(MODULUS / 4, scale)) return undefined
  const apart = Math.abs(lastDigits(actual, index, scale) - lastDigits(expected, index, scale)) % MODULUS
  return Math.min(apart, MODULUS - apart)
}

/** The number in units of 10^`scale`, modulo 1e9, with its sign. */
function lastDigits(row: Row, index: number, scale: number): number {
  const { bytes } = row
  const from = row.from(index)
  const to = row.to(index)
  const first = isSign(byteAt(bytes, from)) ? from + 1 : from
  let end = first
  while (end < to && (isDigit(bytes[end] as number) || bytes[end] === POINT)) end++
  let total = 0
  let weight = scaled(1, row.scale(index) - scale)
  for (let at = end - 1; at >= first && weight < MODULUS; at--) {
    if (bytes[at] === POINT) continue
    total += ((bytes[at] as number) - ZERO) * weight
    weight *= 10
  }
  return bytes[from] === MINUS ? -total : total
}
