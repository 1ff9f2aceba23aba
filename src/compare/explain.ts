import { counted, grouped, shorten, visibleLine } from '../base/display.js'
import type { Comparison, Difference } from './comparison.js'

/** One line: the named cause, else how much differs. */
export function headline(comparison: Comparison): string {
  return visibleLine(
    comparison.cause?.message ?? comparison.summary ?? (comparison.equal ? 'same' : 'differs'),
  )
}

/** "line 3, column energy: expected 1.5, got 1.7 (absolute error 0.2, relative 0.133)". */
export function describeDifference(difference: Difference): string {
  const { line, column, path, expected, actual, absoluteError, relativeError } = difference
  const place = [
    line !== undefined && `line ${line}`,
    column !== undefined && `column ${column}`,
    path !== undefined && (path || 'the top level'),
  ].filter(Boolean)
  const errors = [
    absoluteError !== undefined && `absolute error ${figure(absoluteError)}`,
    relativeError !== undefined && `relative ${figure(relativeError)}`,
  ].filter(Boolean)
  const isJson = path !== undefined
  const change = `expected ${value(expected, isJson)}, got ${value(actual, isJson)}`
  const located = place.length > 0 ? `${place.join(', ')}: ${change}` : change
  return visibleLine(errors.length > 0 ? `${located} (${errors.join(', ')})` : located)
}

/** Everything known about a failure but its diff, as plain lines. The first line is the headline. */
export function explain(comparison: Comparison): string[] {
  if (comparison.equal) return []
  const { summary, cause, binary, suggestion } = comparison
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
  const passing = [
    suggestion?.tolerance !== undefined && `tolerance: ${figure(suggestion.tolerance)}`,
    suggestion?.relTolerance !== undefined && `rel-tolerance: ${figure(suggestion.relTolerance)}`,
  ].filter(Boolean)
  if (passing.length > 0) lines.push(`would pass with ${passing.join(' or with ')}`)
  return lines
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
