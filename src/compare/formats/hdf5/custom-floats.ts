// The HDF5 library reports only the size of a float, so it would misread bfloat16 as float16.
import { type ByteSource, CHUNK_BYTES } from '../reading/byte-source.js'
import { unsupported } from '../reading/unreadable.js'
import { unreadableVariable, type ValueType, type Variable } from '../reading/variable.js'
import type { DatasetHeader } from './object-header.js'

const DESCRIPTION_BYTES = 20
/** Matches the start of a float's type description: its version and class, flags, size in bytes, and first bit. */
const FLOAT_DESCRIPTION =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: it searches bytes
  /[\x11\x21\x31\x41\x51](?=..\0[\x02\x04\x08]\0\0\0[\0-\x3f]\0[\x01-\x40]\0.{8})/gs
const EXPONENT_BITS: Readonly<Record<number, number>> = { 2: 5, 4: 8, 8: 11 }
/** These flag bits say whether the byte order is VAX's, and whether the leading 1 is implied. */
const [ORDER_AND_LEADING_BIT, AS_IN_IEEE] = [0x70, 0x20]

const FLOAT_BYTES: Readonly<Partial<Record<ValueType, number>>> = {
  float16: 2,
  float32: 4,
  float64: 8,
  complex64: 4,
  complex128: 8,
}

/** The sizes in bytes of some floats that are not IEEE. */
export type CustomSizes = ReadonlySet<number>

/**
 * Finds the type descriptions of floats that are not IEEE. They may lie in headers, heaps or named types, so
 * this class searches all the bytes that the library reads while it lists a file.
 */
export class CustomFloats {
  /** The size of each such float, by the offset of its description in the file. */
  private readonly sizes: Map<number, number> = new Map()

  constructor(private readonly source: ByteSource) {}

  search(position: number, length: number): void {
    // A description may lie across two reads.
    for (
      let from = Math.max(0, position - DESCRIPTION_BYTES);
      from < position + length;
      from += CHUNK_BYTES
    ) {
      const bytes = this.source.upTo(
        from,
        Math.min(CHUNK_BYTES, position + length - from) + DESCRIPTION_BYTES,
      )
      for (const { index } of bytes.toString('latin1').matchAll(FLOAT_DESCRIPTION)) {
        const description = bytes.subarray(index, index + DESCRIPTION_BYTES)
        if (!isIeee(description)) this.sizes.set(from + index, description.readUInt8(4))
      }
    }
  }

  /** Returns the sizes that were found in the type of one dataset, and removes them from `others`. */
  takeOf({ offset, body }: NonNullable<DatasetHeader['type']>): CustomSizes {
    const sizes = new Set<number>()
    for (let at = offset; this.sizes.size > 0 && at < offset + body.length; at++) {
      const size = this.sizes.get(at)
      if (size !== undefined) sizes.add(size)
      this.sizes.delete(at)
    }
    return sizes
  }

  /** The sizes that belong to no dataset's own type. Any attribute, or any dataset with a shared type, may use them. */
  others(): CustomSizes {
    return new Set(this.sizes.values())
  }
}

/** Replaces the variable with an unreadable one if its floats have one of the given sizes. */
export function unlessCustom<Given extends Variable>(variable: Given, sizes: CustomSizes): Given | Variable {
  const size = FLOAT_BYTES[variable.type] ?? 0
  if (!sizes.has(size)) return variable
  const reason = unsupported(
    `floats of ${size * 8} bits that are not IEEE${size === 2 ? ', such as bfloat16' : ''}`,
  )
  return unreadableVariable(variable.path, variable.shape, reason)
}

function isIeee(description: Buffer): boolean {
  const [, flags = 0, signAt, , size = 0, , , , firstBit, , precision, , ...fields] = description
  const [bits, exponent] = [8 * size, EXPONENT_BITS[size] ?? 0]
  const fraction = bits - 1 - exponent
  return (
    (flags & ORDER_AND_LEADING_BIT) === AS_IN_IEEE &&
    String([signAt, firstBit, precision, ...fields.slice(0, 4), description.readUInt32LE(16)]) ===
      String([bits - 1, 0, bits, fraction, exponent, 0, fraction, 2 ** (exponent - 1) - 1])
  )
}
