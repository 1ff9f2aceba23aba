import { counted } from '../../base/display.js'
import type { Cause, Difference } from '../comparison.js'
import type { ValueStatistics } from '../statistics/value-statistics.js'
import type { VariableStatistics } from '../statistics/variable-statistics.js'

const FEWEST_AGREEING = 2
const FEWEST_DIVERGING = 3
/**
 * The fraction of the later values that must fail. It is below 1 because curves that have diverged may still
 * cross.
 */
const SHARE_DIVERGING = 0.8

export function nanCause({ firstNaN, newNaNs }: ValueStatistics): Cause | undefined {
  if (!firstNaN) return undefined
  const first = firstNaN()
  const place = `${(first.path ?? first.variable) === undefined ? 'on' : 'at'} ${placeOf(first)}`
  const message =
    newNaNs === 1 ? `NaN appeared ${place}` : `NaN appeared in ${counted(newNaNs, 'value')}, first ${place}`
  return { kind: 'nan', message }
}

function placeOf({ line, path, variable }: Difference): string {
  return variable ?? (path === undefined ? `line ${line}` : path || 'the top level')
}

/** Names a swap, a flipped sign, a factor or an offset, if it explains every value that fails. */
export function patternCause(statistics: ValueStatistics): Cause | undefined {
  if (statistics.others.failures > 0) return undefined
  const failed = statistics.variables.filter(({ failures }) => failures > 0)
  return swap(failed) ?? sharedPattern(failed)
}

function swap([a, b, ...others]: readonly VariableStatistics[]): Cause | undefined {
  if (!a || !b || others.length > 0 || a.failures < 2 || a.identity.group !== b.identity.group)
    return undefined
  if (!a.patterns.copies(b.patterns) || !b.patterns.copies(a.patterns)) return undefined
  return { kind: 'columns-swapped', message: `${subjectOf([a, b]).text} are swapped` }
}

function sharedPattern(failed: readonly VariableStatistics[]): Cause | undefined {
  const patterns = failed.map((variable) =>
    variable.patterns.pattern(variable.failures, variable.identity.isColumn),
  )
  const [first] = patterns
  if (!first || patterns.some((pattern) => JSON.stringify(pattern) !== JSON.stringify(first)))
    return undefined
  // "Column 2" would be ambiguous among several tables.
  const groups = new Set(failed.map(({ identity }) => identity.group))
  if (groups.size > 1 && failed.some(({ identity }) => /^\d+$/.test(identity.name))) return undefined
  const { text, isPlural } = subjectOf(failed)
  const message =
    first.kind === 'sign-flipped'
      ? `the sign of ${text} is flipped`
      : `${text} ${isPlural ? 'are' : 'is'} ${first.kind} by ${first.by}`
  return { kind: first.kind, message }
}

function subjectOf(variables: readonly VariableStatistics[]): { text: string; isPlural: boolean } {
  const names = [...new Set(variables.map(({ identity }) => identity.name))]
  const isPlural = names.length > 1
  const last = names.length > 6 ? `${names.length - 5} more` : names.at(-1)
  const list = isPlural
    ? `${names.slice(0, Math.min(5, names.length - 1)).join(', ')} and ${last}`
    : `${last}`
  const noun = variables.every(({ identity }) => identity.isColumn) ? (isPlural ? 'columns ' : 'column ') : ''
  return { text: noun + list, isPlural }
}

/** Names a divergence: the variable that fails first agrees for a while, and then keeps failing to its end. */
export function divergence(statistics: ValueStatistics): Cause | undefined {
  if (statistics.others.failures > 0) return undefined
  const [earliest] = statistics.failedVariables.sort((a, b) => a.firstPosition - b.firstPosition)
  if (!earliest?.lastAgreeing || !earliest.endsInFailure || earliest.agreeing < FEWEST_AGREEING)
    return undefined
  // Values that agree only by being zero, as at a fixed boundary, do not show that the runs started alike.
  if (earliest.agreeingPeak === 0) return undefined
  const { failures, count, agreeing } = earliest
  if (failures < FEWEST_DIVERGING || failures < SHARE_DIVERGING * (count - agreeing)) return undefined
  const last = earliest.lastAgreeing()
  const message = `${subjectOf([earliest]).text} agrees until ${last.row ?? placeOf(last)}, then diverges`
  return { kind: 'diverges', message }
}
