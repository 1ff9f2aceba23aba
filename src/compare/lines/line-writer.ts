import { hidesPadding, maskPlaceholder } from '../masks/masks.js'
import type { LabelledSpan } from '../masks/spans.js'
import { LINE_FEED, SPACE, viewOf } from '../numbers/characters.js'
import { type Line, lengthOf, makeLine } from './line.js'

const BLOCK_BYTES = 1 << 16
/** More bytes than any placeholder of a mask takes, with the blanks around it. */
const PLACEHOLDER_BYTES = 32

/**
 * Makes changed copies of lines. The copies share large blocks of memory, because allocating a buffer for
 * each is slow.
 */
export class LineWriter {
  private block: Buffer = Buffer.alloc(0)
  private target: DataView = viewOf(this.block)
  private used: number = 0
  private sourceBytes: Buffer = this.block
  private source: DataView = this.target
  private label: string = ''
  private placeholder: Buffer = this.block

  withText(line: Line, text: string, encoding: 'utf8' | 'latin1'): Line {
    const start = this.reserve(Buffer.byteLength(text, encoding))
    this.used += this.block.write(text, start, encoding)
    return this.finish(line, start)
  }

  /**
   * Replaces each span by its mask's placeholder. The spans must be in order, with offsets in bytes from the
   * start of the line.
   */
  withPlaceholders(line: Line, spans: readonly LabelledSpan[]): Line {
    const start = this.reserve(lengthOf(line) + PLACEHOLDER_BYTES * spans.length)
    const { block } = this
    // With a blank on each side, padding is ignored beside a placeholder, just as it is beside a number.
    const padded = line.reading === 'numeric'
    let done = line.start
    for (const span of spans) {
      this.copy(line.bytes, done, line.start + span.start)
      if (line.reading === 'text' && hidesPadding(span.label)) {
        while (this.used > start && block[this.used - 1] === SPACE) this.used--
      }
      if (span.label !== this.label) {
        this.label = span.label
        this.placeholder = Buffer.from(maskPlaceholder(span.label))
      }
      const { placeholder } = this
      let { used } = this
      if (padded) block[used++] = SPACE
      for (let at = 0; at < placeholder.length; at++) block[used++] = placeholder[at] as number
      if (padded) block[used++] = SPACE
      this.used = used
      done = line.start + span.end
    }
    this.copy(line.bytes, done, line.end)
    return this.finish(line, start)
  }

  /** Makes room for `length` bytes and a line break, and returns the offset of that room. */
  private reserve(length: number): number {
    if (this.used + length >= this.block.length) {
      this.block = Buffer.allocUnsafe(Math.max(Math.min(BLOCK_BYTES, 2 * this.block.length), length + 1))
      this.target = viewOf(this.block)
      this.used = 0
    }
    return this.used
  }

  private copy(bytes: Buffer, from: number, to: number): void {
    if (bytes !== this.sourceBytes) {
      this.sourceBytes = bytes
      this.source = viewOf(bytes)
    }
    const { block, source, target } = this
    let { used } = this
    let at = from
    for (; at + 4 <= to; at += 4, used += 4) target.setInt32(used, source.getInt32(at, true), true)
    for (; at < to; at++) block[used++] = bytes[at] as number
    this.used = used
  }

  private finish(line: Line, start: number): Line {
    const end = this.used++
    this.block[end] = LINE_FEED
    return makeLine(this.block, start, end, line.number, line.terminated, line.reading, line.original ?? line)
  }
}
