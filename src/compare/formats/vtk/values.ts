import { shorten } from '../../../base/display.js'
import type { NumberArray } from '../../tolerance/arrays.js'
import type { ByteSource } from '../arrays/reading/byte-source.js'
import { decodeNumbers, type Endian, numberBlocks } from '../arrays/reading/decode.js'
import { checkLimit } from '../arrays/reading/limits.js'
import type { Chunks } from '../arrays/reading/streams.js'
import { corrupt } from '../arrays/reading/unreadable.js'
import type { Block, NumberType, Stream, ValueType } from '../arrays/reading/variable.js'
import { isBlank, LONGEST_TEXT, type Range } from './cursor.js'

/** A flat list of values. Printed floats come as doubles whatever their type, so that no digit is lost. */
export interface Values {
  readonly type: ValueType
  readonly count: number
  readonly blocks: () => Stream<Block>
}

/** The words of a range that starts and ends between words. */
function* wordBlocks(source: ByteSource, { start, end }: Range): Generator<string[], void> {
  let unfinished = ''
  for (const chunk of source.chunks(start, end - start)) {
    const whole = chunk.findLastIndex(isBlank) + 1
    if (whole > 0) yield (unfinished + chunk.toString('latin1', 0, whole)).match(/[^ \t-\r]+/g) ?? []
    unfinished = (whole > 0 ? '' : unfinished) + chunk.toString('latin1', whole)
    checkLimit(unfinished.length, LONGEST_TEXT, 'bytes in one number')
  }
  if (unfinished) yield [unfinished]
}

export function floatOf(word: string): number {
  const value = Number(word)
  if (Number.isFinite(value) && word !== '\xa0' && word !== '') return value
  if (/^[-+]?nan(\(\w*\))?$/i.test(word)) return Number.NaN
  if (/^[-+]?inf(inity)?$/i.test(word)) return (word.startsWith('-') ? -1 : 1) * Number.POSITIVE_INFINITY
  const fromFortran = Number(word.replace(/(?<=[\d.])(?:d|(?=[-+]\d{3}$))/i, 'e'))
  if (Number.isFinite(fromFortran) && /\d/.test(word)) return fromFortran
  throw corrupt(`"${shorten(word, 40)}" stands where a number should`)
}

function printedNumbers(words: readonly string[], type: NumberType): NumberArray {
  const width = type === 'bool' ? 1 : Number(type.replace(/\D+/, '')) / 8
  const values = type.startsWith('float')
    ? new Float64Array(words.length)
    : decodeNumbers(Buffer.alloc(words.length * width), type, 'little')
  const isWide = values instanceof BigInt64Array || values instanceof BigUint64Array
  for (let at = 0; at < words.length; at++) {
    const word = words[at] as string
    const value = isWide ? wideIntegerOf(word) : floatOf(word)
    values[at] = value
    if (values[at] !== value && !(values instanceof Float64Array))
      throw corrupt(`"${shorten(word, 40)}" is no value of the type ${type}`)
  }
  return values
}

function wideIntegerOf(word: string): bigint {
  if (/^[-+]?\d{1,20}$/.test(word)) return BigInt(word)
  const value = floatOf(word)
  if (Number.isSafeInteger(value)) return BigInt(value)
  throw corrupt(`"${shorten(word, 40)}" stands where a whole number should`)
}

/** `count` is the number of words in the ranges. */
export function printedValues(
  source: ByteSource,
  ranges: readonly Range[],
  type: NumberType,
  count: number,
): Values {
  return {
    type,
    count,
    *blocks(): Generator<Block, void> {
      for (const range of ranges)
        for (const words of wordBlocks(source, range)) yield printedNumbers(words, type)
    },
  }
}

/** Booleans are stored as bits, the highest of a byte first. */
export function storedValues(chunks: () => Chunks, type: NumberType, endian: Endian, count: number): Values {
  async function* bits(): AsyncGenerator<Block, void> {
    let left = count
    for await (const chunk of chunks()) {
      const length = Math.min(left, 8 * chunk.length)
      left -= length
      yield Uint8Array.from({ length }, (_, at) => ((chunk[at >> 3] as number) >> (7 - (at & 7))) & 1)
    }
  }
  return { type, count, blocks: type === 'bool' ? bits : () => numberBlocks(chunks(), type, endian) }
}

export function heldStrings(strings: readonly string[]): Values {
  return { type: 'string', count: strings.length, blocks: () => [strings] }
}

/** A count that a header declares. */
export function countIn(text: string | undefined, what: string): number {
  if (/^\s*\+?\d+\s*$/.test(text ?? '')) return Number(text)
  throw corrupt(`${what} is ${text ? `"${shorten(text, 40)}", which is no count` : 'missing'}`)
}

export function checkCount(values: Values, count: number, name: string): void {
  if (values.count !== count)
    throw corrupt(`the count of values in ${shorten(name, 80)} is ${values.count}, and should be ${count}`)
}
