import { isUtf8 } from 'node:buffer'
import { endianness } from 'node:os'
import type { NumberArray } from '../../tolerance/arrays.js'
import { type Chunks, wholeItems } from './streams.js'
import type { NumberType } from './variable.js'

export type Endian = 'little' | 'big'

const NATIVE: Endian = endianness() === 'LE' ? 'little' : 'big'

interface ArrayClass {
  new (buffer: ArrayBufferLike, offset: number, length: number): NumberArray
  readonly BYTES_PER_ELEMENT: number
}

const STORED_AS: Readonly<Record<NumberType, ArrayClass>> = {
  bool: Uint8Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float16: Uint16Array,
  float32: Float32Array,
  float64: Float64Array,
  complex64: Float32Array,
  complex128: Float64Array,
}

export function isNumberType(name: string): name is NumberType {
  return Object.hasOwn(STORED_AS, name)
}

/** The bytes that one stored value takes. */
export function bytesOfType(type: NumberType): number {
  return STORED_AS[type].BYTES_PER_ELEMENT * (type.startsWith('complex') ? 2 : 1)
}

/** Decodes stored numbers. It may swap the bytes of `bytes` in place, and may return a view of them. */
export function decodeNumbers(bytes: Buffer, type: NumberType, endian: Endian): NumberArray {
  const Stored = STORED_AS[type]
  const width = Stored.BYTES_PER_ELEMENT
  const aligned = bytes.byteOffset % width === 0 ? bytes : Buffer.from(new Uint8Array(bytes).buffer)
  if (endian !== NATIVE && width > 1) aligned[`swap${(width * 8) as 16 | 32 | 64}`]()
  const values = new Stored(aligned.buffer, aligned.byteOffset, aligned.length / width)
  return type === 'float16' ? fromHalves(values as Uint16Array) : values
}

export async function* numberBlocks(
  chunks: Chunks,
  type: NumberType,
  endian: Endian,
): AsyncGenerator<NumberArray, void> {
  for await (const bytes of wholeItems(chunks, bytesOfType(type))) yield decodeNumbers(bytes, type, endian)
}

/** Decodes strings that each take `width` bytes, which must be above 0. By default, trailing NULs are padding. */
export async function* stringBlocks(
  chunks: Chunks,
  width: number,
  decode: (bytes: Buffer) => string = (bytes) => decodeText(withoutPadding(bytes)),
): AsyncGenerator<string[], void> {
  for await (const bytes of wholeItems(chunks, width)) {
    yield Array.from({ length: bytes.length / width }, (_, at) =>
      decode(bytes.subarray(at * width, (at + 1) * width)),
    )
  }
}

export function withoutPadding(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1)
}

/**
 * Decodes UTF-8. In invalid text each byte above 127 becomes a lone surrogate, so that different bytes never
 * read alike.
 */
export function decodeText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8')
  return bytes
    .toString('latin1')
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)))
}

let halves: Float32Array | undefined

function fromHalves(stored: Uint16Array): Float32Array {
  halves ??= Float32Array.from({ length: 1 << 16 }, (_, bits) => halfValue(bits))
  const values = new Float32Array(stored.length)
  for (let at = 0; at < stored.length; at++) values[at] = halves[stored[at] as number] as number
  return values
}

function halfValue(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023]
  if (exponent === 31) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25))
}
