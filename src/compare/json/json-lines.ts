import { isUtf8 } from 'node:buffer'
import { type Line, type LineSource, makeLine } from '../lines/line.js'
import { higherPeak } from '../lines/peaks.js'
import { masker } from '../masks/masks.js'
import type { Rules } from '../rules.js'
import type { JsonValue } from './parse.js'
import type { Pointer } from './pointers.js'
import { isNumber, type Token, tokensOf } from './walk.js'

export interface Document {
  readonly value: JsonValue
  /** The line on which it starts, in a file of several. */
  readonly record: number | undefined
}

type Peaks = ReadonlyMap<string, number>

const DEEPEST_INDENT = 30
/** The scanner reads no longer exponent, so such a number is compared as it is written. */
const ENDLESS_EXPONENT = /[eE][-+]?\d{10}/

export function peaksOf(documents: readonly Document[], pointers: readonly Pointer[]): Peaks {
  const peaks = new Map<string, number>()
  for (const { value } of documents) {
    for (const token of tokensOf(value, pointers)) {
      if (isNumber(token)) peaks.set(token.column, higherPeak(peaks.get(token.column), Number(token.text)))
    }
  }
  return peaks
}

/**
 * Lays documents out in one fixed way, a value to a line, so that comparing lines compares their structure.
 * Under `unordered` each document is a single line.
 */
export function jsonLines(
  documents: readonly Document[],
  pointers: readonly Pointer[],
  rules: Rules,
  peaks?: Peaks,
): LineSource {
  const mask = stringMasker(rules)
  let number = 0

  function lineOf(tokens: readonly Token[], indent: number, record: number | undefined): Line {
    const numbers = tokens.filter((token) => isNumber(token) && !ENDLESS_EXPONENT.test(token.text))
    const plain = layOut(tokens, indent)
    const masked = mask ? layOut(tokens, indent, mask) : plain
    const original = lineFrom(plain, ++number)
    const line = masked === plain ? original : lineFrom(masked, number, original)
    line.place = { path: tokens[0]?.path ?? '', numberPaths: numbers.map((token) => token.path), record }
    if (pointers.length > 0) line.bounds = numbers.map((token) => token.bound)
    if (peaks) line.peaks = numbers.map((token) => peaks.get(token.column) ?? 0)
    return line
  }

  function* lines(): Generator<Line, undefined> {
    for (const { value, record } of documents) {
      const tokens = tokensOf(value, pointers)
      if (rules.unordered) yield lineOf([...tokens], 0, record)
      else for (const token of tokens) yield lineOf([token], Math.min(token.depth, DEEPEST_INDENT), record)
    }
  }

  const iterator = lines()
  return () => iterator.next().value
}

function layOut(tokens: readonly Token[], indent: number, mask?: (quoted: string) => string): string {
  const parts = tokens.map(({ label, text }) => {
    if (text[0] === '"') return label + (mask ? mask(text) : text)
    return label + (ENDLESS_EXPONENT.test(text) ? `~"${text}"` : text)
  })
  return `${'  '.repeat(indent)}${parts.join(' ')}\n`
}

function lineFrom(text: string, number: number, original?: Line): Line {
  return makeLine(Buffer.from(text, 'latin1'), 0, text.length - 1, number, true, 'json', original)
}

/** Masks see a string's own characters, not its escapes. */
function stringMasker({ masks }: Rules): ((quoted: string) => string) | undefined {
  if (!masks?.length) return undefined
  const mask = masker(masks)
  return (quoted) => {
    const bytes = Buffer.from(quoted, 'latin1')
    const encoding = isUtf8(bytes) ? 'utf8' : 'latin1'
    return Buffer.from(JSON.stringify(mask(JSON.parse(bytes.toString(encoding)))), encoding).toString(
      'latin1',
    )
  }
}
