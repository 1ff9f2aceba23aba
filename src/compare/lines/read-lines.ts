import { UsageError } from '../../base/usage-error.js'
import { LIMITS, megabytes } from '../limits.js'
import { LINE_FEED, RETURN } from '../numbers/characters.js'
import type { LineCursor } from '../tolerance/passing-lines.js'
import { type Line, type LineKind, type LineSource, makeLine } from './line.js'

const FINAL_BREAK = Buffer.from('\n')

/**
 * Splits chunks into lines that end in LF or CRLF. Only a line that spans chunks is copied.
 * Between two lines, a caller may move `cursor` on to the start of a later line of its chunk.
 */
export function readLines(
  chunks: Iterator<Buffer, void>,
  reading: LineKind,
): LineSource & { readonly cursor: LineCursor } {
  const cursor = { chunk: Buffer.alloc(0) as Buffer, at: 0, number: 0 }

  function lineUpTo(bytes: Buffer, start: number, feed: number): Line {
    const end = feed > start && bytes[feed - 1] === RETURN ? feed - 1 : feed
    return makeLine(bytes, start, end, ++cursor.number, true, reading)
  }

  function lineAcrossChunks(): Line | undefined {
    // The parts must be copied, because the next chunk may reuse the memory of this one.
    const parts = [Buffer.from(cursor.chunk.subarray(cursor.at))]
    let length = cursor.chunk.length - cursor.at
    cursor.at = cursor.chunk.length
    for (let next = chunks.next(); !next.done; next = chunks.next()) {
      const chunk = next.value
      const feed = chunk.indexOf(LINE_FEED)
      cursor.chunk = chunk
      cursor.at = feed < 0 ? chunk.length : feed + 1
      parts.push(Buffer.from(chunk.subarray(0, cursor.at)))
      length += cursor.at
      checkLineLength(length, cursor.number + 1)
      if (feed >= 0) return lineUpTo(Buffer.concat(parts), 0, length - 1)
    }
    if (length === 0) return undefined
    return makeLine(Buffer.concat([...parts, FINAL_BREAK]), 0, length, ++cursor.number, false, reading)
  }

  function nextLine(): Line | undefined {
    const { chunk, at } = cursor
    const feed = chunk.indexOf(LINE_FEED, at)
    if (feed < 0) return lineAcrossChunks()
    cursor.at = feed + 1
    return lineUpTo(chunk, at, feed)
  }

  return Object.assign(nextLine, { cursor })
}

function checkLineLength(length: number, number: number): void {
  if (length <= LIMITS.lineBytes) return
  throw new UsageError(
    `line ${number} is longer than the limit of ${megabytes(LIMITS.lineBytes)}. Break it up with a filter, or use "as: bytes".`,
  )
}
