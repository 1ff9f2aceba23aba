import { shorten } from '../../../base/display.js'
import { bytesOfType, decodeText } from '../reading/decode.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, cutShort, unsupported } from '../reading/unreadable.js'
import { type NumberType, type Variable, variableInMemory } from '../reading/variable.js'
import type { Cursor } from './cursor.js'
import { DERIVED_KEYS } from './dataset.js'
import { countIn, printedValues, storedValues, stringsInMemory, type VtkValues } from './values.js'

const TYPES: ReadonlyMap<string, NumberType> = new Map([
  ['bit', 'bool'],
  ['char', 'int8'],
  ['signed_char', 'int8'],
  ['unsigned_char', 'uint8'],
  ['short', 'int16'],
  ['unsigned_short', 'uint16'],
  ['int', 'int32'],
  ['vtkidtype', 'int32'],
  ['unsigned_int', 'uint32'],
  ['long', 'int64'],
  ['unsigned_long', 'uint64'],
  ['float', 'float32'],
  ['double', 'float64'],
  ...(
    ['int8', 'int16', 'int32', 'int64', 'uint8', 'uint16', 'uint32', 'uint64', 'float32', 'float64'] as const
  ).map((type) => [`vtktype${type}`, type] as const),
])

const MOST_STRINGS = 4_000_000

/** Decodes a name or string, in which a blank or a byte beyond ASCII is written like "%20". */
export function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (hex) => decodeText(Buffer.from(hex.replaceAll('%', ''), 'hex')))
}

/** Reads the parts that every section of a legacy file is made of. */
export class LegacyValues {
  constructor(
    readonly cursor: Cursor,
    readonly isBinary: boolean,
    private readonly bookkeeping: Set<string>,
  ) {}

  word(): string {
    const word = this.cursor.word()
    if (word === '') throw cutShort('it ends in the heading of a section')
    return word
  }

  count(what: string): number {
    return countIn(this.word(), what)
  }

  /** Moves over the values that follow a heading, and returns a way to read them later. */
  values(typeName: string, count: number): VtkValues {
    const { cursor, isBinary } = this
    const { source } = cursor
    const isString = /^(utf8_)?string$/i.test(typeName)
    const type = TYPES.get(typeName.toLowerCase())
    if (!type && !isString) throw unsupported(`the type "${shorten(typeName, 40)}"`)
    checkLimit(count, READ_LIMITS.values, 'values in a variable')
    if ((isBinary || isString) && count > 0 && cursor.line().trim() !== '')
      throw corrupt('the heading of a section goes on after its type')
    if (!type) return this.strings(count)
    if (isBinary) {
      const { start, end } = cursor.skip(type === 'bool' ? Math.ceil(count / 8) : count * bytesOfType(type))
      return storedValues(() => source.chunks(start, end - start), type, 'big', count)
    }
    const start = cursor.position
    const found = cursor.skipWords(count)
    if (found < count) throw cutShort(`its last array ends after ${found} of ${count} values`)
    return printedValues(source, [{ start, end: cursor.position }], type, count)
  }

  /** Reads the component names and the keys, such as a unit, that may follow an array. */
  metadata(components: number): Variable[] {
    const { cursor } = this
    const attributes: Variable[] = []
    if (!cursor.takes('METADATA')) return attributes
    if (cursor.takes('COMPONENT_NAMES')) {
      cursor.line()
      checkLimit(components, READ_LIMITS.variables, 'names of components')
      for (let component = 0; component < components; component++) {
        const name = unescaped(cursor.line())
        if (name) attributes.push(variableInMemory(`ComponentName${component}`, name))
      }
    }
    const keys = cursor.takes('INFORMATION') ? this.count('the number of keys') : 0
    checkLimit(keys, READ_LIMITS.variables, 'keys')
    for (let key = 0; key < keys; key++) {
      const [, name = '', , , data] = Array.from({ length: 5 }, () => this.word())
      if (data !== 'DATA') throw unsupported('a METADATA key that is a list of strings')
      const value = unescaped(cursor.line().trim())
      if (DERIVED_KEYS.includes(name)) this.bookkeeping.add(`@${name}`)
      else attributes.push(variableInMemory(name, value))
    }
    return attributes
  }

  private strings(count: number): VtkValues {
    const start = this.cursor.position
    checkLimit(count, MOST_STRINGS, 'strings in an array')
    return stringsInMemory(
      Array.from({ length: count }, () => {
        checkLimit(this.cursor.position - start, READ_LIMITS.bytesInMemory, 'bytes in an array of strings')
        return this.isBinary ? this.storedString() : unescaped(this.cursor.line())
      }),
    )
  }

  /**
   * Reads a string from a binary file. The top two bits of its length say whether the length takes 8, 4, 2 or 1
   * bytes.
   */
  private storedString(): string {
    const { cursor } = this
    if (cursor.isAtEnd) throw cutShort('it ends in an array of strings')
    const width = 8 >> (cursor.peek() >> 6)
    let length = 0
    for (let at = 0; at < width; at++) {
      length = 256 * length + (cursor.peek() & (at === 0 ? 0x3f : 0xff))
      cursor.skip(1)
    }
    return cursor.text(cursor.skip(length))
  }
}
