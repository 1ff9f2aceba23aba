import { pipeline, Readable } from 'node:stream'
import { createGunzip, createInflate, createInflateRaw } from 'node:zlib'
import { CHUNK_BYTES } from './byte-source.js'
import { checkLimit, READ_LIMITS } from './limits.js'
import { corrupt, cutShort } from './unreadable.js'
import type { Stream } from './variable.js'

/** A stream of bytes. The receiver may change a chunk, but it is only valid until the next one is asked for. */
export type Chunks = Stream<Buffer>

const UNPACKERS = { gzip: createGunzip, zlib: createInflate, deflate: createInflateRaw } as const

/**
 * Unpacks a stream in bounded memory. If `size` is given, the stream must unpack to exactly that many bytes.
 * `atEnd` is called with the number of compressed bytes that were used.
 */
export async function* unpacked(
  packed: Chunks,
  kind: keyof typeof UNPACKERS,
  size?: number,
  atEnd?: (packedBytes: number) => void,
): AsyncGenerator<Buffer, void> {
  checkLimit(size ?? 0, READ_LIMITS.unpackedBytes, 'bytes when unpacked')
  const chunkSize = Math.max(64, Math.min(size ?? CHUNK_BYTES, CHUNK_BYTES))
  // The callback is empty because an error in either stream also ends the loop below, which handles it.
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

/** Yields all but the first `count` bytes. */
export async function* skipping(chunks: Chunks, count: number): AsyncGenerator<Buffer, void> {
  let left = count
  for await (const chunk of chunks) {
    if (chunk.length > left) yield chunk.subarray(left)
    left = Math.max(0, left - chunk.length)
  }
}

/** Cuts the stream again, so that each chunk holds whole items of `itemBytes` bytes. */
export async function* wholeItems(chunks: Chunks, itemBytes: number): AsyncGenerator<Buffer, void> {
  checkLimit(itemBytes, READ_LIMITS.bytesInMemory, 'bytes in one value')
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

/** Yields the `length` bytes at `offset` in each record, such as a column of a table or a member of a compound. */
export async function* memberBytes(
  records: Chunks,
  recordBytes: number,
  offset: number,
  length: number,
): AsyncGenerator<Buffer, void> {
  let position = 0
  for await (const chunk of records) {
    // Chunks may be changed, so the wanted bytes are moved to the front and no copy is needed.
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
