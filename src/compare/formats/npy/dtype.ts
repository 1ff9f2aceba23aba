import { decodeNumbers, type Endian, isNumberType, numberBlocks, stringBlocks } from '../reading/decode.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import type { Chunks } from '../reading/streams.js'
import { corrupt, unsupported } from '../reading/unreadable.js'
import { countOf, type Stream, type ValueBlock, type Variable } from '../reading/variable.js'
import type { Literal } from './python-literal.js'

/** A type with no members. */
interface NpyScalar extends Pick<Variable, 'type' | 'typeName' | 'isExact' | 'fills'> {
  readonly bytes: number
  readonly decode: (chunks: Chunks) => Stream<ValueBlock>
}

/** One member of a structured type. A plain array is a single member with no names. */
interface NpyMember {
  readonly names: readonly string[]
  readonly scalar: NpyScalar
  /** The dimensions that the member adds to the array's shape. */
  readonly shape: readonly number[]
  /** Where the member lies in the outermost record, and then in each nested record. */
  readonly places: readonly {
    readonly recordBytes: number
    readonly offset: number
    readonly length: number
  }[]
}

const KINDS: Readonly<Record<string, string>> = { i: 'int', u: 'uint', f: 'float', c: 'complex' }
const NOT_A_TIME = -(2n ** 63n)

/** Reads the `descr` of a header. */
export function parseDtype(descr: Literal | undefined): { bytes: number; members: NpyMember[] } {
  if (typeof descr === 'string') {
    const scalar = scalarOf(descr)
    return { bytes: scalar.bytes, members: [{ names: [], scalar, shape: [], places: [] }] }
  }
  if (!Array.isArray(descr)) throw corrupt('its header names no type')
  let bytes = 0
  const fields = descr.map((field) => {
    const [label, type, shape = []] = Array.isArray(field) ? field : []
    const name = Array.isArray(label) ? label[1] : label
    if (typeof name !== 'string') throw corrupt('a member of its type has no name')
    const inner = parseDtype(type)
    const place = { offset: bytes, length: inner.bytes * countOf(shapeInHeader(shape)) }
    bytes += place.length
    const isPadding = name === '' && typeof type === 'string' && type.startsWith('|V')
    return { name, shape: shapeInHeader(shape), place, members: isPadding ? [] : inner.members }
  })
  checkLimit(bytes, READ_LIMITS.bytesInMemory, 'bytes in one record')
  const members = fields.flatMap(({ name, shape, place, members }) =>
    members.map((member) => ({
      names: [name, ...member.names],
      scalar: member.scalar,
      shape: [...shape, ...member.shape],
      places: [{ ...place, recordBytes: bytes }, ...member.places],
    })),
  )
  if (members.length === 0 || bytes === 0) throw unsupported('a record type that holds nothing')
  return { bytes, members }
}

export function shapeInHeader(literal: Literal | undefined): number[] {
  if (Array.isArray(literal) && literal.every((length) => typeof length === 'number')) return literal
  throw corrupt('its header has no valid shape')
}

function scalarOf(descr: string): NpyScalar {
  if (/^\|O\d*$/.test(descr)) throw unsupported('Python objects, which numpy stores as a pickle')
  const [, order, kind = '', digits, unit = ''] = /^([<>|])([a-zA-Z])(\d+)(\[\w+\])?$/.exec(descr) ?? []
  const endian: Endian = order === '>' ? 'big' : 'little'
  const bytes = Number(digits) * (kind === 'U' ? 4 : 1)
  const type = kind === 'b' && bytes === 1 ? 'bool' : `${KINDS[kind]}${bytes * 8}`
  if (!(bytes > 0)) throw unsupported(`the type ${descr}`)
  if (isNumberType(type)) return { bytes, type, decode: (chunks) => numberBlocks(chunks, type, endian) }
  if ((kind === 'M' || kind === 'm') && bytes === 8) {
    return {
      bytes,
      type: 'int64',
      typeName: `${kind === 'M' ? 'datetime64' : 'timedelta64'}${unit}`,
      isExact: kind === 'M',
      fills: [NOT_A_TIME],
      decode: (chunks) => numberBlocks(chunks, 'int64', endian),
    }
  }
  const strings = (typeName?: string, decode?: (item: Buffer) => string): NpyScalar => ({
    ...{ bytes, type: 'string', typeName },
    decode: (chunks) => stringBlocks(chunks, bytes, decode),
  })
  if (kind === 'S') return strings('bytes')
  if (kind === 'U') return strings(undefined, (item) => fromCodePoints(item, endian))
  if (kind === 'V') return strings('opaque', (item) => item.toString('hex'))
  return strings(descr, () => {
    throw unsupported(kind === 'f' || kind === 'c' ? `long double (${descr})` : `the type ${descr}`)
  })
}

function fromCodePoints(item: Buffer, endian: Endian): string {
  const codes = decodeNumbers(item, 'uint32', endian) as Uint32Array
  let text = ''
  for (const code of codes.subarray(0, codes.findLastIndex(Boolean) + 1)) {
    if (code > 0x10ffff) throw corrupt('a string holds a character that Unicode does not have')
    text += String.fromCodePoint(code)
  }
  return text
}
