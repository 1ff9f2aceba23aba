/** The rules that decide whether one value passes. */
interface ValueRules {
  readonly tolerance?: number
  readonly relTolerance?: number
  readonly lastDigit?: number
  readonly peakTolerance?: number
  readonly ulps?: number
  readonly period?: number
  readonly exactIntegers?: boolean
}

/** How far one value may move: its `ValueRules` with every default filled in. A period of 0 means none. */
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

/**
 * The error that `tolerance`, `rel-tolerance` and `peak-tolerance` allow a value. `peak` is the largest
 * magnitude in its variable.
 */
export function allowedErrorOf(expected: number, bound: Bound, peak: number): number {
  const allowed = bound.tolerance + bound.relTolerance * Math.abs(expected)
  return peak > 0 ? Math.max(allowed, bound.peakTolerance * peak) : allowed
}

/** Corrects a rounded `toleranceUsed`, so that it is at most 1 exactly when the exact verdict is a pass. */
export function clampToVerdict(passes: boolean, used: number): number {
  if (Number.isNaN(used)) return passes ? 0 : Number.POSITIVE_INFINITY
  return passes ? Math.min(used, 1) : Math.max(used, 1 + Number.EPSILON)
}
