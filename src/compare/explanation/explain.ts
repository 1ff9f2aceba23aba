import { counted, grouped, shorten, visibleLine } from '../../base/display.js'
import type { Comparison, Difference } from '../comparison.js'
import { LARGEST_RELATIVE_NOISE } from '../statistics/failure-sizes.js'

/** One line that gives the cause of a failure if it is known, and otherwise how much differs. */
export function headline(comparison: Comparison): string {
  return visibleLine(
    comparison.cause?.message ?? comparison.summary ?? (comparison.equal ? 'same' : 'differs'),
  )
}

/** Describes a place, such as "line 3, column energy at t = 1.2". Empty if nothing is known about the place. */
export function describePlace({ line, column, label, row, path, variable }: Difference): string {
  const place = [
    line !== undefined && `line ${line}`,
    label ?? (column !== undefined && `column ${column}`),
    path !== undefined && (path || 'the top level'),
    variable,
  ].filter(Boolean)
  return place.join(', ') + (row === undefined ? '' : ` at ${row}`)
}

/**
 * Describes a difference, such as "line 3, column energy: expected 1.5, got 1.7 (absolute error 0.2, relative
 * 0.133)".
 */
export function describeDifference(difference: Difference): string {
  const { unit, expected, actual, absoluteError, relativeError } = difference
  const place = describePlace(difference)
  const errors = [
    absoluteError !== undefined && `absolute error ${figure(absoluteError)}`,
    relativeError !== undefined && `relative ${figure(relativeError)}`,
  ].filter(Boolean)
  const change = `expected ${value(expected, difference)}, got ${value(actual, difference)}${unit ? ` ${unit}` : ''}`
  const located = place ? `${place}: ${change}` : change
  return visibleLine(errors.length > 0 ? `${located} (${errors.join(', ')})` : located)
}

/** Everything known about a failure but its diff, each part as one plain line. */
export interface Explanation {
  readonly headline: string
  /** How much differs, where the headline names a cause instead. */
  readonly extent?: string
  readonly first?: string
  /** Absent where the first difference is the worst. */
  readonly worst?: string
  readonly largest?: string
  readonly bytes?: string
  readonly advice?: string
}

export function explanationOf(comparison: Comparison): Explanation {
  const { summary, cause, binary } = comparison
  const first = comparison.first && describeDifference(comparison.first)
  const worst = comparison.worst && describeDifference(comparison.worst)
  const largest = comparison.largest && describeDifference(comparison.largest)
  return {
    headline: headline(comparison),
    extent: cause && summary && summary !== cause.message ? visibleLine(summary) : undefined,
    first,
    worst: worst === first ? undefined : worst,
    largest: largest === first ? undefined : largest,
    bytes:
      binary &&
      `expected ${counted(binary.expectedSize, 'byte')}, got ${grouped(binary.actualSize)}; the first difference is at offset ${binary.offset}`,
    advice: describeAdvice(comparison),
  }
}

/** Everything known about a failure but its diff, as plain lines. The first line is the headline. */
export function explain(comparison: Comparison): string[] {
  if (comparison.equal) return []
  const { extent, first, worst, largest, bytes, advice } = explanationOf(comparison)
  const details = [
    extent,
    first && `first: ${first}`,
    worst && `worst: ${worst}`,
    largest && `largest: ${largest}`,
    bytes,
    advice,
  ]
  return [headline(comparison), ...details.filter((line) => line !== undefined)]
}

/**
 * The advice as one line, such as "would pass with last-digit: 1". `show` must escape a rule's invisible
 * characters.
 */
export function describeAdvice(
  comparison: Comparison,
  show: (rule: string) => string = visibleLine,
): string | undefined {
  const rules = comparison.advice ?? storedAdvice(comparison)
  const proviso = comparison.cause?.kind === 'sign-flipped' ? ', if that sign is arbitrary' : ''
  return rules.length > 0
    ? `would pass with ${rules.map((rule) => show(rule)).join(' and ')}${proviso}`
    : undefined
}

/**
 * Advice for a report from version 1.0, which has only a `suggestion`. A large suggestion would hide a real
 * change, so only a small one is shown.
 */
function storedAdvice({ suggestion = {}, cause }: Comparison): string[] {
  const { tolerance, relTolerance = Number.POSITIVE_INFINITY } = suggestion
  if (cause) return []
  if (tolerance === 0) return ['tolerance: 0']
  return relTolerance <= LARGEST_RELATIVE_NOISE ? [`rel-tolerance: ${figure(relTolerance)}`] : []
}

/** Quotes text, so that a reader sees where it starts and ends. Numbers and JSON need no quotes. */
function value(text: string | undefined, { path, variable }: Difference): string {
  if (text === undefined) return 'nothing'
  const [isJson, isVariable] = [path !== undefined, variable !== undefined]
  const isNumber = /^[-+]?(\.?\d[\d.edq+-]*|nan|inf(inity)?)$/i.test(text)
  const isStoredValue = /^(fill \(\S+\)|-?[\dNI]\S*[-+]\S+i|true|false)$/.test(text)
  return isJson || isNumber || (isVariable && isStoredValue) ? shorten(text, 120) : `"${shorten(text, 120)}"`
}

/** Writes a number to three significant digits, in a form that both oracle.yml and the flags accept. */
export function figure(amount: number): string {
  const rounded = Number(amount.toPrecision(3))
  const size = Math.abs(rounded)
  return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential()
}
