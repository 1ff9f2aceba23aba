import {
  COMMA,
  isDigit,
  LINE_FEED,
  POINT,
  RETURN,
  SPACE,
  sameBytes,
  signFactor,
  signLength,
  TAB,
  viewOf,
  ZERO,
} from '../numbers/characters.js'
import { QUICK_DIGITS, QUICK_SCALE } from '../numbers/read-number.js'
import { allowedErrorOf, type Bound } from './bound.js'
import { timesPowerOfTen } from './decimal.js'
import { ROUNDING } from './distance.js'
import { LeadingDigits, LOOKAHEAD } from './leading-digits.js'

/** A position at the start of a line. `number` counts the lines before it. */
export interface LineCursor {
  readonly chunk: Buffer
  at: number
  number: number
}

const WORD = 4
const NO_BYTES = Buffer.alloc(0)
const MOST_CALLS_SKIPPED = 64

/** One side's chunk, and the last number read from it. */
class ChunkReader {
  bytes: Buffer = NO_BYTES
  view: DataView = viewOf(NO_BYTES)
  /** A line that starts before this offset ends inside the chunk, with room to read ahead past its end. */
  limit: number = 0
  value: number = Number.NaN
  scale: number = 0

  use(chunk: Buffer): void {
    if (chunk === this.bytes) return
    this.bytes = chunk
    this.view = viewOf(chunk)
    this.limit = chunk.length > LOOKAHEAD ? chunk.lastIndexOf(LINE_FEED, chunk.length - LOOKAHEAD - 1) + 1 : 0
  }

  /** Reads a number that has digits after its point, and returns where it ends. Returns -1 for anything else. */
  readReal(from: number): number {
    const { bytes, view } = this
    const first = bytes[from] as number
    const digitsStart = from + signLength(first)
    let at = digitsStart
    let mantissa = 0
    let byte = bytes[at] as number
    for (; isDigit(byte); byte = bytes[++at] as number) mantissa = mantissa * 10 + (byte - ZERO)
    if (byte !== POINT) return -1
    const fractionStart = ++at
    for (; ; at += WORD) {
      const four = view.getInt32(at, true) ^ 0x30303030
      if ((four | (four + 0x06060606)) & 0xf0f0f0f0) break
      const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff
      mantissa = mantissa * 10_000 + ((pairs & 0xff) * 100 + (pairs >> 16))
    }
    for (byte = bytes[at] as number; isDigit(byte); byte = bytes[++at] as number) {
      mantissa = mantissa * 10 + (byte - ZERO)
    }
    let scale = fractionStart - at
    if (scale === 0 || at - digitsStart > QUICK_DIGITS + 1) return -1
    // This matches an exponent's letter: d, D, e or E.
    if ((byte | 0x21) === 0x65) {
      const sign = bytes[at + 1] as number
      const exponentStart = at + 1 + signLength(sign)
      let exponent = 0
      at = exponentStart
      for (byte = bytes[at] as number; isDigit(byte); byte = bytes[++at] as number) {
        exponent = (exponent * 10 + (byte - ZERO)) | 0
      }
      scale += Math.imul(signFactor(sign), exponent)
      if (at === exponentStart || at - exponentStart > 3 || Math.abs(scale) > QUICK_SCALE) return -1
    }
    this.value = timesPowerOfTen(signFactor(first) * mantissa, scale)
    this.scale = scale
    return at
  }
}

/**
 * A shortcut that skips the lines of free text that need no scanner: identical lines, and rows of plain
 * numbers that are clearly within the general tolerances. It never fails a line. When in doubt it stops, and
 * the caller compares that line in full.
 */
export class PassingLines {
  private readonly expected: ChunkReader = new ChunkReader()
  private readonly actual: ChunkReader = new ChunkReader()
  private largestUsed: number = Number.NaN
  /** Where the last line that passed ends on each side. */
  private expectedEnd: number = 0
  private actualEnd: number = 0
  /**
   * Counts the attempts in a row that skipped nothing. The more there are, the less often the shortcut is
   * tried.
   */
  private misses: number = 0
  private callsToSkip: number = 0

  private readonly leadingDigits: LeadingDigits

  constructor(private readonly bound: Bound) {
    this.leadingDigits = new LeadingDigits(bound)
  }

  /**
   * Moves both cursors past the lines that pass, and returns the largest `toleranceUsed`, including
   * `usedSoFar`. It does not skip identical lines among the first `topLines`, because the caller looks for
   * headings there.
   */
  skip(expected: LineCursor, actual: LineCursor, usedSoFar: number, topLines: number = 0): number {
    if (this.callsToSkip-- > 0) return usedSoFar
    this.expected.use(expected.chunk)
    this.actual.use(actual.chunk)
    this.largestUsed = usedSoFar
    let [expectedAt, actualAt, lines] = [expected.at, actual.at, 0]
    const { leadingDigits, expected: left, actual: right } = this
    let hasFormat = false
    for (; expectedAt < left.limit && actualAt < right.limit; lines++) {
      const length = hasFormat ? leadingDigits.passingLength(left.view, expectedAt, right.view, actualAt) : 0
      if (length > 0) {
        expectedAt += length
        actualAt += length
        continue
      }
      if (!this.areIdentical(expectedAt, actualAt)) {
        if (!this.areClose(expectedAt, actualAt)) break
        hasFormat = leadingDigits.learnFormat(left.bytes, expectedAt, this.largestUsed)
      } else if (expected.number + lines < topLines) break
      expectedAt = this.expectedEnd
      actualAt = this.actualEnd
    }
    expected.at = expectedAt
    actual.at = actualAt
    expected.number += lines
    actual.number += lines
    this.misses = lines > 0 ? 0 : this.misses + 1
    this.callsToSkip = Math.min(this.misses >> 2, MOST_CALLS_SKIPPED)
    return this.largestUsed
  }

  private areIdentical(expectedStart: number, actualStart: number): boolean {
    const { expected, actual } = this
    let expectedAt = expectedStart
    let actualAt = actualStart
    for (; ; expectedAt += WORD, actualAt += WORD) {
      const four = expected.view.getInt32(expectedAt, true)
      // The next two lines test whether any of the four bytes is a line feed.
      const feeds = four ^ 0x0a0a0a0a
      if ((feeds - 0x01010101) & ~feeds & 0x80808080) break
      if (four !== actual.view.getInt32(actualAt, true)) return false
    }
    for (; expected.bytes[expectedAt] === actual.bytes[actualAt]; expectedAt++, actualAt++) {
      if (expected.bytes[expectedAt] === LINE_FEED) return this.recordLineEnds(expectedAt, actualAt)
    }
    return false
  }

  /** Whether both lines hold only reals that are clearly within the bound, and identical integers. */
  private areClose(expectedStart: number, actualStart: number): boolean {
    const { expected, actual, bound } = this
    const left = expected.bytes
    const right = actual.bytes
    let expectedAt = expectedStart
    let actualAt = actualStart
    let largestUsed = this.largestUsed
    let commas = false
    let integers = false
    for (;;) {
      while (left[expectedAt] === SPACE) expectedAt++
      while (right[actualAt] === SPACE) actualAt++
      const byte = left[expectedAt] as number
      if (byte < SPACE || byte === COMMA) {
        if (endsLine(left, expectedAt)) break
        if (byte !== right[actualAt] || (byte !== TAB && byte !== COMMA)) return false
        commas ||= byte === COMMA
        expectedAt++
        actualAt++
        continue
      }
      const expectedEnd = expected.readReal(expectedAt)
      if (expectedEnd < 0) {
        const length = integerLength(left, expectedAt)
        if (length === 0 || !sameBytes(left, expectedAt, right, actualAt, length)) return false
        integers = true
        expectedAt += length
        actualAt += length
      } else {
        const actualEnd = actual.readReal(actualAt)
        if (actualEnd < 0) return false
        const error = Math.abs(actual.value - expected.value)
        let allowed = allowedErrorOf(expected.value, bound, 0)
        if (bound.lastDigit > 0) allowed = Math.max(allowed, timesPowerOfTen(bound.lastDigit, expected.scale))
        const rounding = 16 * ROUNDING * (Math.abs(actual.value) + Math.abs(expected.value) + allowed)
        if (allowed - error > rounding) {
          if (bound.period > 0 && error + rounding > bound.period / 4) return false
          const used = error / allowed
          if (used > largestUsed) largestUsed = used
        } else if (
          expectedEnd - expectedAt !== actualEnd - actualAt ||
          !sameBytes(left, expectedAt, right, actualAt, expectedEnd - expectedAt)
        ) {
          return false
        }
        expectedAt = expectedEnd
        actualAt = actualEnd
      }
      if (!endsNumber(left[expectedAt] as number) || !endsNumber(right[actualAt] as number)) return false
    }
    // A comma beside an integer may be a decimal comma or a thousands separator, which needs the full
    // scanner.
    if (!endsLine(right, actualAt) || (commas && integers)) return false
    this.largestUsed = largestUsed
    return this.recordLineEnds(
      left[expectedAt] === RETURN ? expectedAt + 1 : expectedAt,
      right[actualAt] === RETURN ? actualAt + 1 : actualAt,
    )
  }

  private recordLineEnds(expectedFeed: number, actualFeed: number): true {
    this.expectedEnd = expectedFeed + 1
    this.actualEnd = actualFeed + 1
    return true
  }
}

function endsLine(bytes: Buffer, at: number): boolean {
  return bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] === LINE_FEED)
}

function endsNumber(byte: number): boolean {
  return byte <= SPACE || byte === COMMA
}

function integerLength(bytes: Buffer, from: number): number {
  const digitsStart = from + signLength(bytes[from] as number)
  let at = digitsStart
  while (isDigit(bytes[at] as number)) at++
  return at > digitsStart ? at - from : 0
}
