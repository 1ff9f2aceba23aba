import { bytesOf, type Line, type LineSource, lengthOf, makeLine } from '../../lines/line.js'
import {
  CELL_BREAK,
  COMMA,
  isBlank,
  isDigit,
  LINE_FEED,
  MINUS,
  POINT,
  QUOTE,
  SPACE,
  viewOf,
} from '../../numbers/characters.js'

/** A space stands for any run of blanks. */
export type Separator = '\t' | ';' | ',' | '|' | ' '

const DECIMAL_COMMA = /^[-+]?\d+,\d+(?:e[-+]?\d+)? ?%?$/i
const TOUCHING = /^[-+]?\d*\.\d+(?:[ed][-+]?\d+)?-\d{0,3}\.\d/i
const BREAK = Buffer.of(LINE_FEED)
/** A quote that stays open for more lines than this is taken to be a stray one. */
const MOST_LINES_IN_A_RECORD = 1000
const BLOCK_BYTES = 1 << 16

/**
 * Reads the records of a table as lines of unquoted, trimmed cells with CELL_BREAK between them.
 * Blank rows are left out. A record with broken quoting stays as it is written, to be compared as text.
 */
export function readRecords(source: LineSource, separator: Separator): LineSource {
  const writer = new CellWriter(separator)
  return () => {
    for (let line = source(); line; line = source()) {
      let record = line
      let cells = writer.write(record)
      const lines = cells === 'open' ? [line] : []
      while (cells === 'open') {
        const closed = readToClosingQuote(lines, source)
        record = joined(lines, line.number)
        cells = closed ? writer.write(record) : 'broken'
      }
      if (cells === 'blank') continue
      const { bytes, start, end, number, original } = record
      return cells === 'broken' ? makeLine(bytes, start, end, number, true, 'text', original) : cells
    }
    return undefined
  }
}

/** Adds lines to a record until its open quote is closed, and returns whether that happened. */
function readToClosingQuote(lines: Line[], source: LineSource): boolean {
  let closed = false
  while (!closed && lines.length < MOST_LINES_IN_A_RECORD) {
    const line = source()
    if (!line) break
    lines.push(line)
    for (let at = line.start; at < line.end; at++) if (line.bytes[at] === QUOTE) closed = !closed
  }
  return closed
}

function joined(lines: readonly Line[], number: number): Line {
  const bytes = Buffer.concat(lines.flatMap((line) => [bytesOf(line), BREAK]))
  return makeLine(bytes, 0, bytes.length - 1, number, true, 'cells')
}

/** Returns where a second number starts in a word such as 1.64-28.92, in which two columns touch, or else `to`. */
function touchingColumn(bytes: Buffer, from: number, to: number): number {
  for (let at = from + 1; at < to; at++) {
    if (bytes[at] !== MINUS || !isDigit(bytes[at - 1] as number)) continue
    return TOUCHING.test(bytes.toString('latin1', from, Math.min(to, at + 8))) ? at : to
  }
  return to
}

/** Copies the cells of records into shared buffers, which is faster than allocating one for each record. */
class CellWriter {
  private block: Buffer = Buffer.alloc(0)
  private target: DataView = viewOf(this.block)
  private used: number = 0
  private sourceBytes: Buffer = this.block
  private source: DataView = this.target
  private readonly mark: number

  constructor(private readonly separator: Separator) {
    this.mark = separator.charCodeAt(0)
  }

  write(line: Line): Line | 'blank' | 'open' | 'broken' {
    const { bytes, end } = line
    if (this.used + lengthOf(line) >= this.block.length) {
      this.block = Buffer.allocUnsafe(Math.max(BLOCK_BYTES, lengthOf(line) + 1))
      this.target = viewOf(this.block)
      this.used = 0
    }
    if (bytes !== this.sourceBytes) {
      this.sourceBytes = bytes
      this.source = viewOf(bytes)
    }
    const start = this.used
    let filled = false
    for (let at = this.afterPadding(line, line.start); ; ) {
      const cell = this.used
      const quoted = at < end && bytes[at] === QUOTE
      const stop = quoted ? this.copyQuoted(line, at + 1) : this.copyPlain(line, at)
      if (typeof stop === 'string') return stop
      if (this.separator === ';') this.readDecimalComma(cell)
      filled ||= this.used > cell
      at = this.afterPadding(line, stop)
      if (at === end) break
      if (this.mark === SPACE ? quoted && at === stop : bytes[at] !== this.mark) return 'broken'
      if (this.mark !== SPACE) at = this.afterPadding(line, at + 1)
      this.block[this.used++] = CELL_BREAK
    }
    this.block[this.used++] = LINE_FEED
    if (!filled) return 'blank'
    return makeLine(this.block, start, this.used - 1, line.number, true, 'cells', line.original ?? line)
  }

  private afterPadding({ bytes, end }: Line, from: number): number {
    let at = from
    while (at < end && isBlank(bytes[at] as number) && (this.mark === SPACE || bytes[at] !== this.mark)) at++
    return at
  }

  private copyPlain({ bytes, end }: Line, from: number): number | 'broken' {
    const { block, mark } = this
    const cell = this.used
    let used = cell
    let at = from
    // Copy four bytes at a time, for as long as none of them is a blank, a control character or the separator.
    for (const { source, target } = this; at + 4 <= end; at += 4, used += 4) {
      const four = source.getInt32(at, true)
      const unmarked = four ^ Math.imul(mark, 0x01010101)
      if ((((four - 0x21212121) & ~four) | ((unmarked - 0x01010101) & ~unmarked)) & 0x80808080) break
      target.setInt32(used, four, true)
    }
    for (; at < end; at++) {
      const byte = bytes[at] as number
      if (byte === mark) break
      if (byte < SPACE) {
        if (byte === CELL_BREAK) return 'broken'
        if (mark === SPACE && isBlank(byte)) break
      }
      block[used++] = byte
    }
    const touching = mark === SPACE ? touchingColumn(bytes, from, at) : at
    used -= at - touching
    while (used > cell && isBlank(block[used - 1] as number)) used--
    this.used = used
    return touching
  }

  private copyQuoted({ bytes, end }: Line, from: number): number | 'open' | 'broken' {
    for (let at = from; at < end; at++) {
      const byte = bytes[at] as number
      if (byte === CELL_BREAK) return 'broken'
      if (byte === QUOTE && bytes[++at] !== QUOTE) return at
      this.block[this.used++] = byte
    }
    // In a table with blanks between its cells, an unclosed quote is a ditto mark or prose, not a cell of several
    // lines.
    return this.mark === SPACE ? 'broken' : 'open'
  }

  private readDecimalComma(cell: number): void {
    let comma = cell
    while (comma < this.used && this.block[comma] !== COMMA) comma++
    if (comma < this.used && DECIMAL_COMMA.test(this.block.toString('latin1', cell, this.used))) {
      this.block[comma] = POINT
    }
  }
}
