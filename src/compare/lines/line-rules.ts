import { maskedSpans, maskPlaceholder, withoutAnsi } from '../masks/masks.js'
import type { LabelledSpan } from '../masks/spans.js'
import type { Rules } from '../rules/rules.js'
import { userPattern } from '../rules/user-pattern.js'
import { decode, type LineKind, type LineSource, lengthOf } from './line.js'
import { LineWriter } from './line-writer.js'

const MASKED_LINE = maskPlaceholder('line')

/** Applies `only-lines`, `ignore-lines`, `mask-lines` and `masks`, in that order. */
export function withLineRules(source: LineSource, rules: Rules, reading: LineKind): LineSource {
  const only = anyOf(rules.onlyLines)
  const ignored = anyOf(rules.ignoreLines)
  const maskedWhole = anyOf(rules.maskLines)
  const stripsAnsi = rules.masks?.includes('ansi')
  // In JSON, masks apply to strings once the document is parsed.
  const spansIn = maskedSpans(reading === 'json' ? [] : (rules.masks ?? []))
  const writer = new LineWriter()
  return () => {
    for (let line = source(); line; line = source()) {
      const { text, encoding } = decode(line)
      const plain = stripsAnsi ? withoutAnsi(text) : text
      if ((only && !only(plain)) || ignored?.(plain)) continue
      if (maskedWhole?.(plain)) return writer.withText(line, MASKED_LINE, encoding)
      const uncoloured = plain === text ? line : writer.withText(line, plain, encoding)
      const spans = spansIn(plain)
      if (spans.length === 0) return uncoloured
      return writer.withPlaceholders(
        uncoloured,
        lengthOf(uncoloured) === plain.length ? spans : inBytes(spans, plain),
      )
    }
    return undefined
  }
}

/** Converts the offsets of spans from UTF-16 units to bytes of UTF-8. */
function inBytes(spans: readonly LabelledSpan[], text: string): LabelledSpan[] {
  let [units, bytes] = [0, 0]
  const offsetOf = (unit: number): number => {
    // A pattern that is not in Unicode mode may stop inside a surrogate pair.
    const place = (text.codePointAt(unit - 1) ?? 0) > 0xffff ? unit + 1 : unit
    bytes += Buffer.byteLength(text.slice(units, place))
    units = place
    return bytes
  }
  return spans.map(({ start, end, label }) => ({ start: offsetOf(start), end: offsetOf(end), label }))
}

function anyOf(sources: readonly string[] = []): ((text: string) => boolean) | undefined {
  const patterns = sources.map((source) => userPattern(source, 's'))
  return patterns.length > 0 ? (text) => patterns.some((pattern) => pattern.test(text)) : undefined
}
