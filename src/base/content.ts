import { closeSync, openSync, readSync, statSync } from 'node:fs'

/** Bytes that are either in a file or, when small, in memory. */
export type Content = { readonly path: string } | { readonly bytes: Uint8Array }

const CHUNK_BYTES = 1 << 20

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
}

export function sizeOf(content: Content): number {
  return 'bytes' in content ? content.bytes.length : statSync(content.path).size
}

/** Reads a content piece by piece, in bounded memory. Each chunk is overwritten when the next one is read. */
export function* chunksOf(content: Content): Generator<Buffer, void> {
  if ('bytes' in content) {
    if (content.bytes.length > 0) yield asBuffer(content.bytes)
    return
  }
  const descriptor = openSync(content.path, 'r')
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES)
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer)) {
      yield buffer.subarray(0, length)
    }
  } finally {
    closeSync(descriptor)
  }
}

/** Up to `length` bytes from `offset`. */
export function sliceOf(content: Content, offset: number, length: number): Buffer {
  if ('bytes' in content) return asBuffer(content.bytes).subarray(offset, offset + length)
  const descriptor = openSync(content.path, 'r')
  try {
    const buffer = Buffer.allocUnsafe(length)
    return buffer.subarray(0, readSync(descriptor, buffer, 0, length, offset))
  } finally {
    closeSync(descriptor)
  }
}

/** The first bytes of a file, for a guess about what it holds. A file that cannot be read gives none. */
export function startOfFile(path: string, length: number): Buffer {
  try {
    return sliceOf({ path }, 0, length)
  } catch {
    return Buffer.alloc(0)
  }
}
