import { inflateSync } from 'node:zlib'
import { type ByteSource, CHUNK_BYTES } from '../reading/byte-source.js'
import { decodeNumbers, type Endian } from '../reading/decode.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, cutShort } from '../reading/unreadable.js'
import type { VtkRange } from './cursor.js'

/** How the binary arrays of one file are stored. */
export interface Storage {
  readonly endian: Endian
  readonly headerType: 'uint32' | 'uint64'
  readonly isCompressed: boolean
}

/** Where the bytes of one array start. An inline array fills its ranges, and an appended one may end earlier. */
export interface ArrayLocation {
  readonly ranges: readonly VtkRange[]
  readonly isBase64: boolean
  readonly isInline: boolean
}

interface StoredBytes {
  readonly size: number
  readonly chunks: () => Generator<Buffer, void>
}

/** Reads the header of an array, which gives its size, or the sizes of its compressed blocks. */
export function storedBytes(source: ByteSource, place: ArrayLocation, storage: Storage): StoredBytes {
  const open = (): ByteQueue => {
    const chunks = growingChunks(source, place.ranges)
    return new ByteQueue(place.isBase64 ? fromBase64(chunks) : chunks)
  }
  const { size, storedSize } = readHeader(open(), storage)
  const room = place.ranges.reduce((sum, { start, end }) => sum + end - start, 0)
  if (storedSize > room) throw cutShort('an array declares more bytes than follow')
  return {
    size,
    *chunks(): Generator<Buffer, void> {
      const queue = open()
      const { blocks } = readHeader(queue, storage)
      if (blocks) for (const block of blocks) yield inflated(queue.take(block.storedSize), block.size)
      else for (let left = size; left > 0; left -= CHUNK_BYTES) yield queue.take(Math.min(left, CHUNK_BYTES))
      if (place.isInline && queue.hasMore()) throw corrupt('an array has more bytes than it declares')
    },
  }
}

interface Sizes {
  readonly size: number
  readonly storedSize: number
}

function readHeader(queue: ByteQueue, storage: Storage): Sizes & { readonly blocks?: Sizes[] } {
  const { headerType, endian } = storage
  const numbers = (count: number): number[] => {
    const bytes = queue.take(count * (headerType === 'uint32' ? 4 : 8))
    return Array.from<number | bigint, number>(decodeNumbers(bytes, headerType, endian), Number)
  }
  if (!storage.isCompressed) {
    const [size = 0] = numbers(1)
    return { size, storedSize: size }
  }
  const [count = 0, blockSize = 0, lastSize = 0] = numbers(3)
  checkLimit(count, 2 ** 22, 'compressed blocks in an array')
  checkLimit(Math.max(blockSize, lastSize), READ_LIMITS.bytesInMemory, 'bytes in a compressed block')
  const blocks = numbers(count).map((storedSize, at) => ({
    storedSize,
    size: at === count - 1 && lastSize > 0 ? lastSize : blockSize,
  }))
  const total = (key: keyof Sizes): number => blocks.reduce((sum, block) => sum + block[key], 0)
  checkLimit(total('size'), READ_LIMITS.unpackedBytes, 'bytes when unpacked')
  return { size: total('size'), storedSize: total('storedSize'), blocks }
}

function inflated(block: Buffer, size: number): Buffer {
  let bytes: Buffer
  try {
    bytes = inflateSync(block, { maxOutputLength: size + 1, chunkSize: Math.min(size + 64, 4 * CHUNK_BYTES) })
  } catch (error) {
    throw corrupt(`compressed data is damaged (${(error as Error).message})`)
  }
  if (bytes.length !== size) throw corrupt('compressed data does not unpack to its declared size')
  return bytes
}

/** Yields small chunks at first, because often only the array's header is wanted. */
function* growingChunks(source: ByteSource, ranges: readonly VtkRange[]): Generator<Buffer, void> {
  let size = 64
  for (const { start, end } of ranges) {
    for (let at = start; at < end; ) {
      const chunk = source.bytes(at, Math.min(size, end - at))
      at += chunk.length
      size = Math.min(4 * size, CHUNK_BYTES)
      yield chunk
    }
  }
}

/**
 * Decodes base64, and refuses the bad characters that Node would skip. Padding may come in the middle, because a
 * header and its data may be encoded separately.
 */
function* fromBase64(chunks: Iterable<Buffer>): Generator<Buffer, void> {
  let unfinished = ''
  for (const chunk of chunks) {
    const text = unfinished + chunk.toString('latin1').replace(/[ \t-\r]+/g, '')
    const whole = text.length - (text.length % 4)
    unfinished = text.slice(whole)
    for (let start = 0; start < whole; ) {
      const padding = text.indexOf('=', start)
      const end = padding < 0 || padding >= whole ? whole : padding - (padding % 4) + 4
      const run = text.slice(start, end)
      if (/[^A-Za-z\d+/]/.test(run.slice(0, -2)) || !/^([A-Za-z\d+/]{2}|[A-Za-z\d+/=]=)$/.test(run.slice(-2)))
        throw corrupt('its base64 is damaged')
      yield Buffer.from(run, 'base64')
      start = end
    }
  }
  if (unfinished) throw cutShort('its base64 ends in the middle of a group')
}

class ByteQueue {
  private held: Buffer = Buffer.alloc(0)

  constructor(private readonly chunks: Iterator<Buffer, void>) {}

  hasMore(): boolean {
    while (this.held.length === 0) {
      const next = this.chunks.next()
      if (next.done) return false
      this.held = next.value
    }
    return true
  }

  take(length: number): Buffer {
    checkLimit(length, READ_LIMITS.bytesInMemory, 'bytes in one piece')
    const pieces: Buffer[] = []
    for (let left = length; left > 0; ) {
      if (!this.hasMore()) throw cutShort('an array declares more bytes than follow')
      const piece = this.held.subarray(0, left)
      this.held = this.held.subarray(piece.length)
      left -= piece.length
      pieces.push(piece)
    }
    return Buffer.concat(pieces)
  }
}
