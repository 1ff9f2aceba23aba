import { isUtf8 } from 'node:buffer'
import { type JsonPlace, type Line, type LineSource, makeLine } from '../lines/line.js'
import { higherPeak } from '../lines/peaks.js'
import { masker } from '../masks/masks.js'
import { isDigit, MINUS } from '../numbers/characters.js'
import { LONGEST_NUMBER } from '../numbers/read-number.js'
import type { Rules } from '../rules/rules.js'
import type { Pointer } from './pointers.js'
import type { Tape } from './tape.js'
import { columnOf, pathOf, type Token, walk } from './walk.js'

export interface Document {
  readonly tape: Tape
  /** The line of the file at an offset. */
  readonly lineAt: (offset: number) => number
}

type Peaks = ReadonlyMap<string, number>

const INDENTS = Array.from({ length: 30 }, (_, depth) => '  '.repeat(depth))
const BLOCK_BYTES = 1 << 16
const ENDLESS_EXPONENT = /[eE][-+]?\d{10}/

function isNumber({ text }: Token): boolean {
  const first = text.charCodeAt(0)
  return isDigit(first) || first === MINUS || text === 'NaN' || text === 'Infinity'
}

export function peaksOf(tape: Tape, pointers: readonly Pointer[]): Peaks {
  const peaks = new Map<string, number>()
  for (const record of tape.records()) {
    const next = walk(tape, record, pointers)
    for (let token = next(); token; token = next()) {
      const column = isNumber(token) && columnOf(token)
      if (column !== false) peaks.set(column, higherPeak(peaks.get(column), Number(token.text)))
    }
  }
  return peaks
}

/** Paths are only spelt out when a failure asks for them. */
class Place implements JsonPlace {
  constructor(
    private readonly document: Document,
    private readonly offset: number | undefined,
    private readonly first: Token,
    private readonly numbers: readonly Token[],
  ) {}

  path(number?: number): string {
    return pathOf((number !== undefined && this.numbers[number]) || this.first)
  }

  record(): number | undefined {
    return this.offset === undefined ? undefined : this.document.lineAt(this.offset)
  }
}

/**
 * Lays JSON out in one fixed way, a value to a line, so that comparing lines compares its structure.
 * Under `unordered` each record is a single line.
 */
export function jsonLines(
  document: Document,
  pointers: readonly Pointer[],
  rules: Rules,
  peaks?: Peaks,
): LineSource {
  const { tape } = document
  const records = tape.records()
  const mask = stringMasker(rules)
  const lineFrom = lineWriter()
  let nextToken = (): Token | undefined => undefined
  let begun = 0
  let number = 0

  function firstToken(): Token | undefined {
    const record = records[begun]
    if (record === undefined) return undefined
    begun++
    nextToken = walk(tape, record, pointers)
    return nextToken()
  }

  return () => {
    const first = nextToken() ?? firstToken()
    if (!first) return undefined
    let plain = INDENTS[first.depth] ?? (INDENTS.at(-1) as string)
    let masked = plain
    const numbers: Token[] = []
    for (let token: Token | undefined = first; token; token = rules.unordered ? nextToken() : undefined) {
      const label = `${token === first ? '' : ' '}${token.key && !token.closes ? `${token.key}: ` : ''}`
      // The scanner cannot read every number that JSON allows. Such a one is compared as it is written.
      const unreadable =
        isNumber(token) && (token.text.length > LONGEST_NUMBER || ENDLESS_EXPONENT.test(token.text))
      if (isNumber(token) && !unreadable) numbers.push(token)
      const text = unreadable ? `~"${token.text}"` : token.text
      plain += label + text
      if (mask) masked += label + (text[0] === '"' ? mask(text) : text)
    }
    const original = lineFrom(plain, ++number, undefined)
    const line = mask && masked !== plain ? lineFrom(masked, number, original) : original
    const offset = records.length > 1 ? tape.offset(records[begun - 1] as number) : undefined
    line.place = new Place(document, offset, first, numbers)
    if (pointers.length > 0) line.bounds = numbers.map((token) => token.bound)
    if (peaks) line.peaks = numbers.map((token) => peaks.get(columnOf(token)) ?? 0)
    return line
  }
}

/** Lines share blocks, as a buffer for each would cost more than all the rest. */
function lineWriter(): (text: string, number: number, original: Line | undefined) => Line {
  let block = Buffer.alloc(0)
  let used = 0
  return (text, number, original) => {
    if (used + text.length >= block.length) {
      block = Buffer.allocUnsafe(Math.max(BLOCK_BYTES, text.length + 1))
      used = 0
    }
    const start = used
    used += block.write(text, used, 'latin1')
    block[used] = 0x0a
    return makeLine(block, start, used++, number, true, 'json', original)
  }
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
