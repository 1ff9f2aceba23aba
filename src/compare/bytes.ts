import { asBuffer, type Content, chunksOf, sizeOf, sliceOf } from '../base/content.js'
import { byteOrderMark, HEAD_BYTES, isBinary } from './encoding.js'
import type { Pace } from './pace.js'

/** The offset of the first byte that differs, or undefined if none does. */
export async function firstDifference(
  expected: Content,
  actual: Content,
  pace: Pace,
): Promise<number | undefined> {
  const chunks = chunksOf(actual)
  let other: Buffer = Buffer.alloc(0)
  let offset = 0
  try {
    for (let chunk of chunksOf(expected)) {
      while (chunk.length > 0) {
        if (other.length === 0) other = chunks.next().value ?? other
        const length = Math.min(chunk.length, other.length)
        if (length === 0) return offset
        if (chunk.compare(other, 0, length, 0, length) !== 0)
          return offset + chunk.findIndex((byte, at) => byte !== other[at])
        offset += length
        chunk = chunk.subarray(length)
        other = other.subarray(length)
      }
      if (pace.due(1 << 17)) await pace.rest()
    }
    return other.length > 0 || !chunks.next().done ? offset : undefined
  } finally {
    chunks.return()
  }
}

export async function sameContent(expected: Content, actual: Content, pace: Pace): Promise<boolean> {
  if ('bytes' in expected && 'bytes' in actual) return asBuffer(expected.bytes).equals(actual.bytes)
  return sizeOf(expected) === sizeOf(actual) && (await firstDifference(expected, actual, pace)) === undefined
}

export function startsBinary(content: Content): boolean {
  return isBinary(sliceOf(content, 0, HEAD_BYTES))
}

/** A binary file may open with a long header of text, and its CR LF bytes must not be forgiven. */
export async function holdsBinary(content: Content, pace: Pace): Promise<boolean> {
  if (byteOrderMark(sliceOf(content, 0, 3))?.startsWith('utf-16')) return startsBinary(content)
  for (const chunk of chunksOf(content)) {
    if (chunk.includes(0)) return true
    if (pace.due(1 << 17)) await pace.rest()
  }
  return false
}
