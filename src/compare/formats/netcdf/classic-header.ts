import type { ByteSource } from '../reading/byte-source.js'
import { bytesOfType, decodeNumbers, decodeText, withoutPadding } from '../reading/decode.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt } from '../reading/unreadable.js'
import type { NumberType } from '../reading/variable.js'
import { type Attribute, textAttribute } from './conventions.js'

/** The types in the order of their codes, which start at 1. Those after float64 exist only in CDF-5. */
const TYPES = [
  ...(['int8', 'char', 'int16', 'int32', 'float32', 'float64'] as const),
  ...(['uint8', 'uint16', 'uint32', 'int64', 'uint64'] as const),
]
const LIST_TAGS = { dimensions: 10, variables: 11, attributes: 12 } as const
const READ_AHEAD = 1 << 16

interface Dimension {
  readonly name: string
  /** The length is 0 for the unlimited dimension, which counts the records. */
  readonly length: number
}

export interface DeclaredVariable {
  readonly name: string
  readonly dimensions: readonly Dimension[]
  readonly attributes: readonly Attribute[]
  readonly type: NumberType | 'char'
  readonly start: number
}

interface ClassicHeader {
  /**
   * The number of records. It is undefined if the file was streamed, so that its writer could not fill in the
   * count.
   */
  readonly records: number | undefined
  readonly attributes: readonly Attribute[]
  readonly variables: readonly DeclaredVariable[]
  readonly end: number
}

export function sizeOfType(type: DeclaredVariable['type']): number {
  return type === 'char' ? 1 : bytesOfType(type)
}

/** Names, attributes and variables each start on a multiple of four bytes. */
export function padded(length: number): number {
  return Math.ceil(length / 4) * 4
}

export function readHeader(source: ByteSource): ClassicHeader {
  return new ClassicHeaderReader(source).header()
}

class ClassicHeaderReader {
  private position: number = 4
  private ahead: Buffer = Buffer.alloc(0)
  private items: number = 0
  private readonly version: number
  private readonly countBytes: number

  constructor(private readonly source: ByteSource) {
    this.version = source.bytes(3, 1).readUInt8()
    this.countBytes = this.version === 5 ? 8 : 4
  }

  header(): ClassicHeader {
    const records = this.count()
    const dimensions = this.list('dimensions', () => ({ name: this.text(), length: this.count() }))
    const attributes = this.list('attributes', () => this.attribute())
    const variables = this.list('variables', () => this.variable(dimensions))
    const isStreamed = records === 2 ** (8 * this.countBytes) - 1
    return { records: isStreamed ? undefined : records, attributes, variables, end: this.position }
  }

  private variable(known: readonly Dimension[]): DeclaredVariable {
    const [name, rank] = [this.text(), this.count()]
    checkLimit(rank, READ_LIMITS.dimensions, 'dimensions in a variable')
    const dimensions = Array.from({ length: rank }, (_, axis) => {
      const dimension = known[this.count()]
      if (!dimension) throw corrupt('a variable has a dimension that the file does not declare')
      if (dimension.length === 0 && axis > 0)
        throw corrupt('an unlimited dimension is not the first of a variable')
      return dimension
    })
    const attributes = this.list('attributes', () => this.attribute())
    const type = this.type()
    // The stored size is skipped, because it overflows for a large variable and the shape gives it anyway.
    this.count()
    return { name, dimensions, attributes, type, start: this.integer(this.version === 1 ? 4 : 8) }
  }

  private attribute(): Attribute {
    const [name, type, count] = [this.text(), this.type(), this.count()]
    const bytes = this.take(count * sizeOfType(type))
    if (type === 'char') return textAttribute(name, decodeText(withoutPadding(bytes)))
    const values = decodeNumbers(bytes, type, 'big')
    return { path: name, shape: count === 1 ? [] : [count], type, values, blocks: () => [values] }
  }

  private list<Item>(kind: keyof typeof LIST_TAGS, item: () => Item): Item[] {
    const [tag, length] = [this.integer(4), this.count()]
    if (tag !== LIST_TAGS[kind] && (tag !== 0 || length > 0))
      throw corrupt(`its header has no list of ${kind}`)
    this.items += length
    checkLimit(this.items, READ_LIMITS.variables, 'dimensions, variables and attributes')
    return Array.from({ length }, item)
  }

  private type(): DeclaredVariable['type'] {
    const code = this.integer(4)
    const type = TYPES[code - 1]
    if (!type) throw corrupt(`its header names the unknown type ${code}`)
    return type
  }

  private text(): string {
    const name = decodeText(withoutPadding(this.take(this.count())))
    if (name === '') throw corrupt('a name in its header is empty')
    return name
  }

  private count(): number {
    return this.integer(this.countBytes)
  }

  private integer(width: number): number {
    const bytes = this.take(width)
    return width === 4 ? bytes.readUInt32BE() : Number(bytes.readBigUInt64BE())
  }

  private take(length: number): Buffer {
    const whole = padded(length)
    this.source.require(this.position, whole)
    checkLimit(this.position + whole, READ_LIMITS.bytesInMemory, 'bytes in its header')
    if (this.ahead.length < whole) this.ahead = this.source.upTo(this.position, whole + READ_AHEAD)
    const bytes = this.ahead.subarray(0, length)
    this.ahead = this.ahead.subarray(whole)
    this.position += whole
    return bytes
  }
}
