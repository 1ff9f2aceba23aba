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

/** A place at the start of a line. `number` counts the lines before it. */
export interface LineCursor {
  readonly chunk: Buffer
  at: number
  number: number
}

const WORD = 4
const NO_BYTES = Buffer.alloc(0)
const LONGEST_PAUSE = 64

/** One side's chunk, and the last number read from it. */
class ChunkReader {
  bytes: Buffer = NO_BYTES
  view: DataView = viewOf(NO_BYTES)
  /** Lines that start before this end in the chunk, with room to read ahead past their end. */
  limit: number = 0
  value: number = Number.NaN
  scale: number = 0

  use(chunk: Buffer): void {
    if (chunk === this.bytes) return
    this.bytes = chunk
    this.view = viewOf(chunk)
    this.limit = chunk.length > LOOKAHEAD ? chunk.lastIndexOf(LINE_FEED, chunk.length - LOOKAHEAD - 1) + 1 : 0
  }

  /** Reads a number with digits after its point, and returns where it ends. For anything else, returns -1. */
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
    // The letters d, D, e and E.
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
 * Passes over the lines of free text that need no scanner: identical ones, and rows of plain numbers that are
 * clearly within one bound. It never fails a line: it stops, and the caller judges that line in full.
 */
export class PassingLines {
  private readonly expected: ChunkReader = new ChunkReader()
  private readonly actual: ChunkReader = new ChunkReader()
  private most: number = Number.NaN
  /** Where the last line that passed ends on each side. */
  private expectedEnd: number = 0
  private actualEnd: number = 0
  /** In a file whose lines it cannot pass, it tries less and less often. */
  private misses: number = 0
  private pause: number = 0

  private readonly leadingDigits: LeadingDigits

  constructor(private readonly bound: Bound) {
    this.leadingDigits = new LeadingDigits(bound)
  }

  /**
   * Moves both cursors on. Returns the largest share of the tolerance used, `usedSoFar` included.
   * Among the first `topLines` lines it stops at identical ones too, as the caller looks for headings there.
   */
  skip(expected: LineCursor, actual: LineCursor, usedSoFar: number, topLines: number = 0): number {
    if (this.pause-- > 0) return usedSoFar
    this.expected.use(expected.chunk)
    this.actual.use(actual.chunk)
    this.most = usedSoFar
    let [e, a, lines] = [expected.at, actual.at, 0]
    const { leadingDigits, expected: left, actual: right } = this
    let hasFormat = false
    for (; e < left.limit && a < right.limit; lines++) {
      const length = hasFormat ? leadingDigits.passingLength(left.view, e, right.view, a) : 0
      if (length > 0) {
        e += length
        a += length
        continue
      }
      if (!this.identical(e, a)) {
        if (!this.close(e, a)) break
        hasFormat = leadingDigits.adopt(left.bytes, e, this.most)
      } else if (expected.number + lines < topLines) break
      e = this.expectedEnd
      a = this.actualEnd
    }
    expected.at = e
    actual.at = a
    expected.number += lines
    actual.number += lines
    this.misses = lines > 0 ? 0 : this.misses + 1
    this.pause = Math.min(this.misses >> 2, LONGEST_PAUSE)
    return this.most
  }

  private identical(expectedStart: number, actualStart: number): boolean {
    const { expected, actual } = this
    let e = expectedStart
    let a = actualStart
    for (; ; e += WORD, a += WORD) {
      const four = expected.view.getInt32(e, true)
      const feeds = four ^ 0x0a0a0a0a
      if ((feeds - 0x01010101) & ~feeds & 0x80808080) break
      if (four !== actual.view.getInt32(a, true)) return false
    }
    for (; expected.bytes[e] === actual.bytes[a]; e++, a++) {
      if (expected.bytes[e] === LINE_FEED) return this.passed(e, a)
    }
    return false
  }

  /** Whether both lines hold only reals that are clearly within the bound, and identical integers. */
  private close(expectedStart: number, actualStart: number): boolean {
    const { expected, actual, bound } = this
    const left = expected.bytes
    const right = actual.bytes
    let e = expectedStart
    let a = actualStart
    let most = this.most
    let commas = false
    let integers = false
    for (;;) {
      while (left[e] === SPACE) e++
      while (right[a] === SPACE) a++
      const byte = left[e] as number
      if (byte < SPACE || byte === COMMA) {
        if (endsLine(left, e)) break
        if (byte !== right[a] || (byte !== TAB && byte !== COMMA)) return false
        commas ||= byte === COMMA
        e++
        a++
        continue
      }
      const expectedEnd = expected.readReal(e)
      if (expectedEnd < 0) {
        const length = integerLength(left, e)
        if (length === 0 || !sameBytes(left, e, right, a, length)) return false
        integers = true
        e += length
        a += length
      } else {
        const actualEnd = actual.readReal(a)
        if (actualEnd < 0) return false
        const error = Math.abs(actual.value - expected.value)
        let allowed = allowedErrorOf(expected.value, bound, 0)
        if (bound.lastDigit > 0) allowed = Math.max(allowed, timesPowerOfTen(bound.lastDigit, expected.scale))
        const rounding = 16 * ROUNDING * (Math.abs(actual.value) + Math.abs(expected.value) + allowed)
        if (allowed - error > rounding) {
          if (bound.period > 0 && error + rounding > bound.period / 4) return false
          const share = error / allowed
          if (share > most) most = share
        } else if (expectedEnd - e !== actualEnd - a || !sameBytes(left, e, right, a, expectedEnd - e)) {
          return false
        }
        e = expectedEnd
        a = actualEnd
      }
      if (!endsNumber(left[e] as number) || !endsNumber(right[a] as number)) return false
    }
    // Beside an integer, a comma may be part of a number.
    if (!endsLine(right, a) || (commas && integers)) return false
    this.most = most
    return this.passed(left[e] === RETURN ? e + 1 : e, right[a] === RETURN ? a + 1 : a)
  }

  private passed(expectedFeed: number, actualFeed: number): true {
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
