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

/** Digits are read four at a time, as one 32-bit word. */
const WORD = 4
const MOST_DECIMALS = 24
/** The most bytes that are read from the start of a number. */
export const LOOKAHEAD = MOST_DECIMALS + 3 * WORD
const ZEROS = 0x30303030
/** The characters "0.00" as one word, with the first character in the lowest byte. */
const HEAD = 0x30302e30
/** A double holds every whole number up to this exactly. */
const LARGEST_EXACT = 1e15
/** Tightens each limit by far more than the rounding error of computing it, so that a close call never passes. */
const MARGIN = 1 - 1e-12

/**
 * A shortcut that passes rows of numbers in one printf format, such as %.12e, without parsing them. Most
 * passing numbers agree in sign, exponent and leading digits, as 1.234567e+03 and 1.234569e+03 do. The
 * remaining digits then give the error, and the first three digits give a lower limit on the error allowed.
 */
export class LeadingDigits {
  private decimals: number = 0
  /**
   * Where the first word of remaining digits starts. It may overlap the leading digits, which `firstMask`
   * then hides, so that the last word ends exactly at the exponent.
   */
  private firstWord: number = 0
  private firstMask: number = 0
  /**
   * The error that `rel-tolerance` allows, in units of the last digit, when the three leading digits are
   * 0.01.
   */
  private relativeUnits: number = Number.NaN
  /** The error that `last-digit` allows, in the same units. */
  private lastDigitUnits: number = Number.NaN
  /** The error that `tolerance` allows, in the same units, for each exponent from -99 to 99. */
  private readonly absoluteUnits: Float64Array = new Float64Array(199)
  private largestUsed: number = 0

  constructor(private readonly bound: Bound) {}

  /**
   * Learns the printf format from the number at `at`, and returns false if the shortcut cannot handle that
   * format. From then on, a number passes only if its `toleranceUsed` is no more than `largestUsed`, which is
   * at most 1.
   */
  learnFormat(bytes: Buffer, at: number, largestUsed: number): boolean {
    let start = at
    while (bytes[start] === SPACE) start++
    start += signLength(bytes[start] as number) + 2
    let end = start
    while (isDigit(bytes[end] ?? 0)) end++
    const decimals = end - start
    if (decimals < 3 || decimals > MOST_DECIMALS || !isExponentLetter(bytes[end] as number)) return false
    if (decimals === this.decimals && largestUsed === this.largestUsed) return true
    const { tolerance, relTolerance, lastDigit } = this.bound
    this.decimals = decimals
    this.largestUsed = largestUsed
    this.firstWord = ((decimals + 1) % WORD) + 1
    this.firstMask = -1 << (8 * (WORD - this.firstWord))
    this.relativeUnits = MARGIN * largestUsed * relTolerance * 10 ** (decimals - 2)
    this.lastDigitUnits = Math.min(largestUsed * lastDigit, LARGEST_EXACT)
    for (let index = 0; tolerance > 0 && index < this.absoluteUnits.length; index++) {
      this.absoluteUnits[index] = MARGIN * largestUsed * tolerance * 10 ** (decimals + 99 - index)
    }
    return true
  }

  /**
   * If two lines have the same layout and every number passes, returns their length with the line break.
   * Otherwise returns 0.
   */
  passingLength(expected: DataView, expectedStart: number, actual: DataView, actualStart: number): number {
    const { firstWord, firstMask, relativeUnits } = this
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
      const exponentDigits = (tail ^ ZEROS) >>> 16
      let differentBits = (head ^ HEAD ^ actual.getInt32(at + shift, true)) | (head & 0xff00)
      differentBits |= tail ^ actual.getInt32(at + shift + digitsEnd, true)
      // A byte that is not a digit sets one of its four high bits here.
      let nonDigitBits = head | (head + 0x06060606) | exponentDigits | (exponentDigits + 0x0606)
      let units = 0
      for (let word = at + firstWord, mask = firstMask; word < at + digitsEnd; word += WORD, mask = -1) {
        const expectedDigits = (expected.getInt32(word, true) ^ ZEROS) & mask
        const actualDigits = (actual.getInt32(word + shift, true) ^ ZEROS) & mask
        nonDigitBits |=
          expectedDigits | (expectedDigits + 0x06060606) | actualDigits | (actualDigits + 0x06060606)
        // Nine is added to the difference of each pair of digits, so that no byte borrows from its neighbour.
        const four = (actualDigits + 0x09090909 - expectedDigits) | 0
        const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff
        units = units * 10_000 + ((pairs & 0xff) * 100 + (pairs >> 16) - 9999)
      }
      const sign = (tail >> 8) & 0xff
      if (differentBits | (nonDigitBits & 0xf0f0f0f0) || !isExponentLetter(tail & 0xff) || !signLength(sign))
        return 0
      const apart = Math.abs(units)
      const relative = relativeUnits * ((head & 0xff) * 100 + ((head >> 16) & 0xff) * 10 + (head >> 24))
      if (!(apart <= relative || apart <= this.lastDigitUnits)) {
        const exponent = Math.imul(signFactor(sign), (exponentDigits & 0xff) * 10 + (exponentDigits >> 8))
        if (!(apart <= relative + (this.absoluteUnits[exponent + 99] as number))) return 0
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

/** Whether the byte is d, D, e or E. */
function isExponentLetter(byte: number): boolean {
  return (byte | 0x21) === 0x65
}
