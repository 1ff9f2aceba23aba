import { markOf, masker, textMasker, userPattern, withoutAnsi } from '../masks/masks.js'
import type { Rules } from '../rules/rules.js'
import { decode, type LineSource, type Reading, rewritten } from './line.js'

const MASKED_LINE = markOf('line')

/** Applies `only-lines`, `ignore-lines`, `mask-lines` and `masks`, in that order. */
export function withLineRules(source: LineSource, rules: Rules, reading: Reading): LineSource {
  const only = anyOf(rules.onlyLines)
  const ignored = anyOf(rules.ignoreLines)
  const maskedWhole = anyOf(rules.maskLines)
  const stripsAnsi = rules.masks?.includes('ansi')
  const mask = maskerFor(rules, reading)
  return () => {
    for (let line = source(); line; line = source()) {
      const { text, encoding } = decode(line)
      const plain = stripsAnsi ? withoutAnsi(text) : text
      if ((only && !only(plain)) || ignored?.(plain)) continue
      const masked = maskedWhole?.(plain) ? MASKED_LINE : mask(plain)
      return masked === text ? line : rewritten(line, masked, encoding)
    }
    return undefined
  }
}

function anyOf(sources: readonly string[] = []): ((text: string) => boolean) | undefined {
  const patterns = sources.map((source) => userPattern(source, 's'))
  return patterns.length > 0 ? (text) => patterns.some((pattern) => pattern.test(text)) : undefined
}

function maskerFor({ masks = [] }: Rules, reading: Reading): (text: string) => string {
  // In JSON, masks apply to strings once the document is parsed.
  if (masks.length === 0 || reading === 'json') return (text) => text
  // Blanks on both sides of every mark make padding count as little there as it does beside a number.
  if (reading === 'numeric') return masker(masks, (label) => ` ${markOf(label)} `)
  return reading === 'cells' ? masker(masks) : textMasker(masks)
}
