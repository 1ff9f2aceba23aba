import type { Metadata } from 'h5wasm'
import { decodeNumbers, decodeText, type Endian, isNumberType, withoutPadding } from '../reading/decode.js'
import { type Unreadable, unsupported } from '../reading/unreadable.js'
import type { NumberType, ValueBlock, Variable } from '../reading/variable.js'

export const CLASSES = {
  ...{ integer: 0, float: 1, time: 2, string: 3, bitfield: 4, opaque: 5 },
  ...{ reference: 7, enum: 8, complex: 11 },
} as const

export const PADDINGS = { endsAtNul: 0, nuls: 1, spaces: 2 } as const

const COMPLEX_NAMES = /^(r,i|re,im|real,imag)$/i

/** The library's memory and the file's paths, to which the pointers and references in a value lead. */
export interface Memory {
  readonly heap: Buffer
  readonly paths: ReadonlyMap<bigint, string>
}

/** A type with no members. Its `decode` may change the given bytes, and may return a view of them. */
export type Hdf5Scalar =
  | (Pick<Variable, 'type' | 'typeName' | 'isExact'> & {
      readonly decode: (bytes: Buffer, memory: Memory) => ValueBlock
    })
  | { readonly fault: Unreadable }

export const SEQUENCE_LENGTH: Hdf5Scalar = { ...numbers('uint32', 'little'), isExact: true }

export function scalarOf(type: Metadata, endian: Endian): Hdf5Scalar {
  const bits = type.size * 8
  switch (type.type) {
    case CLASSES.integer:
      return numbers(`${type.signed ? 'int' : 'uint'}${bits}`, endian)
    case CLASSES.float:
      return bits > 64 ? { fault: unsupported('the type long double') } : numbers(`float${bits}`, endian)
    case CLASSES.complex:
      return numbers(`complex${bits}`, endian)
    case CLASSES.bitfield:
      return { ...numbers(`uint${bits}`, endian), isExact: true }
    case CLASSES.string:
      return strings(type.size, undefined, type.vlen ? pointedText : (bytes) => fixedText(bytes, type.strpad))
    case CLASSES.opaque:
      return strings(type.size, 'opaque', (bytes) => bytes.toString('hex'))
    case CLASSES.enum:
      return enumScalar(type, endian)
    case CLASSES.reference:
      if (type.ref_type === 'object') return strings(type.size, 'reference', referredPath)
      return { fault: unsupported('references to regions or to attributes') }
    default:
      return {
        fault: unsupported(type.type === CLASSES.time ? "HDF5's time type" : `the type class ${type.type}`),
      }
  }
}

/** Before version 2, HDF5 had no complex type, so writers use a compound of two floats. */
export function complexScalar(
  compound: Metadata,
  isBig: (type: Metadata) => boolean,
): Hdf5Scalar | undefined {
  const members = compound.compound_type?.members ?? []
  const [real] = members
  if (!real || !COMPLEX_NAMES.test(members.map(({ name }) => name).join())) return undefined
  const isPart = ({ type, size, offset, littleEndian }: typeof real, index: number): boolean =>
    type === CLASSES.float &&
    2 * size === compound.size &&
    offset === index * size &&
    littleEndian === real.littleEndian
  const name = `complex${compound.size * 8}`
  return members.every(isPart) && isNumberType(name)
    ? numbers(name, isBig(real) ? 'big' : 'little')
    : undefined
}

function numbers(name: string, endian: Endian): Hdf5Scalar {
  if (!isNumberType(name)) return { fault: unsupported(`the type ${name}`) }
  return { type: name, decode: (bytes) => decodeNumbers(bytes, name, endian) }
}

function strings(
  width: number,
  typeName: string | undefined,
  text: (bytes: Buffer, memory: Memory) => string,
): Hdf5Scalar {
  const decode = (bytes: Buffer, memory: Memory): string[] =>
    Array.from({ length: bytes.length / width }, (_, at) =>
      text(bytes.subarray(at * width, (at + 1) * width), memory),
    )
  return { type: 'string', typeName, decode }
}

function fixedText(bytes: Buffer, padding: number | undefined): string {
  if (padding === PADDINGS.endsAtNul) return textAt(bytes, 0)
  const text = withoutPadding(bytes)
  const end = padding === PADDINGS.spaces ? text.findLastIndex((byte) => byte !== 32) + 1 : text.length
  return decodeText(text.subarray(0, end))
}

function pointedText(pointer: Buffer, { heap }: Memory): string {
  const start = pointer.readUInt32LE()
  return start === 0 ? '' : textAt(heap, start)
}

function textAt(bytes: Buffer, start: number): string {
  const end = bytes.indexOf(0, start)
  return decodeText(bytes.subarray(start, end < 0 ? undefined : end))
}

function referredPath(reference: Buffer, { paths }: Memory): string {
  const address = reference.readBigUInt64LE()
  if (paths.has(address)) return `/${paths.get(address)}`
  return address === 0n ? '' : `no object, at ${address}`
}

/** Reads an enum as its names, or as the number where a code has no name. h5py stores booleans as an enum too. */
function enumScalar({ enum_type: declared, signed, size }: Metadata, endian: Endian): Hdf5Scalar {
  const members = Object.entries(declared?.members ?? {})
  if (size === 1 && members.sort().join(' ') === 'FALSE,0 TRUE,1') return numbers('bool', endian)
  const base = `${signed ? 'int' : 'uint'}${size * 8}`
  if (!isNumberType(base)) return numbers(base, endian)
  const names = new Map(members.map(([name, code]) => [code, name]))
  const decode = (bytes: Buffer): string[] =>
    Array.from<number | bigint, string>(
      decodeNumbers(bytes, base satisfies NumberType, endian),
      (code) => names.get(Number(code)) ?? String(code),
    )
  return { type: 'string', typeName: 'enum', decode }
}
