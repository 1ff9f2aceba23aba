import { counted, grouped, shorten, visibleLine } from '../base/display.js'
import type { Comparison, Difference } from './comparison.js'

/** One line: the named cause, else how much differs. */
export function headline(comparison: Comparison): string {
  return visibleLine(
    comparison.cause?.message ?? comparison.summary ?? (comparison.equal ? 'same' : 'differs'),
  )
}

/** "line 3, column energy at t = 1.2". Empty where nothing is known of the place. */
export function describePlace({ line, column, label, row, path, variable }: Difference): string {
  const place = [
    line !== undefined && `line ${line}`,
    label ?? (column !== undefined && `column ${column}`),
    path !== undefined && (path || 'the top level'),
    variable,
  ].filter(Boolean)
  return place.join(', ') + (row === undefined ? '' : ` at ${row}`)
}

/** "line 3, column energy: expected 1.5, got 1.7 (absolute error 0.2, relative 0.133)". */
export function describeDifference(difference: Difference): string {
  const { path, unit, expected, actual, absoluteError, relativeError } = difference
  const place = describePlace(difference)
  const errors = [
    absoluteError !== undefined && `absolute error ${figure(absoluteError)}`,
    relativeError !== undefined && `relative ${figure(relativeError)}`,
  ].filter(Boolean)
  const isJson = path !== undefined
  const change = `expected ${value(expected, isJson)}, got ${value(actual, isJson)}${unit ? ` ${unit}` : ''}`
  const located = place ? `${place}: ${change}` : change
  return visibleLine(errors.length > 0 ? `${located} (${errors.join(', ')})` : located)
}

/** Everything known about a failure but its diff, as plain lines. The first line is the headline. */
export function explain(comparison: Comparison): string[] {
  if (comparison.equal) return []
  const { summary, cause, binary } = comparison
  const first = comparison.first && describeDifference(comparison.first)
  const worst = comparison.worst && describeDifference(comparison.worst)
  const lines = [headline(comparison)]
  if (cause && summary && summary !== cause.message) lines.push(visibleLine(summary))
  if (first) lines.push(`first: ${first}`)
  if (worst && worst !== first) lines.push(`worst: ${worst}`)
  if (binary) {
    lines.push(
      `expected ${counted(binary.expectedSize, 'byte')}, got ${grouped(binary.actualSize)}; the first difference is at offset ${binary.offset}`,
    )
  }
  const advice = adviceOf(comparison)
  if (advice) lines.push(visibleLine(`would pass with ${advice}`))
  return lines
}

/** A stored report may have no `advice`, and then has only the measured tolerances to show. */
function adviceOf({ advice, suggestion }: Comparison): string {
  if (advice) return advice.join(' and ')
  return [
    suggestion?.tolerance !== undefined && `tolerance: ${figure(suggestion.tolerance)}`,
    suggestion?.relTolerance !== undefined && `rel-tolerance: ${figure(suggestion.relTolerance)}`,
  ]
    .filter(Boolean)
    .join(' or with ')
}

/** Numbers and JSON speak for themselves. Other text is quoted, so that its ends show. */
function value(text: string | undefined, isJson: boolean): string {
  if (text === undefined) return 'nothing'
  const isNumber = /^[-+]?(\.?\d[\d.edq+-]*|nan|inf(inity)?)$/i.test(text)
  return isJson || isNumber ? shorten(text, 120) : `"${shorten(text, 120)}"`
}

/** Three digits, in a form that both YAML and the flags accept. */
export function figure(amount: number): string {
  const rounded = Number(amount.toPrecision(3))
  const size = Math.abs(rounded)
  return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential()
}
