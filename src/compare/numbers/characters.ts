export const TAB = 0x09
export const LINE_FEED = 0x0a
export const RETURN = 0x0d
/** Replaces the separator between the cells of a table, whichever separator the file uses. */
export const CELL_BREAK = 0x1f
export const SPACE = 0x20
export const QUOTE = 0x22
const PLUS = 0x2b
export const COMMA = 0x2c
export const MINUS = 0x2d
export const POINT = 0x2e
export const SLASH = 0x2f
export const ZERO = 0x30
export const COLON = 0x3a

export function byteAt(bytes: Uint8Array, at: number): number {
  return bytes[at] ?? LINE_FEED
}

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB
}

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 <= 9
}

export function isSign(byte: number): boolean {
  return byte === PLUS || byte === MINUS
}

/**
 * 1 for a sign, otherwise 0. It has no branch, because signs come at random and the CPU would mispredict half
 * of them.
 */
export function signLength(byte: number): number {
  return (((byte - PLUS) & 0xfd) - 1) >>> 31
}

/** -1 for a minus sign, otherwise 1. Like `signLength`, it has no branch. */
export function signFactor(byte: number): number {
  return (((byte ^ MINUS) - 1) >> 31) | 1
}

/** Bytes beyond ASCII count as letters, except those that start a UTF-8 symbol such as ± or ≈ (C2 and E2). */
export function isLetter(byte: number): boolean {
  return ((byte | 0x20) - 0x61) >>> 0 < 26 || byte === 0x5f || (byte > 0xc2 && byte !== 0xe2)
}

export function isAlphanumeric(byte: number): boolean {
  return isLetter(byte) || isDigit(byte)
}

/** For short ranges, a loop is faster than a call to `Buffer.compare`. */
export function sameBytes(a: Buffer, aStart: number, b: Buffer, bStart: number, length: number): boolean {
  if (length > 512) return a.compare(b, bStart, bStart + length, aStart, aStart + length) === 0
  for (let offset = 0; offset < length; offset++) if (a[aStart + offset] !== b[bStart + offset]) return false
  return true
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
}
