import { markOf, masker, textMasker, userPattern, withoutAnsi } from '../masks/masks.js'
import { LINE_FEED } from '../numbers/characters.js'
import type { Rules } from '../rules/rules.js'
import { decode, type Line, type LineSource, makeLine, type Reading } from './line.js'

const MASKED_LINE = markOf('line')
const BLOCK_BYTES = 1 << 16

/** Applies `only-lines`, `ignore-lines`, `mask-lines` and `masks`, in that order. */
export function withLineRules(source: LineSource, rules: Rules, reading: Reading): LineSource {
  const only = anyOf(rules.onlyLines)
  const ignored = anyOf(rules.ignoreLines)
  const maskedWhole = anyOf(rules.maskLines)
  const stripsAnsi = rules.masks?.includes('ansi')
  const mask = maskerFor(rules, reading)
  const rewrite = lineRewriter()
  return () => {
    for (let line = source(); line; line = source()) {
      const { text, encoding } = decode(line)
      const plain = stripsAnsi ? withoutAnsi(text) : text
      if ((only && !only(plain)) || ignored?.(plain)) continue
      const masked = maskedWhole?.(plain) ? MASKED_LINE : mask(plain)
      return masked === text ? line : rewrite(line, masked, encoding)
    }
    return undefined
  }
}

/** Makes a function that gives a line another text. Lines share blocks, as a buffer for each is slow. */
function lineRewriter(): (line: Line, text: string, encoding: 'utf8' | 'latin1') => Line {
  let block = Buffer.alloc(0)
  let used = 0
  return (line, text, encoding) => {
    // UTF-8 takes at most three bytes for each unit of a string.
    if (used + 3 * text.length >= block.length) {
      const size = Math.min(BLOCK_BYTES, 2 * block.length)
      block = Buffer.allocUnsafe(Math.max(size, Buffer.byteLength(text, encoding) + 1))
      used = 0
    }
    const start = used
    const end = start + block.write(text, start, encoding)
    block[end] = LINE_FEED
    used = end + 1
    return makeLine(block, start, end, line.number, line.terminated, line.reading, line.original ?? line)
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
