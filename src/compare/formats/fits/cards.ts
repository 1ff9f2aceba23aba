import type { ByteSource } from '../reading/byte-source.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { BLOCK_BYTES } from './signature.js'

const CARD_BYTES = 80
const COMMENTARY = ['COMMENT', 'HISTORY', '']

/** An integer is held as a bigint, and a value that fits no type stays text. */
export type CardValue = string | number | bigint | boolean

export interface Card {
  readonly keyword: string
  readonly value: CardValue
  /** Whether the card is free text, as after COMMENT, and gives no value to its keyword. */
  readonly isCommentary: boolean
}

/** Reads the cards of the header at `start`. `end` is the offset of the data after the header. */
export function readCards(source: ByteSource, start: number): { cards: Card[]; end: number } {
  const cards: Card[] = []
  for (let offset = start; ; offset += BLOCK_BYTES) {
    checkLimit((offset - start) / CARD_BYTES, READ_LIMITS.variables, 'cards in a header')
    const block = source.bytes(offset, BLOCK_BYTES).toString('latin1')
    for (let at = 0; at < BLOCK_BYTES; at += CARD_BYTES) {
      const line = block.slice(at, at + CARD_BYTES)
      if (/^END[ \0]{5}/.test(line)) return { cards, end: offset + BLOCK_BYTES }
      const [last, more] = [cards.at(-1), line.startsWith('CONTINUE') ? quotedText(line.slice(8)) : undefined]
      if (more !== undefined && typeof last?.value === 'string' && last.value.endsWith('&')) {
        cards[cards.length - 1] = { ...last, value: (last.value.slice(0, -1) + more).trimEnd() }
      } else if (line.trim() !== '') cards.push(cardOf(line))
    }
  }
}

/** Parses a number as Fortran prints it, with E or D before its exponent. */
export function parseReal(text: string): number | undefined {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)([ED][+-]?\d+)?$/i.test(text) ? Number(text.replace(/d/i, 'e')) : undefined
}

function cardOf(line: string): Card {
  const long = /^HIERARCH ([^=]+)=(.*)$/s.exec(line)
  if (long) {
    const keyword = (long[1] as string).trim().replace(/ +/g, ' ')
    return { keyword, value: cardValue(long[2] as string), isCommentary: false }
  }
  const keyword = line.slice(0, 8).trim()
  const isCommentary = line[8] !== '=' || COMMENTARY.includes(keyword)
  const value = isCommentary ? line.slice(8).trimEnd() : cardValue(line.slice(9))
  return { keyword: keyword || 'COMMENT', value, isCommentary }
}

/** Parses the value of a card, without the comment that may follow a "/". */
function cardValue(field: string): CardValue {
  const quoted = quotedText(field)
  if (quoted !== undefined) return quoted
  const text = (field.split('/')[0] as string).trim()
  if (text === 'T' || text === 'F') return text === 'T'
  if (/^[+-]?\d+$/.test(text)) return BigInt(text)
  const real = parseReal(text)
  if (real !== undefined && Number.isFinite(real)) return real
  // In a malformed value a "/" might not start a comment, so all of the text is kept.
  return text === '' || /^\(.*\)$/.test(text) ? text : field.trim()
}

function quotedText(field: string): string | undefined {
  return /^ *'((?:[^']|'')*)' *(?:\/|$)/.exec(field)?.[1]?.replaceAll("''", "'").trimEnd()
}
