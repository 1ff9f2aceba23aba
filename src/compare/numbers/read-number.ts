import { digitsOf, timesPowerOfTen } from '../tolerance/decimal.js'
import { byteAt, isDigit, isSign, MINUS, POINT, signFactor, signLength, ZERO } from './characters.js'
import { EXTREME, INTEGER, NON_FINITE, type NumberRow } from './number-row.js'

/** Beyond these limits, adding up digits in a double would lose more precision than `ROUNDING` allows for. */
export const QUICK_DIGITS = 20
export const QUICK_SCALE = 250
const EXPONENT_DIGITS = 9

/** A longer number is compared as text, because exact arithmetic on it would take too long. */
export const LONGEST_NUMBER = 10_000

/** Whether a digit, or a point and a digit, stands at `at` or after a sign there. */
export function startsNumber(bytes: Buffer, at: number): boolean {
  const first = at + signLength(byteAt(bytes, at))
  const byte = byteAt(bytes, first)
  return isDigit(byte) || (byte === POINT && isDigit(byteAt(bytes, first + 1)))
}

/** Adds the number that starts at `from` to the row, and returns where it ends. */
export function readNumber(row: NumberRow, from: number): number {
  const { bytes } = row
  const first = bytes[from] as number
  const digitsStart = from + signLength(first)
  let at = digitsStart
  let mantissa = 0
  let byte = bytes[at] as number
  for (; isDigit(byte); byte = bytes[++at] as number) mantissa = mantissa * 10 + (byte - ZERO)
  let digits = at - digitsStart
  let scale = 0
  const hasPoint = byte === POINT && bytes[at + 1] !== POINT
  if (hasPoint) {
    const fractionStart = ++at
    // Read four digits at a time. The bit test ends the loop unless all four bytes are digits.
    for (const { view, end } = row; at + 4 <= end; at += 4) {
      const four = view.getInt32(at, true) ^ 0x30303030
      if ((four | (four + 0x06060606)) & 0xf0f0f0f0) break
      const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff
      mantissa = mantissa * 10_000 + ((pairs & 0xff) * 100 + (pairs >> 16))
    }
    for (byte = bytes[at] as number; isDigit(byte); byte = bytes[++at] as number) {
      mantissa = mantissa * 10 + (byte - ZERO)
    }
    scale = fractionStart - at
    digits -= scale
  }
  let flags = scale === 0 ? INTEGER : 0
  const letter = byte | 0x20
  if (letter === 0x65 || letter === 0x64 || letter === 0x71) {
    const sign = bytes[at + 1] as number
    const exponentStart = at + 1 + signLength(sign)
    let stop = exponentStart
    let exponent = 0
    for (byte = bytes[stop] as number; isDigit(byte); byte = bytes[++stop] as number) {
      exponent = (exponent * 10 + (byte - ZERO)) | 0
    }
    // Without a point or a sign, as in 3d10, a d or q is an ordinary letter and starts no exponent.
    if (
      stop > exponentStart &&
      stop - exponentStart <= EXPONENT_DIGITS &&
      (letter === 0x65 || hasPoint || isSign(sign))
    ) {
      scale += Math.imul(signFactor(sign), exponent)
      flags = 0
      at = stop
    }
  }
  if (digits > QUICK_DIGITS || scale > QUICK_SCALE || scale < -QUICK_SCALE) pushWritten(row, from, at, flags)
  else row.push(from, at, timesPowerOfTen(signFactor(first) * mantissa, scale), scale, flags)
  return at
}

/**
 * Adds a number to the row more slowly than `readNumber`, but takes any length and an exponent with no
 * letter.
 */
export function pushWritten(row: NumberRow, from: number, to: number, flags: number = 0): void {
  const { sign, digits, scale } = digitsOf(row.bytes.toString('latin1', from, to))
  const value = Number(`${sign}${digits}e${scale}`)
  const ordinary = Math.abs(scale) <= QUICK_SCALE && Math.abs(value) < 1e290
  row.push(from, to, value, scale, ordinary ? flags : flags | EXTREME)
}

const NON_FINITE_WORD = /^[-+]?(?:(nan(?:[qs]|\((?:ind|snan)\))?)|inf(?:inity)?)(?![\w\x80-\xff]|[-./][a-z])/i

/** The spelling of NaN or an infinity that starts at `from`, if one does. */
export function nonFiniteAt(row: NumberRow, from: number): RegExpExecArray | null {
  const { bytes } = row
  const first = isSign(byteAt(bytes, from)) ? from + 1 : from
  const third = byteAt(bytes, first + 2) | 0x20
  const initial = byteAt(bytes, first) | 0x20
  // Many logs have INFO in every line, so that word is ruled out before the slower pattern runs.
  const info = (byteAt(bytes, first + 3) | 0x20) === 0x6f
  const likely = (initial === 0x6e && third === 0x6e) || (initial === 0x69 && third === 0x66 && !info)
  return likely ? NON_FINITE_WORD.exec(bytes.toString('latin1', from, Math.min(from + 12, row.end))) : null
}

/** Adds NaN or an infinity to the row and returns where it ends. Returns `from` if neither starts there. */
export function readNonFinite(row: NumberRow, from: number): number {
  const found = nonFiniteAt(row, from)
  if (!found) return from
  const infinity = row.bytes[from] === MINUS ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY
  row.push(from, from + found[0].length, found[1] ? Number.NaN : infinity, 0, NON_FINITE)
  return from + found[0].length
}
