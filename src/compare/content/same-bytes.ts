import { asBuffer, type Content, chunksOf, sizeOf } from '../../base/content.js'
import type { Pauser } from '../pauser.js'

/** The offset of the first byte that differs, or undefined if none does. */
export async function firstDifferingByte(
  expected: Content,
  actual: Content,
  pauser: Pauser,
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
      if (pauser.isDue(1 << 17)) await pauser.pause()
    }
    return other.length > 0 || !chunks.next().done ? offset : undefined
  } finally {
    chunks.return()
  }
}

export async function sameContent(expected: Content, actual: Content, pauser: Pauser): Promise<boolean> {
  if ('bytes' in expected && 'bytes' in actual) return asBuffer(expected.bytes).equals(actual.bytes)
  return (
    sizeOf(expected) === sizeOf(actual) && (await firstDifferingByte(expected, actual, pauser)) === undefined
  )
}
