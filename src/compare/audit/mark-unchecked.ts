import { visibleBytes } from '../diff/show-line.js'
import { UNCHECKED_MARKS } from './marked-text.js'

/** A range of bytes. */
export interface ByteRange {
  readonly start: number
  readonly end: number
}

/** The text with each range between the marks for unchecked parts, and with invisible characters escaped. */
export function markedText(bytes: Buffer, spans: readonly ByteRange[]): string {
  const shown = (from: number, to: number): string =>
    bytes
      .toString('latin1', from, to)
      .split(/\r?\n/)
      .map((line) => visibleBytes(Buffer.from(line, 'latin1')))
      .join('\n')
  let text = ''
  let done = 0
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (start < done) continue
    text += shown(done, start) + UNCHECKED_MARKS.open + shown(start, end) + UNCHECKED_MARKS.close
    done = end
  }
  return text + shown(done, bytes.length)
}
