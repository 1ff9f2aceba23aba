import { decode, type LineSource } from '../lines/line.js'

const MOST_LINES = 10_000
const STARTS_WITH_WORD = /^[ \t]*(?:[^\s\d.+-]|- )/

/**
 * Whether a line's meaning may depend on the lines above it, as in YAML, XML or a report. That is assumed
 * when words are indented to several depths, or when several headings have indented lines or numbers below
 * them. The padding of numbers under one header does not count.
 */
export function isIndented(next: LineSource): boolean {
  const wordDepths = new Set<number>()
  let headings = 0
  let isBelowWords = false
  let depthOfWordAbove = Number.POSITIVE_INFINITY
  for (let line = next(); line && line.number < MOST_LINES; line = next()) {
    const { text } = decode(line.original ?? line)
    const depth = text.search(/[^ \t]/)
    if (depth < 0) continue
    const isWord = STARTS_WITH_WORD.test(text)
    const hasDigit = /\d/.test(text)
    if (depth > depthOfWordAbove || (isBelowWords && hasDigit)) headings++
    isBelowWords = !hasDigit
    if (isWord && line.header === undefined) wordDepths.add(depth)
    if (headings > 1 || wordDepths.size > 1) return true
    depthOfWordAbove = isWord ? depth : Number.POSITIVE_INFINITY
  }
  return false
}
