import { fillValueHides } from '../audit/fill-values.js'
import { LARGEST_RELATIVE_NOISE, MOST_LAST_DIGITS } from '../statistics/failure-sizes.js'
import type { ValueStatistics } from '../statistics/value-statistics.js'
import type { VariableStatistics } from '../statistics/variable-statistics.js'
import type { AdvisedTolerances } from './widen-rules.js'

const LARGEST_PEAK_SHARE = 1e-6
/** The rounding error, as a fraction of a variable's peak, that doubles leave where a result should be zero. */
const RESIDUE = 1e-12
/**
 * An advised absolute tolerance is at most `share` of the oracle's largest value, and never above `most`.
 * Where all values are zero, it is at most `besideZeros`.
 */
const ABSOLUTE = { share: 1e-10, most: 1e-8, besideZeros: 1e-13 }
/**
 * A variable's peak must be at least this many times an absolute tolerance, or the tolerance would hide the
 * variable.
 */
const PEAK_MARGIN = 1e4

/**
 * For each tolerance, the largest amount that could be advised as covering noise. Empty if the failures are
 * not noise.
 */
export function widestRules(statistics: ValueStatistics): AdvisedTolerances {
  const failed = statistics.failedVariables
  const all = [...statistics.variables, statistics.others].filter(({ hasFractions }) => hasFractions)
  const largestPeak = largest(all, ({ peak }) => (isFillValue(peak) ? 0 : peak))
  if (failed.some((variable) => variable.sizes.hasExactFailure || isFlipped(variable))) return {}
  return {
    lastDigit: suitsLastDigit(failed, all) ? MOST_LAST_DIGITS : 0,
    relTolerance: LARGEST_RELATIVE_NOISE,
    peakTolerance: all.some(({ peak }) => isFillValue(peak)) ? 0 : widestPeakShare(failed),
    tolerance: widestAbsolute(all, largestPeak),
  }
}

/**
 * Whether a value has really flipped its sign. In noise around zero, a value is sometimes the oracle's
 * negative by chance.
 */
function isFlipped({ sizes, peak }: VariableStatistics): boolean {
  const crossingsPerFlip = sizes.largestFlipped < 0.05 * peak ? 2 : 10
  const mayBeChance = sizes.crossings > crossingsPerFlip * sizes.flips && sizes.largestFlipped < ABSOLUTE.most
  return !mayBeChance && sizes.largestFlipped > RESIDUE * (isFillValue(peak) ? 0 : peak)
}

export function largest(
  variables: readonly VariableStatistics[],
  of: (variable: VariableStatistics) => number,
): number {
  return variables.reduce((most, variable) => Math.max(most, of(variable) || 0), 0)
}

/**
 * Whether all values are printed with similar precision. For a short value such as 0.5, `last-digit` would be
 * far wider than the failures need.
 */
function suitsLastDigit(failed: readonly VariableStatistics[], all: readonly VariableStatistics[]): boolean {
  const unit = largest(failed, ({ sizes }) => sizes.unit)
  const share = largest(failed, ({ sizes, peak }) => sizes.unit / peak)
  const isPrintedAlike = ({ coarsestUnit, peak }: VariableStatistics): boolean =>
    coarsestUnit <= Math.max(100 * share * peak, unit)
  return share > 1e-11 && share <= 0.01 && all.every(isPrintedAlike)
}

/**
 * Small values that keep their sign may be real results, such as the tail of a decay, so they limit
 * `peak-tolerance`.
 */
function widestPeakShare(failed: readonly VariableStatistics[]): number {
  const steady = failed.filter(({ sizes }) => sizes.absoluteNearZero > 0 && sizes.crossings === 0)
  if (steady.some(({ sizes }) => sizes.relative > 0.01 && sizes.absoluteNearZero > ABSOLUTE.most)) return 0
  return steady.every(({ hasBothSigns }) => hasBothSigns) ? LARGEST_PEAK_SHARE : RESIDUE
}

/**
 * Whether a peak is a fill value for missing data. Compared with such a peak, any change would look like
 * noise.
 */
function isFillValue(peak: number): boolean {
  return peak >= 1e20 || fillValueHides(peak, 1, 1)
}

/**
 * The widest absolute tolerance. It may hide variables that scatter around zero, but not those that are small
 * because of their unit.
 */
function widestAbsolute(all: readonly VariableStatistics[], largestPeak: number): number {
  const hasResults = ({ sizes, failures, hasBothSigns, peak }: VariableStatistics): boolean =>
    peak > 0 && !(failures > 0 ? sizes.crossings > 0 : hasBothSigns)
  const most = largestPeak > 0 ? Math.min(ABSOLUTE.most, ABSOLUTE.share * largestPeak) : ABSOLUTE.besideZeros
  return all.filter(hasResults).reduce((least, { peak }) => Math.min(least, peak / PEAK_MARGIN), most)
}
