import { shorten } from '../../../base/display.js'
import type { ByteSource } from '../reading/byte-source.js'
import { bytesOfType, decodeText } from '../reading/decode.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, unsupported } from '../reading/unreadable.js'
import type { NumberType } from '../reading/variable.js'
import { Cursor } from './cursor.js'
import { countIn, printedValues, storedValues, stringsInMemory, type VtkValues } from './values.js'
import { type ArrayLocation, type Storage, storedBytes } from './xml-bytes.js'
import type { XmlElement, XmlOutline } from './xml-outline.js'

const MOST_STRING_BYTES = READ_LIMITS.bytesInMemory / 8

/** Finds the values of a DataArray in any of its encodings. */
export class XmlValues {
  private readonly cursor: Cursor

  constructor(
    private readonly source: ByteSource,
    private readonly outline: XmlOutline,
  ) {
    this.cursor = new Cursor(source)
  }

  /**
   * `declared` is the count that the file gives elsewhere. An array of bits needs it, because its last byte is
   * padded.
   */
  of(array: XmlElement, declared: number | undefined): VtkValues {
    const { type: typeName = '', format } = array.attributes
    const isString = typeName === 'String'
    const type = isString ? 'int16' : numberType(typeName)
    if (format === 'ascii') {
      const printed = printedValues(this.source, array.text, type, this.wordsIn(array))
      return isString ? stringsIn(printed.blocks() as Iterable<Int16Array>, printed.count) : printed
    }
    const storage = this.storage()
    const { size, chunks } = storedBytes(this.source, this.placeOf(array), storage)
    if (isString) return stringsIn(chunks(), size)
    const count = type === 'bool' ? (declared ?? 8 * size) : size / bytesOfType(type)
    if (type === 'bool' ? Math.ceil(count / 8) !== size : !Number.isInteger(count))
      throw corrupt(`the size of ${shorten(array.attributes.Name ?? 'an array', 80)} does not fit its type`)
    return storedValues(chunks, type, storage.endian, count)
  }

  textOf({ text }: XmlElement): string {
    return text
      .map((range) => this.cursor.text(range))
      .join('')
      .trimEnd()
  }

  private wordsIn({ text }: XmlElement): number {
    return text.reduce((sum, { start, end }) => {
      this.cursor.position = start
      return sum + this.cursor.skipWords(Number.POSITIVE_INFINITY, end)
    }, 0)
  }

  private placeOf({ attributes: { format, offset }, text }: XmlElement): ArrayLocation {
    if (format === 'binary') return { ranges: text, isBase64: true, isInline: true }
    const { appended } = this.outline
    if (format !== 'appended') throw unsupported(`the format "${shorten(format ?? '', 40)}" of an array`)
    if (!appended || text.length > 0) throw corrupt('an appended array has no data at the end of the file')
    const { encoding, end } = appended
    if (encoding !== 'raw' && encoding !== 'base64')
      throw unsupported(`the encoding "${shorten(encoding ?? '', 40)}"`)
    const start = appended.start + countIn(offset, 'the offset of an array')
    return { ranges: [{ start, end }], isBase64: encoding === 'base64', isInline: false }
  }

  private storage(): Storage {
    const {
      byte_order: order = 'LittleEndian',
      header_type: header = 'UInt32',
      compressor,
    } = this.outline.root.attributes
    if (order !== 'LittleEndian' && order !== 'BigEndian')
      throw corrupt('its byte order is neither of the two')
    if (header !== 'UInt32' && header !== 'UInt64')
      throw unsupported(`the header type "${shorten(header, 40)}"`)
    if (compressor && compressor !== 'vtkZLibDataCompressor')
      throw unsupported(`the compressor ${shorten(compressor, 40)}`)
    return {
      endian: order === 'BigEndian' ? 'big' : 'little',
      headerType: header === 'UInt64' ? 'uint64' : 'uint32',
      isCompressed: Boolean(compressor),
    }
  }
}

function numberType(name: string): NumberType {
  if (name === 'Bit') return 'bool'
  if (/^(U?Int(8|16|32|64)|Float(32|64))$/.test(name)) return name.toLowerCase() as NumberType
  throw unsupported(`the type "${shorten(name, 40)}"`)
}

/**
 * Splits bytes into strings, each of which ends with a NUL. A text file prints the bytes as signed or unsigned
 * numbers.
 */
function stringsIn(chunks: Iterable<Uint8Array | Int16Array>, size: number): VtkValues {
  checkLimit(size, MOST_STRING_BYTES, 'bytes in an array of strings')
  const strings = decodeText(Buffer.concat(Array.from(chunks, (chunk) => Uint8Array.from(chunk)))).split('\0')
  if (strings.pop() !== '') throw corrupt('the last string of an array has no end')
  return stringsInMemory(strings)
}
