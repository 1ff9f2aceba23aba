import {
  COMMA,
  isDigit,
  LINE_FEED,
  RETURN,
  SPACE,
  signFactor,
  signLength,
  TAB,
} from '../numbers/characters.js'
import type { Bound } from './bound.js'

const WORD = 4
const MOST_DECIMALS = 24
/** No more than this is read from the start of a number. */
export const LOOKAHEAD = MOST_DECIMALS + 3 * WORD
const ZEROS = 0x30303030
/** The characters 0.00. The first of a word is its lowest byte. */
const HEAD = 0x30302e30
/** Up to here a count of units has no rounding. */
const LARGEST_EXACT = 1e15
/** Far more than the rounding of the few operations in doubles. */
const MARGIN = 1 - 1e-12

/**
 * Passes rows of numbers in one format such as %.12e, with no number parsed.
 * Most passing numbers agree in sign, exponent and leading digits, as 1.234567e+03 and 1.234569e+03 do.
 * The other digits then give the error, and the first three give the least error that is allowed.
 */
export class LeadingDigits {
  private decimals: number = 0
  /** The first word after 0.00 may overlap it, so that the last word ends where the exponent starts. */
  private firstWord: number = 0
  private firstMask: number = 0
  /** The error that passes, in units of the last digit: for each unit of the leading three, and for any number. */
  private perLeading: number = Number.NaN
  private always: number = Number.NaN
  /** The absolute error that passes, in the same units, for each exponent from -99. */
  private readonly absolute: Float64Array = new Float64Array(199)
  private most: number = 0

  constructor(private readonly bound: Bound) {}

  /**
   * Takes the format from the number at `at`. From now on, only numbers pass that use no more than the share `most`
   * of the bound, which is at most 1. Tells whether there is such a format.
   */
  adopt(bytes: Buffer, at: number, most: number): boolean {
    let start = at
    while (bytes[start] === SPACE) start++
    start += signLength(bytes[start] as number) + 2
    let end = start
    while (isDigit(bytes[end] ?? 0)) end++
    const decimals = end - start
    if (decimals < 3 || decimals > MOST_DECIMALS || !isExponentLetter(bytes[end] as number)) return false
    if (decimals === this.decimals && most === this.most) return true
    const { tolerance, relTolerance, lastDigit } = this.bound
    this.decimals = decimals
    this.most = most
    this.firstWord = ((decimals + 1) % WORD) + 1
    this.firstMask = -1 << (8 * (WORD - this.firstWord))
    this.perLeading = MARGIN * most * relTolerance * 10 ** (decimals - 2)
    this.always = Math.min(most * lastDigit, LARGEST_EXACT)
    for (let index = 0; tolerance > 0 && index < this.absolute.length; index++) {
      this.absolute[index] = MARGIN * most * tolerance * 10 ** (decimals + 99 - index)
    }
    return true
  }

  /** The length of two lines with their break, if they have one layout and every number passes. Else 0. */
  passingLength(expected: DataView, expectedStart: number, actual: DataView, actualStart: number): number {
    const { firstWord, firstMask, perLeading } = this
    const shift = actualStart - expectedStart
    const digitsEnd = this.decimals + 2
    for (let at = expectedStart; ; ) {
      const first = expected.getUint8(at)
      if (first !== actual.getUint8(at + shift)) return 0
      if (first === SPACE) {
        at++
        continue
      }
      at += signLength(first)
      const head = expected.getInt32(at, true) ^ HEAD
      const tail = expected.getInt32(at + digitsEnd, true)
      const two = (tail ^ ZEROS) >>> 16
      let faults = (head ^ HEAD ^ actual.getInt32(at + shift, true)) | (head & 0xff00)
      faults |= tail ^ actual.getInt32(at + shift + digitsEnd, true)
      let digits = head | (head + 0x06060606) | two | (two + 0x0606)
      let units = 0
      for (let word = at + firstWord, mask = firstMask; word < at + digitsEnd; word += WORD, mask = -1) {
        const left = (expected.getInt32(word, true) ^ ZEROS) & mask
        const right = (actual.getInt32(word + shift, true) ^ ZEROS) & mask
        digits |= left | (left + 0x06060606) | right | (right + 0x06060606)
        // Nine is added to each difference of two digits, so that none borrows from the next.
        const four = (right + 0x09090909 - left) | 0
        const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff
        units = units * 10_000 + ((pairs & 0xff) * 100 + (pairs >> 16) - 9999)
      }
      const sign = (tail >> 8) & 0xff
      if (faults | (digits & 0xf0f0f0f0) || !isExponentLetter(tail & 0xff) || !signLength(sign)) return 0
      const apart = Math.abs(units)
      const relative = perLeading * ((head & 0xff) * 100 + ((head >> 16) & 0xff) * 10 + (head >> 24))
      if (!(apart <= relative || apart <= this.always)) {
        const exponent = Math.imul(signFactor(sign), (two & 0xff) * 10 + (two >> 8))
        if (!(apart <= relative + (this.absolute[exponent + 99] as number))) return 0
      }
      at += digitsEnd + WORD
      const next = expected.getUint8(at)
      if (next !== actual.getUint8(at + shift)) return 0
      at++
      if (next === SPACE || next === TAB || next === COMMA) continue
      if (next === LINE_FEED) return at - expectedStart
      const isBreak = next === RETURN && expected.getUint8(at) === LINE_FEED
      return isBreak && actual.getUint8(at + shift) === LINE_FEED ? at + 1 - expectedStart : 0
    }
  }
}

/** The letters d, D, e and E. */
function isExponentLetter(byte: number): boolean {
  return (byte | 0x21) === 0x65
}
