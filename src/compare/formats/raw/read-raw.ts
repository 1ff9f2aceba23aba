import { counted, grouped } from '../../../base/display.js'
import type { RawLayout, RawType } from '../../rules/rules.js'
import type { ByteSource } from '../reading/byte-source.js'
import { bytesOfType, type Endian, numberBlocks, stringBlocks } from '../reading/decode.js'
import type { Reader } from '../reading/reader.js'
import { corrupt, cutShort } from '../reading/unreadable.js'
import { countOf, unreadableVariable, type Variable } from '../reading/variable.js'
import { fortranRecords, type Piece } from './fortran-records.js'

/** Reads values with no header, or Fortran's records, as the rule `raw` describes them. */
export const readRaw: Reader = (source, { raw = {} }) => {
  const { skip = 0, endian = 'little' } = raw
  source.require(0, skip)
  const bookkeeping = skip > 0 ? [`the first ${counted(skip, 'byte')}`] : []
  if (!raw.fortran) {
    const whole = [{ offset: skip, length: source.size - skip }]
    return {
      variables: [shaped(variableOf(source, 'array', whole, typeAt(raw, 0), endian), raw)],
      bookkeeping,
    }
  }
  const { records, endian: ofMarkers } = fortranRecords(source, skip)
  const variables = records.map((pieces, at) =>
    shaped(variableOf(source, `record${at + 1}`, pieces, typeAt(raw, at), ofMarkers), raw),
  )
  return { variables, bookkeeping }
}

function typeAt({ type = 'float64' }: RawLayout, record: number): RawType {
  return typeof type === 'string' ? type : (type[Math.min(record, type.length - 1)] as RawType)
}

function variableOf(
  source: ByteSource,
  path: string,
  pieces: readonly Piece[],
  type: RawType,
  endian: Endian,
): Variable {
  const bytes = pieces.reduce((sum, { length }) => sum + length, 0)
  function* chunks(): Generator<Buffer, void> {
    for (const { offset, length } of pieces) yield* source.chunks(offset, length)
  }
  if (type === 'string') {
    return { path, shape: [], type, blocks: () => (bytes > 0 ? stringBlocks(chunks(), bytes) : [['']]) }
  }
  const count = bytes / bytesOfType(type)
  if (Number.isInteger(count))
    return { path, shape: [count], type, blocks: () => numberBlocks(chunks(), type, endian) }
  const fault = (path === 'array' ? cutShort : corrupt)(
    `its ${grouped(bytes)} bytes are no whole number of ${type} values; check "type" in "raw"`,
  )
  return unreadableVariable(path, [], fault)
}

/** Applies `shape`. Values that fill it several times get one more axis, and values that do not fit it stay flat. */
function shaped(variable: Variable, { shape, fortran }: RawLayout): Variable {
  const times = shape ? (variable.shape[0] ?? 0) / countOf(shape) : 0
  if (!shape || times < 1 || !Number.isInteger(times)) return variable
  const repeats = times > 1 ? [times] : []
  return fortran
    ? { ...variable, shape: [...shape, ...repeats], isColumnMajor: true }
    : { ...variable, shape: [...repeats, ...shape] }
}
