import type { Metadata } from 'h5wasm'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, unsupported } from '../reading/unreadable.js'
import { countOf } from '../reading/variable.js'
import { complexScalar, type Hdf5Scalar, type Memory, SEQUENCE_LENGTH, scalarOf } from './scalars.js'

/** A sequence of variable length is a count and a pointer, of four bytes each. */
const SEQUENCE_BYTES = 8

/** A part of a type that is compared as one variable. A plain number or string is a single member with no names. */
export interface Hdf5Member {
  readonly names: readonly string[]
  /** The dimensions that array types add. */
  readonly shape: readonly number[]
  readonly scalar: Hdf5Scalar
  /** For the items of a variable-length sequence, this is the member that holds the lengths. */
  readonly lengths?: Hdf5Member
  /** Extracts this member's bytes from values of the whole type. */
  readonly pick: (values: Buffer, memory: Memory) => Buffer
}

export function membersOf(type: Metadata): Hdf5Member[] {
  // The library swaps the bytes of a type that is big-endian throughout, but leaves a type of mixed order as it is.
  const isMixed = partsOf(type).some((part) => part.littleEndian)
  if (!isMixed && partsOf(type).some((part) => part.enum_type)) {
    const scalar = type.enum_type
      ? scalarOf(type, 'big')
      : { fault: unsupported('a big-endian enum within another type') }
    return [{ names: [], shape: [], scalar, pick: (values) => values }]
  }
  const visit = (part: Metadata, place: Omit<Hdf5Member, 'scalar'>): Hdf5Member[] => {
    const { names, shape, pick } = place
    const { compound_type: compound, array_type: element, vlen_type: item } = part
    const isBig = (one: Metadata): boolean => isMixed && !one.littleEndian
    const complex = compound && complexScalar(part, isBig)
    if (complex) return [{ ...place, scalar: complex }]
    if (element) return visit(element, { ...place, shape: [...shape, ...(element.shape ?? [])] })
    if (compound) {
      return compound.members.flatMap((member) =>
        visit(member, {
          ...{ ...place, names: [...names, member.name] },
          pick: (values, memory) => column(pick(values, memory), part.size, member.offset, member.size),
        }),
      )
    }
    if (!item) return [{ ...place, scalar: scalarOf(part, isBig(part) ? 'big' : 'little') }]
    const lengths: Hdf5Member = {
      ...{ ...place, names: [...names, 'lengths'], scalar: SEQUENCE_LENGTH },
      pick: (values, memory) => column(pick(values, memory), SEQUENCE_BYTES, 0, 4),
    }
    const items = visit(item, {
      ...{ names: innerTypes(item).length > 0 ? [...names, 'values'] : names, shape: [], lengths },
      pick: (values, memory) => joined(pick(values, memory), item.size, memory),
    })
    return [lengths, ...items]
  }
  return visit(type, { names: [], shape: [], pick: (values) => values })
}

/** Whether values of the type hold pointers into the library's memory. */
export function hasPointers(type: Metadata): boolean {
  return partsOf(type).some((part) => part.vlen || part.vlen_type)
}

function innerTypes({ compound_type: compound, array_type: element, vlen_type: item }: Metadata): Metadata[] {
  return compound?.members ?? [element ?? [], item ?? []].flat()
}

function partsOf(type: Metadata, depth: number = 0): Metadata[] {
  checkLimit(depth, READ_LIMITS.nesting, 'levels in a type')
  checkLimit(type.size, READ_LIMITS.bytesInMemory, 'bytes in one value')
  if (type.array_type && type.size !== type.array_type.size * countOf(type.array_type.shape ?? [])) {
    throw corrupt('an array type is not as large as its elements')
  }
  return [type, ...innerTypes(type).flatMap((inner) => partsOf(inner, depth + 1))]
}

function column(records: Buffer, recordBytes: number, offset: number, length: number): Buffer {
  if (offset < 0 || offset + length > recordBytes) throw corrupt('a member lies outside its compound type')
  const bytes = Buffer.allocUnsafeSlow((records.length / recordBytes) * length)
  for (let [from, to] = [offset, 0]; to < bytes.length; from += recordBytes) {
    if (length > 64) to += records.copy(bytes, to, from, from + length)
    else for (let at = from; at < from + length; at++) bytes[to++] = records[at] as number
  }
  return bytes
}

function joined(sequences: Buffer, itemBytes: number, { heap }: Memory): Buffer {
  let total = 0
  const pieces = Array.from({ length: sequences.length / SEQUENCE_BYTES }, (_, index) => {
    const length = sequences.readUInt32LE(index * SEQUENCE_BYTES) * itemBytes
    const start = sequences.readUInt32LE(index * SEQUENCE_BYTES + 4)
    total += length
    checkLimit(total, READ_LIMITS.bytesInMemory, 'bytes in one piece')
    return heap.subarray(start, start + length)
  })
  return Buffer.concat(pieces)
}
