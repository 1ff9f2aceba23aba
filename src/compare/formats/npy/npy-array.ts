import { counted, grouped } from '../../../base/display.js'
import { decodeText } from '../reading/decode.js'
import { checkLimit } from '../reading/limits.js'
import { type Chunks, memberBytes } from '../reading/streams.js'
import { corrupt, cutShort, unsupported } from '../reading/unreadable.js'
import { countOf, type Variable } from '../reading/variable.js'
import { parseDtype, shapeInHeader } from './dtype.js'
import { parseLiteral } from './python-literal.js'

const MAGIC = '\x93NUMPY'
const LONGEST_HEADER = 1 << 20

/** The bytes of one .npy file, which may lie in an archive. */
interface NpyBytes {
  readonly size: number
  /** Returns the first `length` bytes, or all of them if there are fewer. */
  head(length: number): Promise<Buffer>
  from(offset: number): Chunks
}

/** Returns one variable, or one for each member of a structured type. `path` is empty outside a .npz archive. */
export async function npyVariables(path: string, file: NpyBytes): Promise<Variable[]> {
  const { header, start } = await readHeader(file)
  const [shape, isColumnMajor] = [shapeInHeader(header.get('shape')), header.get('fortran_order')]
  if (typeof isColumnMajor !== 'boolean')
    throw corrupt('its header does not say in which order the values lie')
  const { bytes, members } = parseDtype(header.get('descr'))
  const size = start + bytes * countOf(shape)
  if (file.size < size)
    throw cutShort(`it has ${counted(file.size, 'byte')}, and should have ${grouped(size)}`)
  if (file.size > size) {
    throw unsupported(`${counted(file.size - size, 'byte')} after the array, as from a second numpy.save`)
  }
  return members.map(({ names, scalar: { type, typeName, isExact, fills, decode }, places, ...member }) => {
    if (isColumnMajor && shape.length > 1 && member.shape.length > 0) {
      throw unsupported('an array within records that are in Fortran order')
    }
    const data = (): Chunks =>
      places.reduce(
        (chunks, { recordBytes, offset, length }) => memberBytes(chunks, recordBytes, offset, length),
        file.from(start),
      )
    return {
      path: [...(path ? [path] : []), ...names].join('/') || 'array',
      shape: [...shape, ...member.shape],
      ...{ type, typeName, isExact, fills, isColumnMajor: isColumnMajor && shape.length > 1 },
      blocks: () => decode(data()),
    }
  })
}

async function readHeader(
  file: NpyBytes,
): Promise<{ header: Map<string, ReturnType<typeof parseLiteral>>; start: number }> {
  const lead = await file.head(12)
  if (!MAGIC.startsWith(lead.toString('latin1', 0, 6))) throw corrupt('it does not start as a .npy file does')
  if (lead.length < 12) throw cutShort('it ends within its header')
  const version = lead.readUInt8(6)
  if (version < 1 || version > 3) throw unsupported(`version ${version} of the .npy format`)
  const [from, length] = version === 1 ? [10, lead.readUInt16LE(8)] : [12, lead.readUInt32LE(8)]
  checkLimit(length, LONGEST_HEADER, 'bytes in its header')
  const bytes = (await file.head(from + length)).subarray(from)
  if (bytes.length < length) throw cutShort('it ends within its header')
  const header = parseLiteral(version === 3 ? decodeText(bytes) : bytes.toString('latin1'))
  if (!(header instanceof Map)) throw corrupt('its header is no dictionary')
  return { header, start: from + length }
}
