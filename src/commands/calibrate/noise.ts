import { figure } from '../../compare/explain.js'
import { type Column, type Movement, placeOf, type Survey, textOf } from './survey.js'
import { namesTimer } from './volatile-text.js'

/** A tolerance is this many times what was seen, as a few runs show less than many will. */
export const MARGIN = 10
/** A number that moves by a larger fraction of itself is unstable. Sums in single precision reach this. */
const MOST_RELATIVE = 1e-4
/** What is left when large numbers cancel is below this fraction of them. */
const MOST_RESIDUE = 1e-10
/** One huge number elsewhere in the output does not make this much movement noise. */
const LARGEST_RESIDUE = 1e-6
/** Up to here a relative tolerance is too small to be worth an absolute one beside it. */
const ROUNDING = 1e-12
/** The oracle is one more run, so it may lie this many times the runs' own spread beyond them. */
const MOST_SPREADS = 3
/** With this many noisy numbers in a column, the runs may agree on another by chance. */
const CROWD = 10
const NAMES_RESIDUE = /resid|err|drift|diff|balance|\bnet\b|norm|defect|diverg|conserv|delta/i

/** How much the runs of one series differ, where rounding can explain it. */
export interface Noise {
  readonly relative: number
  readonly absolute: number
  /** JSON Pointers of timers. */
  readonly timers: readonly string[]
  /** Why the runs disagree by more than noise. */
  readonly instability?: string
  /** Whether the oracle lies further from the runs than their noise explains. */
  readonly isOffOracle: boolean
  /** The smallest peak of a column that holds results. An absolute tolerance must stay far below it. */
  readonly faintest: number
}

export function noiseOf({ mismatch, oracleMismatches, movements, columns }: Survey): Noise {
  const peak = columns.reduce((most, column) => Math.max(most, column.peak), 0)
  const timers = movements.filter(isJsonTimer)
  const rest = movements.filter((movement) => !isJsonTimer(movement))
  const residues = new Set(rest.filter((movement) => isResidue(movement, peak)))
  const amountOf = (movement: Movement, distance: number): number =>
    residues.has(movement) ? distance : distance / smallestOf(movement)
  const needing = rest.filter(({ fails, oracle, spread }) => spread > 0 && (fails || oracle))
  const largest = (some: readonly Movement[]): number =>
    some.reduce((most, movement) => Math.max(most, amountOf(movement, movement.spread)), 0)
  const wild = needing.find(
    (movement) =>
      movement.fails &&
      (movement.isBeyondTolerance ||
        !(residues.has(movement) || amountOf(movement, movement.spread) <= MOST_RELATIVE)),
  )
  const tame = needing.filter(
    (movement) => residues.has(movement) || amountOf(movement, movement.spread) <= MOST_RELATIVE,
  )
  const residueColumns = new Set([...residues].map(({ column }) => column))
  const holdsResults = (column: Column): boolean =>
    column.peak > 0 &&
    !(column.peak <= MOST_RESIDUE * peak && (residueColumns.has(column) || NAMES_RESIDUE.test(column.label)))
  return {
    relative: largest(tame.filter((movement) => !residues.has(movement))),
    absolute: largest(tame.filter((movement) => residues.has(movement))),
    timers: timers.map(({ line }) => placeOf(line).replace(/\/\d+(?=\/)/g, '/*')),
    instability: mismatch ?? (wild && describeMovement(wild)),
    isOffOracle: oracleMismatches || strays(rest),
    faintest: columns
      .filter(holdsResults)
      .reduce((least, column) => Math.min(least, column.peak), Number.POSITIVE_INFINITY),
  }
}

function smallestOf({ low, high }: Movement): number {
  return low.value * high.value < 0 ? 0 : Math.min(Math.abs(low.value), Math.abs(high.value))
}

function isJsonTimer({ line, spread, high }: Movement): boolean {
  const key = line.place?.path().split('/').at(-1)
  return key !== undefined && namesTimer(key) && spread > MOST_RELATIVE * Math.abs(high.value)
}

/** Being tiny is not enough: a cross-section of 1e-20 that doubles is unstable. There must be a sign of cancellation. */
function isResidue(movement: Movement, peak: number): boolean {
  const { column, spread, isBeyondTolerance } = movement
  const size = smallestOf(movement)
  if (isBeyondTolerance || spread <= ROUNDING * size) return false
  const crossesZero = size === 0 || (column.hasPositive && column.hasNegative)
  if (crossesZero && spread <= ROUNDING * column.peak) return true
  const looksLikeZero = size === 0 || NAMES_RESIDUE.test(column.label)
  return looksLikeZero && size + spread <= Math.min(MOST_RESIDUE * peak, LARGEST_RESIDUE)
}

/** Each number is held to its own noise, so that a noisy one elsewhere cannot excuse it. */
function strays(movements: readonly Movement[]): boolean {
  const noisy = new Map<Column, { count: number; absolute: number; relative: number }>()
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
    const crowd = noisy.get(column)
    if (!crowd || crowd.count < CROWD) return true
    return !(oracle.gap <= 2 * crowd.absolute && oracle.gap <= 2 * crowd.relative * Math.abs(oracle.value))
  })
}

function describeMovement(movement: Movement): string {
  const { line, low, high, spread } = movement
  const relative = spread / Math.max(Math.abs(low.value), Math.abs(high.value))
  const size = Number.isFinite(relative) ? ` (relative ${figure(relative)})` : ''
  return `${placeOf(line)} moves between ${low.text} and ${high.text}${size} in "${textOf(line)}"`
}

/** The noise with its margin, rounded up to one digit. */
export function withMargin(noise: number): number {
  const [digits, exponent] = (noise * MARGIN).toExponential(2).split('e')
  return Number(`${Math.ceil(Number(digits))}e${exponent}`)
}
