import { numberBlocks, stringBlocks } from '../reading/decode.js'
import { type Chunks, wholeItems } from '../reading/streams.js'
import { corrupt, unsupported } from '../reading/unreadable.js'
import { countOf, type NumberType, unreadableVariable, type Variable } from '../reading/variable.js'
import { type BinaryColumn, binaryColumnsOf } from './binary-columns.js'
import { type Descriptors, heapCells, heapTexts, lengthsOf } from './heap.js'
import { ofColumn, withPhysicalValues } from './scaling.js'
import { cellText, type FitsTable, withColumnAttributes } from './table.js'

/** A logical cell holds T, F, or NUL for no value. This fill value stands for the NUL. */
const NO_LOGICAL = 255
const LOGICALS: Readonly<Record<number, number>> = { 84: 1, 70: 0, 0: NO_LOGICAL }

export async function binaryTable(table: FitsTable): Promise<Variable[]> {
  const columns: Variable[][] = []
  for (const column of binaryColumnsOf(table)) {
    columns.push(
      column.descriptors ? await heapColumn(column, column.descriptors) : [fixedColumn(table, column)],
    )
  }
  return withColumnAttributes(table, columns)
}

function fixedColumn(table: FitsTable, column: BinaryColumn): Variable {
  const { path, code, type, repeat, cells } = column
  const axes = cellAxes(table, column)
  const shape = [table.rows, ...axes]
  if (repeat === 0) return { path, shape, type: type ?? 'string', blocks: () => [] }
  if (code === 'X') return { path, shape, type: 'bool', blocks: () => bits(cells(), repeat) }
  if (code !== 'A') return numberColumn(table, column, shape, cells)
  const blocks: Variable['blocks'] = () => stringBlocks(cells(), axes.at(-1) ?? 1, cellText)
  return { path, shape: [table.rows, ...axes.slice(0, -1)], type: 'string', blocks }
}

/** Returns the shape of a cell from TDIM. A TDIM that does not fit stays an attribute, and the cell is read as flat. */
function cellAxes({ header }: FitsTable, { number, repeat }: BinaryColumn): number[] {
  const declared = /^ *\(([\d, ]+)\)$/.exec(String(header.peek(`TDIM${number}`)))?.[1]
  const axes = declared?.split(',').map(Number).reverse()
  if (!axes || countOf(axes) !== repeat) return repeat === 1 ? [] : [repeat]
  header.take(`TDIM${number}`)
  return axes
}

async function heapColumn(column: BinaryColumn, descriptors: Descriptors): Promise<Variable[]> {
  const [{ path, code }, { table }] = [column, descriptors]
  const shape = [table.rows]
  if (code === 'X') return [unreadableVariable(path, shape, unsupported('arrays of bits in the heap'))]
  if (code === 'A') return [{ path, shape, type: 'string', blocks: () => heapTexts(descriptors) }]
  let total = 0
  for await (const lengths of lengthsOf(descriptors)) for (const length of lengths) total += length
  return [
    numberColumn(table, column, [total], () => heapCells(descriptors)),
    { path: `${path}/lengths`, shape, type: 'uint32', isExact: true, blocks: () => lengthsOf(descriptors) },
  ]
}

function numberColumn(
  { header }: FitsTable,
  column: BinaryColumn,
  shape: number[],
  cells: () => Chunks,
): Variable {
  const [{ path, number }, type] = [column, column.type as NumberType]
  if (type === 'bool')
    return { path, shape, type, fills: [NO_LOGICAL], isExact: true, blocks: () => logicals(cells()) }
  return withPhysicalValues(
    { path, shape, type, blocks: () => numberBlocks(cells(), type, 'big') },
    header,
    ofColumn(number),
  )
}

async function* logicals(cells: Chunks): AsyncGenerator<Uint8Array, void> {
  for await (const bytes of cells) {
    yield Uint8Array.from(bytes, (byte) => {
      const value = LOGICALS[byte]
      if (value === undefined) throw corrupt('a logical value is neither T nor F')
      return value
    })
  }
}

async function* bits(cells: Chunks, count: number): AsyncGenerator<Uint8Array, void> {
  const width = Math.ceil(count / 8)
  for await (const bytes of wholeItems(cells, width)) {
    yield new Uint8Array((bytes.length / width) * count).map((_, at) => {
      const [row, bit] = [Math.floor(at / count), at % count]
      return ((bytes[row * width + (bit >> 3)] as number) >> (7 - (bit & 7))) & 1
    })
  }
}
