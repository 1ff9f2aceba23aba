import { groupBy } from '../../../base/group-by.js'
import {
  figure,
  LARGEST_RELATIVE_NOISE,
  type Movement,
  type NumberColumn,
  type Rules,
  type RunMeasurements,
} from '../../../compare/index.js'
import type { Addition } from '../additions.js'
import type { OutputProblem } from '../problems.js'
import { MOST_RESIDUE, NAMES_RESIDUE } from './limits.js'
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
import { flipsLastDigit, isOracleBeyondNoise, isResidue, noiseKindOf, smallestOf } from './noise-kinds.js'

/** Results must be this many times an absolute tolerance, or it would stop checking them. */
const CLEARANCE = 1000

/** Noise in more kinds of line than this gets one general rule, as nobody would read a rule for each. */
const MOST_LINE_SCOPES = 500

/** The noise of text or JSON whose runs differ only in the values of numbers. */
export function lineNoise({ oracleMismatches, movements, columns }: RunMeasurements, rules: Rules): Noise {
  const peak = maxOf(columns, (column) => column.peak)
  const needing = movements.filter(({ fails, oracle, spread }) => spread > 0 && (fails || oracle))
  const scopes = new Map<NumberColumn, RuleScope>()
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

function toleranceIn({ columns }: RuleScope, movements: readonly Movement[], peak: number): NoiseTolerance {
  const decimals = maxOf(movements, ({ column }) => column.decimals)
  // `last-digit` is safe only if all numbers have as many decimals. Otherwise a rule for 0.2133 lets 0.5 pass for
  // 0.6.
  const isOneFormat = columns.every((column) => column.decimals >= decimals)
  if (isOneFormat && movements.every(flipsLastDigit)) {
    return { tolerances: { lastDigit: 1 }, why: 'rounding flips the last digit' }
  }
  const relativeOf = (movement: Movement): number => movement.spread / smallestOf(movement)
  const isAbsolute = (movement: Movement): boolean =>
    isResidue(movement, peak) || !(relativeOf(movement) <= LARGEST_RELATIVE_NOISE)
  const proposed = toleranceFor({
    relative: maxOf(movements, (movement) => (isAbsolute(movement) ? 0 : relativeOf(movement))),
    absolute: maxOf(movements, (movement) => (isAbsolute(movement) ? movement.spread : 0)),
  })
  const absolute = movements.filter(isAbsolute)
  if (absolute.length === 0 || !absolute.every(flipsLastDigit)) return proposed
  const tolerance = Number(maxOf(absolute, ({ unit }) => unit).toPrecision(1))
  return { ...proposed, tolerances: { ...proposed.tolerances, tolerance } }
}

/** Explains why an absolute tolerance is too coarse, if it would stop checking a small result in the same scope. */
function tooCoarseReason(
  { columns }: RuleScope,
  { tolerances: { tolerance = 0 } }: NoiseTolerance,
  movements: readonly Movement[],
  peak: number,
): string | undefined {
  const noisy = new Set(movements.map(({ column }) => column))
  const isNoise = (column: NumberColumn): boolean =>
    noisy.has(column) || (column.peak <= MOST_RESIDUE * peak && NAMES_RESIDUE.test(column.label))
  const smallResult = columns.find(
    (column) => column.peak > 0 && column.peak < CLEARANCE * tolerance && !isNoise(column),
  )
  return (
    smallResult &&
    `noise near zero needs a tolerance of ${figure(tolerance)}, too coarse for the ${figure(smallResult.peak)} in "${smallResult.line.excerpt}"`
  )
}

function describeMovement(movement: Movement): string {
  const { line, low, high, spread } = movement
  const relative = spread / Math.max(Math.abs(low.value), Math.abs(high.value))
  const size = Number.isFinite(relative) ? ` (relative ${figure(relative)})` : ''
  return `${line.location} moves between ${low.text} and ${high.text}${size} in "${line.excerpt}"`
}
