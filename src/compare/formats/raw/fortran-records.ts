import { grouped } from '../../../base/display.js'
import type { ByteSource } from '../reading/byte-source.js'
import type { Endian } from '../reading/decode.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, cutShort, Unreadable } from '../reading/unreadable.js'

export interface Piece {
  readonly offset: number
  readonly length: number
}

/** A record is one piece, unless it is so long that the compiler has split it. */
type FortranRecord = readonly Piece[]

interface Markers {
  readonly bytes: 4 | 8
  readonly endian: Endian
}

const KNOWN_MARKERS: readonly Markers[] = [
  { bytes: 4, endian: 'little' },
  { bytes: 4, endian: 'big' },
  { bytes: 8, endian: 'little' },
  { bytes: 8, endian: 'big' },
]

/** Finds the records of a sequential unformatted file. Each lies between two markers that give its length. */
export function fortranRecords(
  source: ByteSource,
  start: number,
): { records: FortranRecord[]; endian: Endian } {
  let furthest: { records: number; fault: Unreadable } | undefined
  for (const markers of KNOWN_MARKERS) {
    const records: FortranRecord[] = []
    try {
      readRecords(source, start, markers, records)
      return { records, endian: markers.endian }
    } catch (fault) {
      if (!(fault instanceof Unreadable)) throw fault
      if (records.length > (furthest?.records ?? 0)) furthest = { records: records.length, fault }
    }
  }
  throw furthest?.fault ?? corrupt('it does not start with a whole record of a sequential Fortran file')
}

function readRecords(source: ByteSource, start: number, markers: Markers, records: FortranRecord[]): void {
  let [pieces, count]: [Piece[], number] = [[], 0]
  for (let position = start; position < source.size || pieces.length > 0; ) {
    checkLimit(++count, READ_LIMITS.variables, 'records')
    const name = `record ${grouped(records.length + 1)}`
    const markerAt = (offset: number): number => {
      if (offset + markers.bytes > source.size) throw cutShort(`it ends within ${name}`)
      const bytes = source.bytes(offset, markers.bytes)
      if (markers.endian === 'big') bytes.reverse()
      return markers.bytes === 4 ? bytes.readInt32LE() : Number(bytes.readBigInt64LE())
    }
    // A negative leading marker means that another piece of the same record follows.
    const leading = markerAt(position)
    const piece = { offset: position + markers.bytes, length: Math.abs(leading) }
    if (Math.abs(markerAt(piece.offset + piece.length)) !== piece.length) {
      throw corrupt(`the two markers of ${name} disagree`)
    }
    pieces.push(piece)
    position = piece.offset + piece.length + markers.bytes
    if (leading < 0) continue
    records.push(pieces)
    pieces = []
  }
}
