import { LARGEST_RELATIVE_NOISE, type Movement, type NumberColumn } from '../../../compare/index.js'
import { LARGEST_RESIDUE, MOST_RESIDUE, MOST_SPREADS, NAMES_RESIDUE } from './limits.js'
import { maxOf } from './noise.js'

/** Relative noise up to this size is covered by a relative tolerance, even near zero. */
const ROUNDING = 1e-12
/** In a column with this many noisy numbers, the runs may agree on another noisy number by chance. */
const MANY_NOISY_NUMBERS = 10
/** A changed last digit counts as rounding only if the line has a number of at least this many units of that digit. */
const LEAST_UNITS = 1000
/** Beyond this many units, the last digit shows the noise of the arithmetic, which other runs will exceed. */
const MOST_UNITS = 1e10

type NoiseKind = 'last-digit' | 'residue' | 'relative' | undefined

export function noiseKindOf(movement: Movement, peak: number): NoiseKind {
  if (movement.isBeyondTolerance) return undefined
  if (flipsLastDigit(movement)) return 'last-digit'
  if (isResidue(movement, peak)) return 'residue'
  return movement.spread / smallestOf(movement) <= LARGEST_RELATIVE_NOISE ? 'relative' : undefined
}

export function flipsLastDigit({ spread, unit, column, high, isBeyondTolerance }: Movement): boolean {
  const isFixedPoint = /^[-+]?\d*\.\d+$/.test(high.text)
  const alike = column.siblings.filter(({ decimals }) => decimals === column.decimals)
  const units = (isFixedPoint ? maxOf(alike, ({ peak }) => peak) : Math.abs(high.value)) / unit
  return !isBeyondTolerance && spread < 1.5 * unit && units >= LEAST_UNITS && units <= MOST_UNITS
}

export function smallestOf({ low, high }: Movement): number {
  return low.value * high.value < 0 ? 0 : Math.min(Math.abs(low.value), Math.abs(high.value))
}

/**
 * Whether a number is what rounding leaves when large numbers cancel. Being tiny is not enough, because a
 * cross-section of 1e-20 that doubles is unstable.
 */
export function isResidue(movement: Movement, peak: number): boolean {
  const { column, spread } = movement
  const size = smallestOf(movement)
  if (spread <= ROUNDING * size) return false
  const crossesZero = size === 0 || (column.hasPositive && column.hasNegative)
  if (crossesZero && spread <= ROUNDING * column.peak) return true
  const looksLikeZero = size === 0 || NAMES_RESIDUE.test(column.name ?? column.label)
  return looksLikeZero && size + spread <= Math.min(MOST_RESIDUE * peak, LARGEST_RESIDUE)
}

/** Each number of the oracle is measured against its own noise, so that a noisy number elsewhere cannot excuse it. */
export function isOracleBeyondNoise(movements: readonly Movement[]): boolean {
  const noisy = new Map<NumberColumn, { count: number; absolute: number; relative: number }>()
  for (const movement of movements.filter(({ spread }) => spread > 0)) {
    const { count = 0, absolute = 0, relative = 0 } = noisy.get(movement.column) ?? {}
    noisy.set(movement.column, {
      count: count + 1,
      absolute: Math.max(absolute, movement.spread),
      relative: Math.max(relative, movement.spread / smallestOf(movement)),
    })
  }
  return movements.some((movement) => {
    const { oracle, spread, column } = movement
    if (!oracle || oracle.gap < MOST_SPREADS * spread) return false
    const columnNoise = noisy.get(column)
    if (!columnNoise || columnNoise.count < MANY_NOISY_NUMBERS) return true
    return !(
      oracle.gap <= 2 * columnNoise.absolute &&
      oracle.gap <= 2 * columnNoise.relative * Math.abs(oracle.value)
    )
  })
}
