import { bytesOfType } from '../reading/decode.js'
import type { Chunks } from '../reading/streams.js'
import { corrupt } from '../reading/unreadable.js'
import type { NumberType } from '../reading/variable.js'
import type { Descriptors } from './heap.js'
import { columnBytes, type FitsColumn, type FitsTable, fitsColumnsOf } from './table.js'

const TYPES: Readonly<Record<string, NumberType>> = {
  ...{ L: 'bool', B: 'uint8', I: 'int16', J: 'int32', K: 'int64' },
  ...{ E: 'float32', D: 'float64', C: 'complex64', M: 'complex128' },
}

export interface BinaryColumn extends FitsColumn {
  /** The type letter from TFORM. It is "A" for characters and "X" for bits, which have no `type`. */
  readonly code: string
  readonly type: NumberType | undefined
  readonly repeat: number
  readonly cells: () => Chunks
  /** Set for a column of variable-length arrays, which lie in the heap after the rows. */
  readonly descriptors: Descriptors | undefined
}

export function binaryColumnsOf(table: FitsTable): BinaryColumn[] {
  const heapStart = table.header.count('THEAP', table.rows * table.rowBytes)
  let offset = 0
  return fitsColumnsOf(table).map((column) => {
    // A format looks like "3E", or like "1PE(20)" for arrays in the heap.
    const [, digits, pointer, code] = /^(\d*)([PQ]?)([ABCDEIJKLMX])/.exec(column.format) ?? []
    const repeat = Number(digits || 1)
    if (!code || (pointer && repeat > 1))
      throw corrupt(`${column.path} has the unknown format "${column.format}"`)
    const [type, numberType] = [TYPES[code], pointer === 'P' ? 'uint32' : 'uint64'] as const
    const itemBytes = type ? bytesOfType(type) : code === 'X' ? 1 / 8 : 1
    const width = Math.ceil(repeat * (pointer ? 2 * bytesOfType(numberType) : itemBytes))
    const cells = columnBytes(table, offset, width)
    offset += width
    const descriptors = pointer && repeat > 0 ? { table, heapStart, cells, numberType, itemBytes } : undefined
    return { ...column, code, type, repeat, cells, descriptors }
  })
}
