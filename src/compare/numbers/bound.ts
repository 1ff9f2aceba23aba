import type { Tolerances } from '../rules.js'
import { type Decimal, decimal, magnitude, negated, product, quotient, scaled, sum } from './decimal.js'
import { exactDistance, finerScale, ROUNDING, unitsApart } from './distance.js'
import { EXTREME, FRAGMENT, INTEGER, NON_FINITE, type Row } from './row.js'

/** Tolerances with every default filled in. */
export interface Bound {
  readonly tolerance: number
  readonly relTolerance: number
  readonly lastDigit: number
  readonly peakTolerance: number
  /** Two numbers that share one of these flags must be equal. */
  readonly exactFlags: number
  readonly ignored: boolean
}

export function boundOf(rules: Tolerances | 'ignore'): Bound {
  const given = rules === 'ignore' ? {} : rules
  return {
    tolerance: given.tolerance ?? 0,
    relTolerance: given.relTolerance ?? 0,
    lastDigit: given.lastDigit ?? 0,
    peakTolerance: given.peakTolerance ?? 0,
    exactFlags: given.exactIntegers ? FRAGMENT | INTEGER : FRAGMENT,
    ignored: rules === 'ignore',
  }
}

const NO_TOLERANCE = boundOf({})
const JUST_OVER = 1 + Number.EPSILON

/** The error that the oracle's number `index` may have. `peak` is the largest magnitude in its column. */
export function allowedError(expected: Row, index: number, bound: Bound, peak: number): number {
  let allowed = bound.tolerance + bound.relTolerance * Math.abs(expected.value(index))
  if (bound.lastDigit > 0 && !(expected.flags(index) & INTEGER)) {
    allowed = Math.max(allowed, scaled(bound.lastDigit, expected.scale(index)))
  }
  return peak > 0 ? Math.max(allowed, bound.peakTolerance * peak) : allowed
}

/** Whether no tolerance can make these two numbers pass, once they differ. */
export function mustBeEqual(expected: Row, actual: Row, index: number, bound: Bound): boolean {
  const e = expected.flags(index)
  const a = actual.flags(index)
  return (((e | a) & NON_FINITE) | (e & a & bound.exactFlags)) !== 0
}

/**
 * The error of number `index` as a share of what is allowed.
 * The share is approximate, but it is at most 1 exactly when the printed decimals meet the bound.
 */
export function strain(expected: Row, actual: Row, index: number, bound: Bound, peak: number): number {
  if (bound.ignored) return 0
  const eFlags = expected.flags(index)
  const aFlags = actual.flags(index)
  if (((eFlags | aFlags) & (NON_FINITE | EXTREME)) | (eFlags & aFlags & bound.exactFlags)) {
    return unusualStrain(expected, actual, index, bound, peak)
  }
  const e = expected.value(index)
  const a = actual.value(index)
  const error = Math.abs(a - e)
  const allowed = allowedError(expected, index, bound, peak)
  const doubt = 16 * ROUNDING * (Math.abs(a) + Math.abs(e) + allowed)
  return Math.abs(error - allowed) > doubt
    ? error / allowed
    : closeStrain(expected, actual, index, bound, peak)
}

function unusualStrain(expected: Row, actual: Row, index: number, bound: Bound, peak: number): number {
  const [e, a] = [expected.flags(index), actual.flags(index)]
  if ((e | a) & NON_FINITE) {
    const same = e === a && Object.is(expected.value(index), actual.value(index))
    return same ? 0 : Number.POSITIVE_INFINITY
  }
  return closeStrain(expected, actual, index, e & a & bound.exactFlags ? NO_TOLERANCE : bound, peak)
}

function closeStrain(expected: Row, actual: Row, index: number, bound: Bound, peak: number): number {
  const units = unitsApart(expected, actual, index)
  if (units === 0) return 0
  if (units !== undefined) {
    const scale = finerScale(expected, actual, index)
    const error = scaled(units, scale)
    const share = error / allowedError(expected, index, bound, peak)
    if (Math.abs(share - 1) > 16 * ROUNDING) return share
    if (error === bound.tolerance && Math.abs(scale) <= 22) return 1
    const inLastDigit = scale === expected.scale(index) && !(expected.flags(index) & INTEGER)
    if (inLastDigit && units === bound.lastDigit) return 1
  }
  return exactStrain(expected, actual, index, bound, peak)
}

function exactStrain(expected: Row, actual: Row, index: number, bound: Bound, peak: number): number {
  const error = exactDistance(expected, actual, index)
  if (error.coefficient === 0n) return 0
  const e = decimal(expected.written(index))
  const a = decimal(actual.written(index))
  // The terms stay apart, as a sum of very unlike sizes is only exact in its sign.
  const minusError = sum([a, negated(e)]).coefficient > 0n ? [e, negated(a)] : [a, negated(e)]
  const allowances = exactAllowances(e, (expected.flags(index) & INTEGER) !== 0, bound, peak)
  const passes = allowances.some((terms) => sum([...terms, ...minusError]).coefficient >= 0n)
  const shares = allowances.map((terms) => quotient(error, sum(terms)))
  const share = Math.min(...shares.map((value) => (Number.isNaN(value) ? Number.POSITIVE_INFINITY : value)))
  return passes ? Math.min(share, 1) : Math.max(share, JUST_OVER)
}

function exactAllowances(expected: Decimal, integer: boolean, bound: Bound, peak: number): Decimal[][] {
  const times = (amount: number, unit: Decimal): Decimal => product(decimal(String(amount)), unit)
  const allowances = [[decimal(String(bound.tolerance)), times(bound.relTolerance, magnitude(expected))]]
  if (bound.lastDigit > 0 && !integer)
    allowances.push([times(bound.lastDigit, decimal(`1e${expected.scale}`))])
  if (peak > 0) allowances.push([times(bound.peakTolerance, decimal(peak.toPrecision(15)))])
  return allowances
}
