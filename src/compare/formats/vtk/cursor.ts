import { type ByteSource, CHUNK_BYTES } from '../reading/byte-source.js'
import { decodeText } from '../reading/decode.js'
import { checkLimit } from '../reading/limits.js'
import { cutShort } from '../reading/unreadable.js'

/** The limit in bytes on one word, line or tag. */
export const LONGEST_TEXT = 1 << 20

/** The bytes from `start` up to, but not including, `end`. */
export interface VtkRange {
  readonly start: number
  readonly end: number
}

export function isWhitespace(byte: number): boolean {
  return byte <= 0x20 && (byte === 0x20 || (byte >= 0x09 && byte <= 0x0d))
}

/** Moves forward through the text of a file in bounded memory. */
export class Cursor {
  private window: Buffer = Buffer.alloc(0)
  private windowStart: number = 0

  constructor(
    readonly source: ByteSource,
    public position: number = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.position >= this.source.size
  }

  /** The next byte, or -1 at the end. */
  peek(): number {
    const inWindow = this.window[this.position - this.windowStart]
    return inWindow ?? this.ahead()[0] ?? -1
  }

  skipBlanks(): void {
    while (isWhitespace(this.peek())) this.position++
  }

  /** Moves over `length` bytes, which must be there, and returns their range. */
  skip(length: number): VtkRange {
    this.source.require(this.position, length)
    this.position += length
    return { start: this.position - length, end: this.position }
  }

  /** Moves to the next occurrence of `byte`, or to the end, and returns the range that it passed over. */
  skipTo(byte: number): VtkRange {
    const start = this.position
    for (let found = -1; found < 0 && !this.isAtEnd; ) {
      const bytes = this.ahead()
      found = bytes.indexOf(byte)
      this.position += found < 0 ? bytes.length : found
    }
    return { start, end: this.position }
  }

  /** Moves over `count` words, but not past `end`, and returns how many it found. */
  skipWords(count: number, end: number = this.source.size): number {
    let seen = 0
    let isInWord = false
    while (count > 0 && this.position < end) {
      const bytes = this.ahead().subarray(0, end - this.position)
      for (let at = 0; at < bytes.length; at++) {
        if (!isWhitespace(bytes[at] as number)) isInWord = true
        else if (isInWord) {
          isInWord = false
          if (++seen < count) continue
          this.position += at
          return seen
        }
      }
      this.position += bytes.length
    }
    return seen + Number(isInWord)
  }

  /** Reads the next word, which is empty at the end of the file. */
  word(): string {
    this.skipBlanks()
    const start = this.position
    this.skipWords(1)
    return this.text({ start, end: this.position })
  }

  /** Moves over the next word if it is `keyword`, in upper or lower case, and returns whether it was. */
  takes(keyword: string): boolean {
    const start = this.position
    this.skipBlanks()
    const next = this.source.upTo(this.position, keyword.length + 1).toString('latin1')
    const isThere = next.trimEnd().toUpperCase() === keyword
    this.position = isThere ? this.position + keyword.length : start
    return isThere
  }

  /** Reads the rest of the line, without its line ending. */
  line(): string {
    if (this.isAtEnd) throw cutShort('it ends where a line should follow')
    const text = this.text(this.skipTo(0x0a))
    if (!this.isAtEnd) this.position++
    return text.replace(/\r$/, '')
  }

  text({ start, end }: VtkRange): string {
    checkLimit(end - start, LONGEST_TEXT, 'bytes in one word, line or tag')
    const { window, windowStart } = this
    const isHeld = start >= windowStart && end <= windowStart + window.length
    return decodeText(
      isHeld
        ? window.subarray(start - windowStart, end - windowStart)
        : this.source.bytes(start, end - start),
    )
  }

  /** Returns the bytes from the position to the end of the window, and reads a new window if need be. */
  private ahead(): Buffer {
    const at = this.position - this.windowStart
    if (at >= 0 && at < this.window.length) return this.window.subarray(at)
    this.windowStart = this.position
    this.window = this.isAtEnd ? Buffer.alloc(0) : this.source.upTo(this.position, CHUNK_BYTES / 4)
    return this.window
  }
}
