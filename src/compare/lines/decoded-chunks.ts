import { closeSync, openSync, readSync } from 'node:fs'
import { type Content, sliceOf } from '../../base/content.js'
import { byteOrderMark } from '../content/encoding.js'

const CHUNK_BYTES = 1 << 18
/**
 * The first chunks are small. That suits small files, and lets V8 see the end of a chunk before it optimises
 * the loops.
 */
const FIRST_CHUNK_BYTES = 1 << 12

const LONE_SURROGATE = /(\p{Cs})/u

/** The content without its byte-order mark, and with UTF-16 turned into UTF-8. No file stays open. */
export function* decodedChunks(content: Content, chunkBytes: number = CHUNK_BYTES): Generator<Buffer, void> {
  const mark = byteOrderMark(sliceOf(content, 0, 3))
  if (mark === undefined || mark === 'utf-8') yield* chunksFrom(content, mark ? 3 : 0, chunkBytes)
  else yield* fromUtf16(chunksFrom(content, 2, chunkBytes), mark === 'utf-16be')
}

/**
 * Like `decodedChunks`, but faster because it reuses one buffer. Each chunk is valid only until the next is
 * read.
 */
export function* reusedChunks(content: Content): Generator<Buffer, void> {
  if ('bytes' in content || byteOrderMark(sliceOf(content, 0, 3))) return yield* decodedChunks(content)
  const block = Buffer.allocUnsafe(CHUNK_BYTES)
  for (let offset = 0; ; ) {
    const descriptor = openSync(content.path, 'r')
    let length: number
    try {
      length = readSync(descriptor, block, 0, lengthAt(offset, block.length), offset)
    } finally {
      closeSync(descriptor)
    }
    if (length === 0) return
    offset += length
    yield block.subarray(0, length)
  }
}

function lengthAt(offset: number, most: number): number {
  return Math.min(most, FIRST_CHUNK_BYTES + Math.floor(offset / 4))
}

function* chunksFrom(content: Content, start: number, chunkBytes: number): Generator<Buffer, void> {
  for (let offset = start; ; ) {
    const chunk = sliceOf(content, offset, lengthAt(offset, chunkBytes))
    if (chunk.length === 0) return
    offset += chunk.length
    yield chunk
  }
}

function* fromUtf16(chunks: Iterable<Buffer>, bigEndian: boolean): Generator<Buffer, void> {
  let held: Buffer = Buffer.alloc(0)
  for (const chunk of chunks) {
    const bytes = Buffer.concat([held, chunk])
    let end = bytes.length - (bytes.length % 2)
    const startsPair = end > 0 && ((bytes[bigEndian ? end - 2 : end - 1] ?? 0) & 0xfc) === 0xd8
    if (startsPair) end -= 2
    held = bytes.subarray(end)
    yield toUtf8(bytes.subarray(0, end), bigEndian)
  }
  if (held.length > 0) yield invalid(held)
}

function toUtf8(units: Buffer, bigEndian: boolean): Buffer {
  const parts = (bigEndian ? units.swap16() : units).toString('utf16le').split(LONE_SURROGATE)
  return Buffer.concat(
    parts.map((part, index) => (index % 2 === 0 ? Buffer.from(part) : invalid(Buffer.from(part, 'utf16le')))),
  )
}

/**
 * Writes broken UTF-16 in hexadecimal. A decoder would replace all of it with U+FFFD, and different bytes
 * would compare equal.
 */
function invalid(bytes: Buffer): Buffer {
  return Buffer.from(`\xff(${bytes.toString('hex')})`, 'latin1')
}
