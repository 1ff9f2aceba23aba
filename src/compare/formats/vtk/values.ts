import { shorten } from '../../../base/display.js'
import type { ByteSource } from '../reading/byte-source.js'
import { type Endian, numberBlocks } from '../reading/decode.js'
import type { Chunks } from '../reading/streams.js'
import { corrupt } from '../reading/unreadable.js'
import type { NumberType, Stream, ValueBlock, ValueType } from '../reading/variable.js'
import type { VtkRange } from './cursor.js'
import { printedBlocks } from './printed-numbers.js'

/** A flat list of values. Printed floats come as doubles whatever their type, so that no digit is lost. */
export interface VtkValues {
  readonly type: ValueType
  readonly count: number
  readonly blocks: () => Stream<ValueBlock>
  /** Only for printed values: the same values as doubles, whatever type the file declares. */
  readonly doubles?: () => Stream<ValueBlock>
}

/** `count` is the number of words in the ranges. */
export function printedValues(
  source: ByteSource,
  ranges: readonly VtkRange[],
  type: NumberType,
  count: number,
): VtkValues {
  function* blocksOf(readAs: NumberType): Generator<ValueBlock, void> {
    for (const range of ranges) yield* printedBlocks(source, range, readAs)
  }
  return { type, count, blocks: () => blocksOf(type), doubles: () => blocksOf('float64') }
}

/** Decodes binary values. Booleans are stored as bits, starting with the highest bit of each byte. */
export function storedValues(
  chunks: () => Chunks,
  type: NumberType,
  endian: Endian,
  count: number,
): VtkValues {
  async function* bits(): AsyncGenerator<ValueBlock, void> {
    let left = count
    for await (const chunk of chunks()) {
      const length = Math.min(left, 8 * chunk.length)
      left -= length
      yield Uint8Array.from({ length }, (_, at) => ((chunk[at >> 3] as number) >> (7 - (at & 7))) & 1)
    }
  }
  return { type, count, blocks: type === 'bool' ? bits : () => numberBlocks(chunks(), type, endian) }
}

export function stringsInMemory(strings: readonly string[]): VtkValues {
  return { type: 'string', count: strings.length, blocks: () => [strings] }
}

/** Parses a count that a header declares. `what` names the count in the error. */
export function countIn(text: string | undefined, what: string): number {
  if (/^\s*\+?\d+\s*$/.test(text ?? '')) return Number(text)
  throw corrupt(`${what} is ${text ? `"${shorten(text, 40)}", which is no count` : 'missing'}`)
}

export function checkValueCount(values: VtkValues, count: number, name: string): void {
  if (values.count !== count)
    throw corrupt(`the count of values in ${shorten(name, 80)} is ${values.count}, and should be ${count}`)
}
