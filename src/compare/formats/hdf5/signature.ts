const MAGIC = '\x89HDF\r\n\x1a\n'

/** A user block of 512 bytes, or of twice that and so on, may come first. MATLAB writes one. */
export function findSignature(size: number, textAt: (offset: number, length: number) => string): number {
  for (let offset = 0; offset < size; offset = offset * 2 || 512) {
    if (textAt(offset, MAGIC.length) === MAGIC) return offset
  }
  return -1
}

export function isHdf5(head: Buffer): boolean {
  return findSignature(head.length, (offset, length) => head.toString('latin1', offset, offset + length)) >= 0
}
