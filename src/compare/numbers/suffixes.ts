import { byteAt, COMMA, isDigit, isLetter, isSign, SPACE, ZERO } from './characters.js'
import type { NumberRow } from './number-row.js'

const [OPERATOR, OPENING, CLOSING, SYMBOL] = [1, 2, 3, 4]
const KINDS = new Uint8Array(256).fill(OPERATOR, 0x80)
for (const [kind, characters] of [
  [OPERATOR, "*^\\&`<'"],
  [OPENING, '(['],
  [CLOSING, ')]}'],
  [SYMBOL, 'xXeEdDkKMBGT'],
] as const) {
  for (const byte of Buffer.from(characters)) KINDS[byte] = kind
}

/** The first letters of thousand, million and the like. */
const MULTIPLE_STARTS = new Set(
  'th mi bi tr bn Mi Mr'.split(' ').map((start) => Buffer.from(start).readUInt16BE()),
)

/**
 * Whether a number, or a closing bracket after it, is followed by something that may change its value, such
 * as "× 10³" or "million". This quick test spares most lines of a log the patterns in notations.ts, so it
 * must accept every line in which `DECIMAL_PIECE_HINT` would find a larger number.
 */
export function mayHaveNumberSuffix(row: NumberRow): boolean {
  const { bytes } = row
  for (let index = 0; index < row.count; index++) {
    if (mayExtend(bytes, row.to(index))) return true
    for (let at = row.to(index), end = row.gapEnd(index + 1); at < end; at++) {
      if (KINDS[bytes[at] as number] === CLOSING && mayExtend(bytes, at + 1)) return true
    }
  }
  return false
}

function mayExtend(bytes: Buffer, from: number): boolean {
  let at = from
  while (bytes[at] === SPACE) at++
  const byte = byteAt(bytes, at)
  const next = byteAt(bytes, at + 1)
  const kind = KINDS[byte]
  if (kind === OPERATOR) return true
  if (kind === OPENING) return isSign(next) || isDigit(next)
  if (byte === COMMA) return isDigit(next)
  if (isLetter(byte) && isSign(next)) return true
  if (byte === ZERO + 1) return next === ZERO
  return isLetter(next) && next < 0x80 ? MULTIPLE_STARTS.has((byte << 8) | next) : kind === SYMBOL
}
