import { UsageError } from '../../base/usage-error.js'
import { LIMITS, megabytes } from '../limits.js'
import { LINE_FEED, RETURN } from '../numbers/characters.js'
import { type Line, type LineSource, makeLine, type Reading } from './line.js'

const FINAL_BREAK = Buffer.from('\n')

/** Splits chunks into lines that end in LF or CRLF. Only a line that spans chunks is copied. */
export function readLines(chunks: Iterator<Buffer, void>, reading: Reading): LineSource {
  let chunk: Buffer = Buffer.alloc(0)
  let at = 0
  let number = 0

  function lineUpTo(bytes: Buffer, start: number, feed: number): Line {
    const end = feed > start && bytes[feed - 1] === RETURN ? feed - 1 : feed
    return makeLine(bytes, start, end, ++number, true, reading)
  }

  function lineAcrossChunks(): Line | undefined {
    const parts = [chunk.subarray(at)]
    let length = chunk.length - at
    at = chunk.length
    for (let next = chunks.next(); !next.done; next = chunks.next()) {
      chunk = next.value
      const feed = chunk.indexOf(LINE_FEED)
      at = feed < 0 ? chunk.length : feed + 1
      parts.push(chunk.subarray(0, at))
      length += at
      checkLineLength(length, number + 1)
      if (feed >= 0) return lineUpTo(Buffer.concat(parts), 0, length - 1)
    }
    if (length === 0) return undefined
    return makeLine(Buffer.concat([...parts, FINAL_BREAK]), 0, length, ++number, false, reading)
  }

  return () => {
    const feed = chunk.indexOf(LINE_FEED, at)
    if (feed < 0) return lineAcrossChunks()
    const start = at
    at = feed + 1
    return lineUpTo(chunk, start, feed)
  }
}

function checkLineLength(length: number, number: number): void {
  if (length <= LIMITS.lineBytes) return
  throw new UsageError(
    `line ${number} is longer than the limit of ${megabytes(LIMITS.lineBytes)}. Break it up with a filter, or use "as: bytes".`,
  )
}
