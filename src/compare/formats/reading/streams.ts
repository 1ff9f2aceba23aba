import { pipeline, Readable } from 'node:stream'
import { createGunzip, createInflate, createInflateRaw } from 'node:zlib'
import { CHUNK_BYTES } from './byte-source.js'
import { checkLimit, READ_LIMITS } from './limits.js'
import { corrupt, cutShort } from './unreadable.js'
import type { Stream } from './variable.js'

/** Bytes in pieces of any size. A piece may be changed, and is only valid until the next is asked for. */
export type Chunks = Stream<Buffer>

const UNPACKERS = { gzip: createGunzip, zlib: createInflate, deflate: createInflateRaw } as const

/**
 * Unpacks in bounded memory. With `size`, the stream must unpack to just so many bytes.
 * `atEnd` is told how many of the packed bytes the stream took up.
 */
export async function* unpacked(
  packed: Chunks,
  kind: keyof typeof UNPACKERS,
  size?: number,
  atEnd?: (packedBytes: number) => void,
): AsyncGenerator<Buffer, void> {
  checkLimit(size ?? 0, READ_LIMITS.unpackedBytes, 'bytes when unpacked')
  const chunkSize = Math.max(64, Math.min(size ?? CHUNK_BYTES, CHUNK_BYTES))
  // An error of either stream also ends the loop below, which is where it is handled.
  const output = pipeline(
    Readable.from(copies(packed), { objectMode: false }),
    UNPACKERS[kind]({ chunkSize }),
    () => {},
  )
  let total = 0
  try {
    for await (const chunk of output as AsyncIterable<Buffer>) {
      total += chunk.length
      checkLimit(total, READ_LIMITS.unpackedBytes, 'bytes when unpacked')
      if (total > (size ?? total)) throw corrupt('compressed data unpacks to more than its declared size')
      yield chunk
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    if (code === 'Z_BUF_ERROR') throw cutShort('compressed data ends too early')
    throw code?.startsWith('Z_') ? corrupt(`compressed data is damaged (${message})`) : error
  }
  if (total < (size ?? 0)) throw corrupt('compressed data unpacks to less than its declared size')
  atEnd?.(output.bytesWritten)
}

async function* copies(chunks: Chunks): AsyncGenerator<Buffer, void> {
  for await (const chunk of chunks) yield Buffer.from(chunk)
}

/** All but the first `count` bytes. */
export async function* skipping(chunks: Chunks, count: number): AsyncGenerator<Buffer, void> {
  let left = count
  for await (const chunk of chunks) {
    if (chunk.length > left) yield chunk.subarray(left)
    left = Math.max(0, left - chunk.length)
  }
}

/** The same bytes in chunks that each hold whole items of `itemBytes`. */
export async function* wholeItems(chunks: Chunks, itemBytes: number): AsyncGenerator<Buffer, void> {
  checkLimit(itemBytes, READ_LIMITS.heldBytes, 'bytes in one value')
  let [pieces, held]: [Buffer[], number] = [[], 0]
  for await (const chunk of chunks) {
    held += chunk.length
    if (held < itemBytes) {
      pieces.push(Buffer.from(chunk))
      continue
    }
    const joined = pieces.length > 0 ? Buffer.concat([...pieces, chunk]) : chunk
    held %= itemBytes
    pieces = held > 0 ? [Buffer.from(joined.subarray(-held))] : []
    yield joined.subarray(0, joined.length - held)
  }
  if (held > 0) throw cutShort('the data ends in the middle of a value')
}

/** From a stream of records, the `length` bytes at `offset` in each: a column of a table, or a member of a compound. */
export async function* memberBytes(
  records: Chunks,
  recordBytes: number,
  offset: number,
  length: number,
): AsyncGenerator<Buffer, void> {
  let position = 0
  for await (const chunk of records) {
    // The chunk may be changed, so the wanted bytes are moved to its front.
    let kept = 0
    for (let start = offset - (position % recordBytes); start < chunk.length; start += recordBytes) {
      const [from, to] = [Math.max(start, 0), Math.min(start + length, chunk.length)]
      if (to - from > 64) kept += chunk.copy(chunk, kept, from, to)
      else for (let at = from; at < to; at++) chunk[kept++] = chunk[at] as number
    }
    position += chunk.length
    if (kept > 0) yield chunk.subarray(0, kept)
  }
}
