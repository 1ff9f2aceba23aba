import { groupBy } from '../../../base/group-by.js'
import { figure } from '../../../compare/explain.js'
import type { Rules } from '../../../compare/rules/rules.js'
import type { Addition } from '../additions.js'
import type { Finding } from '../troubles.js'
import { LARGEST_RESIDUE, MOST_RELATIVE, MOST_RESIDUE, MOST_SPREADS, NAMES_RESIDUE } from './limits.js'
import { type Scope, scopeAround } from './line-scopes.js'
import {
  type Allowance,
  allowanceFor,
  around,
  generalAddition,
  isWidespread,
  most,
  type Noise,
} from './noise.js'
import { type Column, type Movement, placeOf, type Survey, textOf } from './survey.js'

/** Up to here a relative tolerance is too small to be worth an absolute one beside it. */
const ROUNDING = 1e-12
/** With this many noisy numbers in a column, the runs may agree on another by chance. */
const CROWD = 10
/** Results must be this many times an absolute tolerance, or it would stop checking them. */
const CLEARANCE = 1000
/** A last digit is rounding only on a line that has a number of at least this many units of it. */
const LEAST_UNITS = 1000
/** Past this many units, the last digit is the noise of the arithmetic, which other runs will exceed. */
const MOST_UNITS = 1e10

/** With noise in more kinds of line than this, no one would read a rule for each. */
const MOST_LINE_SCOPES = 500

type Explanation = 'last-digit' | 'residue' | 'relative' | undefined

/** The noise of text or JSON whose runs differ only in the values of numbers. */
export function lineNoise({ oracleMismatches, movements, columns }: Survey, rules: Rules): Noise {
  const peak = most(columns, (column) => column.peak)
  const needing = movements.filter(({ fails, oracle, spread }) => spread > 0 && (fails || oracle))
  const scopes = new Map<Column, Scope>()
  const moving = new Set(needing.map(({ column }) => column))
  const everything: Scope = { present: rules, columns }
  const isEverywhere = new Set(needing.map(({ column }) => column.siblings)).size > MOST_LINE_SCOPES
  for (const movement of needing) {
    if (scopes.has(movement.column)) continue
    scopes.set(movement.column, isEverywhere ? everything : scopeAround(movement, columns, moving, rules))
  }
  const findings: Finding[] = []
  const allowed: (Scope & Allowance)[] = []
  const keyOf = ({ column }: Movement): unknown => [scopes.get(column)?.field, scopes.get(column)?.section]
  for (const group of groupBy(needing, keyOf)) {
    const scope = scopes.get(group[0].column) as Scope
    const wild = group.find((movement) => movement.fails && !explanationOf(movement, peak))
    const tame = group.filter((movement) => explanationOf(movement, peak))
    const allowance = wild || tame.length === 0 ? undefined : allowanceIn(scope, tame, peak)
    const objection = wild ? describeMovement(wild) : allowance && swamped(scope, allowance, tame, peak)
    if (objection) {
      const hidesMore = scope.columns.reduce((sum, { count }) => sum + count, 0) > group.length
      findings.push({ kind: 'unstable', message: objection, toSkip: rulesIn(scope, 'ignore'), hidesMore })
    } else if (allowance) allowed.push({ ...scope, ...allowance })
  }
  const moved = new Set(allowed.flatMap((scope) => scope.columns)).size
  const fractional = columns.filter((column) => column.peak > 0).length
  const isGeneral =
    findings.length === 0 && isWidespread(allowed.length, (fractional * allowed.length) / moved)
  const additions = allowed.map((scope): Addition => {
    const hasCounts = scope.field === undefined && scope.columns.some(({ hasIntegers }) => hasIntegers)
    const own = around(scope.present, { ...scope.tolerances, ...(hasCounts && { exactIntegers: true }) })
    const isRelative = Object.keys(scope.tolerances).join() === 'relTolerance'
    const scoped = isGeneral && isRelative && scope.present === rules ? undefined : rulesIn(scope, own)
    return scoped ? { rules: scoped, why: scope.why } : generalAddition(scope, rules)
  })
  return { additions, findings, isOffOracle: oracleMismatches || strays(movements) }
}

function rulesIn({ field, section }: Scope, own: Scope['present'] | 'ignore'): Rules | undefined {
  if (field !== undefined) return { fields: { [field]: own } }
  return section && { sections: [{ ...section, ...(own === 'ignore' ? { ignore: true } : own) }] }
}

function explanationOf(movement: Movement, peak: number): Explanation {
  if (movement.isBeyondTolerance) return undefined
  if (flipsLastDigit(movement)) return 'last-digit'
  if (isResidue(movement, peak)) return 'residue'
  return movement.spread / smallestOf(movement) <= MOST_RELATIVE ? 'relative' : undefined
}

function allowanceIn({ columns }: Scope, movements: readonly Movement[], peak: number): Allowance {
  const decimals = most(movements, ({ column }) => column.decimals)
  // Beside 0.2133, a last digit would let 0.5 pass for 0.6.
  const isOneFormat = columns.every((column) => column.decimals >= decimals)
  if (isOneFormat && movements.every(flipsLastDigit)) {
    return { tolerances: { lastDigit: 1 }, why: 'rounding flips the last digit' }
  }
  const relativeOf = (movement: Movement): number => movement.spread / smallestOf(movement)
  const isAbsolute = (movement: Movement): boolean =>
    isResidue(movement, peak) || !(relativeOf(movement) <= MOST_RELATIVE)
  const allowance = allowanceFor({
    relative: most(movements, (movement) => (isAbsolute(movement) ? 0 : relativeOf(movement))),
    absolute: most(movements, (movement) => (isAbsolute(movement) ? movement.spread : 0)),
  })
  const absolute = movements.filter(isAbsolute)
  if (absolute.length === 0 || !absolute.every(flipsLastDigit)) return allowance
  const tolerance = Number(most(absolute, ({ unit }) => unit).toPrecision(1))
  return { ...allowance, tolerances: { ...allowance.tolerances, tolerance } }
}

/** Says so where an absolute tolerance would stop checking a small result that shares its scope. */
function swamped(
  { columns }: Scope,
  { tolerances: { tolerance = 0 } }: Allowance,
  movements: readonly Movement[],
  peak: number,
): string | undefined {
  const noisy = new Set(movements.map(({ column }) => column))
  const isNoise = (column: Column): boolean =>
    noisy.has(column) || (column.peak <= MOST_RESIDUE * peak && NAMES_RESIDUE.test(column.label))
  const faint = columns.find(
    (column) => column.peak > 0 && column.peak < CLEARANCE * tolerance && !isNoise(column),
  )
  return (
    faint &&
    `noise near zero needs a tolerance of ${figure(tolerance)}, too coarse for the ${figure(faint.peak)} in "${textOf(faint.line)}"`
  )
}

function flipsLastDigit({ spread, unit, column, high, isBeyondTolerance }: Movement): boolean {
  const isFixedPoint = /^[-+]?\d*\.\d+$/.test(high.text)
  const alike = column.siblings.filter(({ decimals }) => decimals === column.decimals)
  const units = (isFixedPoint ? most(alike, ({ peak }) => peak) : Math.abs(high.value)) / unit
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
