import { groupBy } from '../../../base/group-by.js'
import { figure } from '../../../compare/explanation/explain.js'
import type { Rules } from '../../../compare/rules/rules.js'
import type { Addition } from '../additions.js'
import type { OutputProblem } from '../problems.js'
import { LARGEST_RESIDUE, MOST_RELATIVE, MOST_RESIDUE, MOST_SPREADS, NAMES_RESIDUE } from './limits.js'
import { type RuleScope, scopeAround } from './line-scopes.js'
import {
  generalAddition,
  isWidespread,
  maxOf,
  type Noise,
  type NoiseTolerance,
  toleranceFor,
  withOuterTolerances,
} from './noise.js'
import { type Column, type Movement, placeOf, type Survey, textOf } from './survey.js'

/** Up to here a relative tolerance is too small to be worth an absolute one beside it. */
const ROUNDING = 1e-12
/** With this many noisy numbers in a column, the runs may agree on another by chance. */
const MANY_NOISY_NUMBERS = 10
/** Results must be this many times an absolute tolerance, or it would stop checking them. */
const CLEARANCE = 1000
/** A last digit is rounding only on a line that has a number of at least this many units of it. */
const LEAST_UNITS = 1000
/** Past this many units, the last digit is the noise of the arithmetic, which other runs will exceed. */
const MOST_UNITS = 1e10

/** With noise in more kinds of line than this, no one would read a rule for each. */
const MOST_LINE_SCOPES = 500

type NoiseKind = 'last-digit' | 'residue' | 'relative' | undefined

/** The noise of text or JSON whose runs differ only in the values of numbers. */
export function lineNoise({ oracleMismatches, movements, columns }: Survey, rules: Rules): Noise {
  const peak = maxOf(columns, (column) => column.peak)
  const needing = movements.filter(({ fails, oracle, spread }) => spread > 0 && (fails || oracle))
  const scopes = new Map<Column, RuleScope>()
  const moving = new Set(needing.map(({ column }) => column))
  const everything: RuleScope = { present: rules, columns }
  const isEverywhere = new Set(needing.map(({ column }) => column.siblings)).size > MOST_LINE_SCOPES
  for (const movement of needing) {
    if (scopes.has(movement.column)) continue
    scopes.set(movement.column, isEverywhere ? everything : scopeAround(movement, columns, moving, rules))
  }
  const problems: OutputProblem[] = []
  const allowed: (RuleScope & NoiseTolerance)[] = []
  const keyOf = ({ column }: Movement): unknown => [scopes.get(column)?.field, scopes.get(column)?.section]
  for (const group of groupBy(needing, keyOf)) {
    const scope = scopes.get(group[0].column) as RuleScope
    const unexplained = group.find((movement) => movement.fails && !noiseKindOf(movement, peak))
    const explained = group.filter((movement) => noiseKindOf(movement, peak))
    const proposed = unexplained || explained.length === 0 ? undefined : toleranceIn(scope, explained, peak)
    const objection = unexplained
      ? describeMovement(unexplained)
      : proposed && tooCoarseReason(scope, proposed, explained, peak)
    if (objection) {
      const hidesMore = scope.columns.reduce((sum, { count }) => sum + count, 0) > group.length
      problems.push({ kind: 'unstable', message: objection, toSkip: rulesIn(scope, 'ignore'), hidesMore })
    } else if (proposed) allowed.push({ ...scope, ...proposed })
  }
  const moved = new Set(allowed.flatMap((scope) => scope.columns)).size
  const fractional = columns.filter((column) => column.peak > 0).length
  const isGeneral =
    problems.length === 0 && isWidespread(allowed.length, (fractional * allowed.length) / moved)
  const additions = allowed.map((scope): Addition => {
    const hasCounts = scope.field === undefined && scope.columns.some(({ hasIntegers }) => hasIntegers)
    const own = withOuterTolerances(scope.present, {
      ...scope.tolerances,
      ...(hasCounts && { exactIntegers: true }),
    })
    const isRelative = Object.keys(scope.tolerances).join() === 'relTolerance'
    const scoped = isGeneral && isRelative && scope.present === rules ? undefined : rulesIn(scope, own)
    return scoped ? { rules: scoped, why: scope.why } : generalAddition(scope, rules)
  })
  return { additions, problems, isOffOracle: oracleMismatches || isOracleBeyondNoise(movements) }
}

function rulesIn({ field, section }: RuleScope, own: RuleScope['present'] | 'ignore'): Rules | undefined {
  if (field !== undefined) return { fields: { [field]: own } }
  return section && { sections: [{ ...section, ...(own === 'ignore' ? { ignore: true } : own) }] }
}

function noiseKindOf(movement: Movement, peak: number): NoiseKind {
  if (movement.isBeyondTolerance) return undefined
  if (flipsLastDigit(movement)) return 'last-digit'
  if (isResidue(movement, peak)) return 'residue'
  return movement.spread / smallestOf(movement) <= MOST_RELATIVE ? 'relative' : undefined
}

function toleranceIn({ columns }: RuleScope, movements: readonly Movement[], peak: number): NoiseTolerance {
  const decimals = maxOf(movements, ({ column }) => column.decimals)
  // Beside 0.2133, a last digit would let 0.5 pass for 0.6.
  const isOneFormat = columns.every((column) => column.decimals >= decimals)
  if (isOneFormat && movements.every(flipsLastDigit)) {
    return { tolerances: { lastDigit: 1 }, why: 'rounding flips the last digit' }
  }
  const relativeOf = (movement: Movement): number => movement.spread / smallestOf(movement)
  const isAbsolute = (movement: Movement): boolean =>
    isResidue(movement, peak) || !(relativeOf(movement) <= MOST_RELATIVE)
  const proposed = toleranceFor({
    relative: maxOf(movements, (movement) => (isAbsolute(movement) ? 0 : relativeOf(movement))),
    absolute: maxOf(movements, (movement) => (isAbsolute(movement) ? movement.spread : 0)),
  })
  const absolute = movements.filter(isAbsolute)
  if (absolute.length === 0 || !absolute.every(flipsLastDigit)) return proposed
  const tolerance = Number(maxOf(absolute, ({ unit }) => unit).toPrecision(1))
  return { ...proposed, tolerances: { ...proposed.tolerances, tolerance } }
}

/** Says so where an absolute tolerance would stop checking a small result that shares its scope. */
function tooCoarseReason(
  { columns }: RuleScope,
  { tolerances: { tolerance = 0 } }: NoiseTolerance,
  movements: readonly Movement[],
  peak: number,
): string | undefined {
  const noisy = new Set(movements.map(({ column }) => column))
  const isNoise = (column: Column): boolean =>
    noisy.has(column) || (column.peak <= MOST_RESIDUE * peak && NAMES_RESIDUE.test(column.label))
  const smallResult = columns.find(
    (column) => column.peak > 0 && column.peak < CLEARANCE * tolerance && !isNoise(column),
  )
  return (
    smallResult &&
    `noise near zero needs a tolerance of ${figure(tolerance)}, too coarse for the ${figure(smallResult.peak)} in "${textOf(smallResult.line)}"`
  )
}

function flipsLastDigit({ spread, unit, column, high, isBeyondTolerance }: Movement): boolean {
  const isFixedPoint = /^[-+]?\d*\.\d+$/.test(high.text)
  const alike = column.siblings.filter(({ decimals }) => decimals === column.decimals)
  const units = (isFixedPoint ? maxOf(alike, ({ peak }) => peak) : Math.abs(high.value)) / unit
  return !isBeyondTolerance && spread < 1.5 * unit && units >= LEAST_UNITS && units <= MOST_UNITS
}

function smallestOf({ low, high }: Movement): number {
  return low.value * high.value < 0 ? 0 : Math.min(Math.abs(low.value), Math.abs(high.value))
}

/** Being tiny is not enough: a cross-section of 1e-20 that doubles is unstable. There must be a sign of cancellation. */
function isResidue(movement: Movement, peak: number): boolean {
  const { column, spread } = movement
  const size = smallestOf(movement)
  if (spread <= ROUNDING * size) return false
  const crossesZero = size === 0 || (column.hasPositive && column.hasNegative)
  if (crossesZero && spread <= ROUNDING * column.peak) return true
  const looksLikeZero = size === 0 || NAMES_RESIDUE.test(column.name ?? column.label)
  return looksLikeZero && size + spread <= Math.min(MOST_RESIDUE * peak, LARGEST_RESIDUE)
}

/** Each number is held to its own noise, so that a noisy one elsewhere cannot excuse it. */
function isOracleBeyondNoise(movements: readonly Movement[]): boolean {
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
    const columnNoise = noisy.get(column)
    if (!columnNoise || columnNoise.count < MANY_NOISY_NUMBERS) return true
    return !(
      oracle.gap <= 2 * columnNoise.absolute &&
      oracle.gap <= 2 * columnNoise.relative * Math.abs(oracle.value)
    )
  })
}

function describeMovement(movement: Movement): string {
  const { line, low, high, spread } = movement
  const relative = spread / Math.max(Math.abs(low.value), Math.abs(high.value))
  const size = Number.isFinite(relative) ? ` (relative ${figure(relative)})` : ''
  return `${placeOf(line)} moves between ${low.text} and ${high.text}${size} in "${textOf(line)}"`
}
