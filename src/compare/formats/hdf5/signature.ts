const MAGIC = '\x89HDF\r\n\x1a\n'

/**
 * Returns the offset of the signature, or -1. It may follow a user block of 512, 1024 or more bytes, as in
 * MATLAB files.
 */
export function findSignature(size: number, textAt: (offset: number, length: number) => string): number {
  for (let offset = 0; offset < size; offset = offset * 2 || 512) {
    if (textAt(offset, MAGIC.length) === MAGIC) return offset
  }
  return -1
}

export function isHdf5(head: Buffer): boolean {
  return findSignature(head.length, (offset, length) => head.toString('latin1', offset, offset + length)) >= 0
}
