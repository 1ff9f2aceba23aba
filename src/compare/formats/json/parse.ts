import { grouped } from '../../../base/display.js'
import { UsageError } from '../../../base/usage-error.js'
import { LIMITS } from '../../limits.js'
import {
  COLON,
  COMMA,
  LINE_FEED,
  MINUS,
  POINT,
  QUOTE,
  SPACE,
  viewOf,
  ZERO,
} from '../../numbers/characters.js'
import { BACKSLASH, JsonIndex, NO_KEY, OPEN_ARRAY, OPEN_OBJECT, STRIDE } from './json-index.js'

/** This many NUL bytes must follow the text. They stop every loop, so that no loop has to test for the end. */
export const PADDING = 16

/** NaN and Infinity are not JSON, but Python writes them. */
const WORDS = ['true', 'false', 'null', 'NaN', 'Infinity', '-Infinity'].map((word) => Buffer.from(word))
const ESCAPE = /^\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/
/** Adding this to the code of an opening bracket gives the code of its closing bracket. */
const TO_CLOSING = 2

/**
 * Parses one JSON value, or several that each start on a new line. For invalid JSON it returns the offset of the
 * fault.
 */
export function parseJson(bytes: Buffer): JsonIndex | { readonly faultAt: number } {
  const parser = new JsonParser(bytes)
  return parser.records() ? new JsonIndex(bytes, parser.cells) : { faultAt: parser.faultAt }
}

/** Each method takes an offset and returns the offset after what it read, or -1 if the JSON is invalid. */
class JsonParser {
  readonly cells: Int32Array
  faultAt: number = 0
  private count: number = 1
  private readonly view: DataView

  constructor(private readonly bytes: Buffer) {
    this.view = viewOf(bytes)
    // A value takes at least two bytes, which bounds their count. The unused part of the array takes no real memory.
    this.cells = new Int32Array(STRIDE * (Math.min(bytes.length >> 1, LIMITS.jsonValues) + 2))
  }

  records(): boolean {
    const { bytes, cells } = this
    for (let at = afterBlanks(bytes, 0); at < bytes.length - PADDING; ) {
      const end = this.value(at, NO_KEY, 0)
      if (end < 0) return false
      at = afterBlanks(bytes, end)
      let feed = end
      while (feed < at && bytes[feed] !== LINE_FEED) feed++
      if (feed === at && at < bytes.length - PADDING) return this.fault(at) > 0
    }
    cells[0] = NO_KEY
    cells[2] = -this.count
    return true
  }

  private value(from: number, key: number, depth: number): number {
    const { bytes, cells } = this
    const cell = STRIDE * this.count++
    if (this.count > LIMITS.jsonValues + 1) throw pastLimit(LIMITS.jsonValues, 'values')
    cells[cell] = key
    cells[cell + 1] = from
    const first = bytes[from] as number
    if (first === OPEN_OBJECT || first === OPEN_ARRAY) {
      const end = this.container(from, first, depth + 1)
      cells[cell + 2] = -this.count
      return end
    }
    const end = first === QUOTE ? this.string(from) : this.number(from)
    cells[cell + 2] = end
    return end
  }

  private container(from: number, opening: number, depth: number): number {
    const { bytes } = this
    if (depth > LIMITS.jsonDepth) throw pastLimit(LIMITS.jsonDepth, 'levels of nesting')
    let at = afterBlanks(bytes, from + 1)
    if (bytes[at] === opening + TO_CLOSING) return at + 1
    for (;;) {
      let key = NO_KEY
      if (opening === OPEN_OBJECT) {
        if (bytes[at] !== QUOTE) return this.fault(at)
        key = at
        at = this.string(at)
        if (at < 0) return at
        at = afterBlanks(bytes, at)
        if (bytes[at] !== COLON) return this.fault(at)
        at = afterBlanks(bytes, at + 1)
      }
      at = this.value(at, key, depth)
      if (at < 0) return at
      at = afterBlanks(bytes, at)
      if (bytes[at] !== COMMA) return bytes[at] === opening + TO_CLOSING ? at + 1 : this.fault(at)
      at = afterBlanks(bytes, at + 1)
    }
  }

  private string(from: number): number {
    const { bytes } = this
    for (let at = from + 1; ; at++) {
      const byte = bytes[at] as number
      if (byte === QUOTE) return at + 1
      if (byte < SPACE) return this.fault(at)
      if (byte === BACKSLASH && !ESCAPE.test(bytes.toString('latin1', at++, at + 5)))
        return this.fault(at - 1)
    }
  }

  private number(from: number): number {
    const { bytes } = this
    const start = bytes[from] === MINUS ? from + 1 : from
    let at = bytes[start] === ZERO ? start + 1 : this.afterDigits(start)
    if (at === start) return this.word(from)
    if (bytes[at] === POINT) {
      const end = this.afterDigits(at + 1)
      if (end === at + 1) return at
      at = end
    }
    if (((bytes[at] as number) | 0x20) !== 0x65) return at
    const digits = bytes[at + 1] === MINUS || bytes[at + 1] === 0x2b ? at + 2 : at + 1
    const end = this.afterDigits(digits)
    return end === digits ? at : end
  }

  /** Skips digits four bytes at a time. The bit test marks each byte that is not 0 to 9. */
  private afterDigits(from: number): number {
    for (let at = from; ; at += 4) {
      const four = this.view.getInt32(at, true) ^ 0x30303030
      const others = (four | (four + 0x06060606)) & 0xf0f0f0f0
      if (others !== 0) return at + ((31 - Math.clz32(others & -others)) >> 3)
    }
  }

  private word(from: number): number {
    for (const word of WORDS) {
      let length = 0
      while (length < word.length && this.bytes[from + length] === word[length]) length++
      if (length === word.length) return from + length
    }
    return this.fault(from)
  }

  private fault(at: number): number {
    this.faultAt = at
    return -1
  }
}

function afterBlanks(bytes: Buffer, from: number): number {
  for (let at = from; ; at++) {
    const byte = bytes[at] as number
    if (byte > SPACE || (byte !== SPACE && byte !== LINE_FEED && byte !== 0x09 && byte !== 0x0d)) return at
  }
}

function pastLimit(limit: number, what: string): UsageError {
  return new UsageError(
    `"as: json" has a limit of ${grouped(limit)} ${what}. Use "as: numeric" or "as: text" instead.`,
  )
}
