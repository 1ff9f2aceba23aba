/** The rules that decide on one value. */
interface ValueRules {
  readonly tolerance?: number
  readonly relTolerance?: number
  readonly lastDigit?: number
  readonly peakTolerance?: number
  readonly ulps?: number
  readonly period?: number
  readonly exactIntegers?: boolean
}

/** Those rules with every default filled in. A period of 0 means none. */
export interface Bound extends Required<ValueRules> {
  readonly ignored: boolean
}

export function boundOf(rules: ValueRules | 'ignore'): Bound {
  const given = rules === 'ignore' ? {} : rules
  return {
    tolerance: given.tolerance ?? 0,
    relTolerance: given.relTolerance ?? 0,
    lastDigit: given.lastDigit ?? 0,
    peakTolerance: given.peakTolerance ?? 0,
    ulps: given.ulps ?? 0,
    period: given.period ?? 0,
    exactIntegers: given.exactIntegers ?? false,
    ignored: rules === 'ignore',
  }
}

/** The error that a value may have by its size alone. `peak` is the largest magnitude in its variable. */
export function allowedErrorOf(expected: number, bound: Bound, peak: number): number {
  const allowed = bound.tolerance + bound.relTolerance * Math.abs(expected)
  return peak > 0 ? Math.max(allowed, bound.peakTolerance * peak) : allowed
}

/** Keeps an approximate share of the tolerance on the side of 1 where the exact verdict puts it. */
export function clampToVerdict(passes: boolean, share: number): number {
  if (Number.isNaN(share)) return passes ? 0 : Number.POSITIVE_INFINITY
  return passes ? Math.min(share, 1) : Math.max(share, 1 + Number.EPSILON)
}
