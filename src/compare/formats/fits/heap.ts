import { CHUNK_BYTES } from '../reading/byte-source.js'
import { bytesOfType, decodeNumbers } from '../reading/decode.js'
import { checkLimit } from '../reading/limits.js'
import { type Chunks, wholeItems } from '../reading/streams.js'
import { corrupt } from '../reading/unreadable.js'
import { cellText, type FitsTable } from './table.js'

/** A column in which each cell is two numbers: the length of an array, and its place in the heap. */
export interface Descriptors {
  readonly table: FitsTable
  /** The offset of the heap from the start of the table's data. */
  readonly heapStart: number
  readonly numberType: 'uint32' | 'uint64'
  readonly itemBytes: number
  readonly cells: () => Chunks
}

interface HeapArray {
  /** The offset of the array in the file. */
  readonly start: number
  readonly length: number
}

async function* arraysOf(descriptors: Descriptors): AsyncGenerator<HeapArray[], void> {
  const { table, heapStart, numberType, itemBytes, cells } = descriptors
  for await (const bytes of wholeItems(cells(), 2 * bytesOfType(numberType))) {
    const numbers = decodeNumbers(bytes, numberType, 'big')
    yield Array.from({ length: numbers.length / 2 }, (_, row) => {
      const [length, offset] = [Number(numbers[2 * row]), heapStart + Number(numbers[2 * row + 1])]
      if (length === 0) return { start: 0, length }
      if (offset + length * itemBytes > table.size)
        throw corrupt(`an array of ${table.name} lies outside its heap`)
      checkLimit(length, 2 ** 32 - 1, 'values in a cell')
      return { start: table.start + offset, length }
    })
  }
}

export async function* lengthsOf(descriptors: Descriptors): AsyncGenerator<Uint32Array, void> {
  for await (const arrays of arraysOf(descriptors)) yield Uint32Array.from(arrays, ({ length }) => length)
}

/** Yields the bytes of all the arrays of a column, in the order of the rows. */
export async function* heapCells(descriptors: Descriptors): AsyncGenerator<Buffer, void> {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES)
  let filled = 0
  for await (const arrays of arraysOf(descriptors)) {
    for (const { start, length } of arrays) {
      for (let [at, end] = [start, start + length * descriptors.itemBytes]; at < end; ) {
        const { length: read } = descriptors.table.source.fill(buffer.subarray(filled, filled + end - at), at)
        at += read
        filled = (filled + read) % CHUNK_BYTES
        if (filled === 0) yield buffer
      }
    }
  }
  if (filled > 0) yield buffer.subarray(0, filled)
}

export async function* heapTexts(descriptors: Descriptors): AsyncGenerator<string[], void> {
  for await (const arrays of arraysOf(descriptors)) {
    for (const { start, length } of arrays) yield [cellText(descriptors.table.source.bytes(start, length))]
  }
}
