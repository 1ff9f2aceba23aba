import {
  byteAt,
  CELL_BREAK,
  COLON,
  COMMA,
  isAlphanumeric,
  isDigit,
  isLetter,
  isSign,
  MINUS,
  POINT,
  SLASH,
  SPACE,
  ZERO,
} from './characters.js'
import { imaginaryUnitLength, joinDetachedSign, startsImaginaryPart } from './complex.js'
import { endOfName, networkAddressLength, textAhead } from './names.js'
import { FRAGMENT, INTEGER, type NumberRow } from './number-row.js'
import { nonFiniteAt, pushWritten, startsNumber } from './read-number.js'

const CARET = 0x5e
const HASH = /^[\da-f]{7,}(?![\w]|\.\d)/i
/** Julia's single precision: 1.5f0, 1.5f-7. */
const FLOAT32 = /^[-+]?(?:\d+\.\d+f0|\d\.\d+f-?\d\d?)(?=im\b|[^\w.]|$)/
/** A real number after an integer and a colon, such as the 0.625 of 3:0.625. */
const REAL = /^(?:\d+\.\d+(?:e[-+]?\d+)?|\d+e[-+]\d+)(?![\w:]|\.\d)/i
const PADDED_CLOCK = /^\d\d?:[ \d]\d:[ \d]\d(?!\d|\.\d)/

/** Fortran drops the E when an exponent needs three digits: 0.577196-104. */
const LETTERLESS = /^[-+]?\d?\.\d{3,}[-+][1-9]\d\d(?![\w.])/

/**
 * A Fortran E field that touches the next field, and perhaps an index before it: the 0.59E+07 of
 * 120.59E+070.27E+03.
 */
const PACKED =
  /^(\d*?)([-+]?\d?\.\d+(?:[ED][-+]\d{2,3}?|[-+][1-9]\d\d))(?=(?:\d?\.\d+[-+]\d{3})*?\d?\.\d+(?:[ED][-+]\d\d|[-+]\d{3}(?![\d.])))/i

/**
 * Checks from the characters around it that the row's last number really is a number. If that is in doubt, it
 * is removed from the row and so compared as text. Returns the offset at which scanning continues.
 */
export function confirmNumber(row: NumberRow): number {
  const last = row.count - 1
  const { bytes } = row
  const to = row.to(last)
  const next = byteAt(bytes, to)
  const integer = (row.flags(last) & INTEGER) !== 0
  if (next > SPACE || bytes[row.from(last) - 1] === COMMA) row.neighbours = 'any'
  if (integer ? continuesText(row, last) : looksLikeHash(row, last)) return asText(row)
  if (integer && isFragment(row, last)) row.addFlag(last, FRAGMENT)
  if (isLetter(next)) return beforeLetter(row, last)
  if (isSign(next)) return beforeSign(row, last)
  if (next === POINT && isAlphanumeric(byteAt(bytes, to + 1))) return packedField(row, last) ?? asText(row)
  if (next === SLASH && integer && isAlphanumeric(byteAt(bytes, to + 1))) return asText(row)
  if (next === COLON && integer) return beforeColon(row, last)
  return to
}

function asText(row: NumberRow): number {
  const to = row.to(row.count - 1)
  row.pop()
  return endOfName(row.bytes, to, true)
}

/**
 * Whether an integer ends the IPv6 address ::1, or has a leading zero after a decimal comma, since 1,05 is
 * not 1,5.
 */
function continuesText(row: NumberRow, index: number): boolean {
  const { bytes } = row
  const from = row.from(index)
  if (from - row.start < 2) return false
  const [before, twoBefore] = [byteAt(bytes, from - 1), byteAt(bytes, from - 2)]
  if (before === COLON) return twoBefore === COLON && !isAlphanumeric(byteAt(bytes, from - 3))
  return (
    (before === COMMA || before === CELL_BREAK) &&
    isDigit(twoBefore) &&
    bytes[from] === ZERO &&
    isDigit(byteAt(bytes, from + 1))
  )
}

function isFragment(row: NumberRow, index: number): boolean {
  const { bytes } = row
  const [from, to] = [row.from(index), row.to(index)]
  if (from > row.start && bytes[from - 1] === CARET) return true
  return bytes[to] === COMMA && to - from <= 4 && digitsEnd(bytes, to + 1) === to + 4
}

/** 1234e56 is more likely to be a commit hash than a number. */
function looksLikeHash(row: NumberRow, index: number): boolean {
  const from = row.from(index)
  return row.scale(index) >= 0 && row.to(index) - from >= 7 && HASH.test(textAhead(row, from))
}

/**
 * Handles a number that a letter follows. Letters alone are a unit, but with digits among them the whole is a
 * name or a hash.
 */
function beforeLetter(row: NumberRow, index: number): number {
  const { bytes } = row
  const to = row.to(index)
  const unit = imaginaryUnitLength(bytes, to)
  if (unit > 0) {
    joinDetachedSign(row)
    row.isOnlyNumbers = false
    return to + unit
  }
  const single = bytes[to] === 0x66 ? FLOAT32.exec(textAhead(row, row.from(index))) : null
  if (single) {
    reread(row, row.from(index), row.from(index) + single[0].length)
    return confirmNumber(row)
  }
  let end = to
  while (isLetter(byteAt(bytes, end)) || byteAt(bytes, end) >= 0x80) end++
  const integer = (row.flags(index) & INTEGER) !== 0
  if (isDigit(byteAt(bytes, end)) || bytes[to - 1] === POINT) return asText(row)
  if (integer && end - row.from(index) >= 7 && HASH.test(textAhead(row, row.from(index)))) return asText(row)
  row.isOnlyNumbers = false
  if (!integer && isSign(byteAt(bytes, end)) && startsReal(bytes, end)) return end
  const nameEnd = endOfName(bytes, end, integer)
  return integer && nameEnd > end && bytes[end] !== SLASH ? asText(row) : nameEnd
}

/**
 * Handles a number that a sign follows. The sign may start the next column, an exponent with no letter or an
 * imaginary part. Otherwise the number is part of a date, a range or a name.
 */
function beforeSign(row: NumberRow, index: number): number {
  const { bytes } = row
  const [from, to] = [row.from(index), row.to(index)]
  const afterDigits = digitsEnd(bytes, to + 1)
  if (afterDigits - to <= 3 && startsReal(bytes, to)) return to
  if (!isSign(byteAt(bytes, afterDigits)) && startsImaginaryPart(row, to)) return to
  if (!startsNumber(bytes, to)) {
    const hyphenated = bytes[to] === MINUS && isLetter(byteAt(bytes, to + 1)) && !nonFiniteAt(row, to)
    return hyphenated ? asText(row) : to
  }
  if (afterDigits - to > 3) {
    const letterless = LETTERLESS.exec(textAhead(row, from))
    const end = letterless ? reread(row, from, from + letterless[0].length) : packedField(row, index)
    if (end !== undefined) return end
  }
  return startsReal(bytes, to) ? to : asText(row)
}

function beforeColon(row: NumberRow, index: number): number {
  const from = row.from(index)
  const length = PADDED_CLOCK.exec(textAhead(row, from))?.[0].length ?? networkAddressLength(row, from)
  const colon = row.to(index)
  if (length === 0 && !isDigit(byteAt(row.bytes, colon + 1))) return colon
  if (length === 0 && !REAL.test(textAhead(row, colon + 1))) return asText(row)
  // An integer before a colon and a real is a key or a count of minutes. Both must match exactly, so it
  // becomes text.
  row.pop()
  return length === 0 ? colon : endOfName(row.bytes, from + length, true)
}

function packedField(row: NumberRow, index: number): number | undefined {
  const from = row.from(index)
  const [whole, leadingIndex] = PACKED.exec(textAhead(row, from, 256)) ?? []
  if (whole === undefined) return undefined
  if (leadingIndex) row.isOnlyNumbers = false
  return reread(row, from + (leadingIndex?.length ?? 0), from + whole.length)
}

function reread(row: NumberRow, from: number, to: number): number {
  row.count--
  pushWritten(row, from, to)
  return to
}

function startsReal(bytes: Buffer, sign: number): boolean {
  const point = digitsEnd(bytes, sign + 1)
  return bytes[point] === POINT && (point > sign + 1 || isDigit(byteAt(bytes, point + 1)))
}

function digitsEnd(bytes: Buffer, from: number): number {
  let at = from
  while (isDigit(byteAt(bytes, at))) at++
  return at
}
