import { shorten } from '../../../base/display.js'
import type { NumberArray } from '../../tolerance/arrays.js'
import type { ByteSource } from '../reading/byte-source.js'
import { bytesOfType, decodeNumbers } from '../reading/decode.js'
import { checkLimit } from '../reading/limits.js'
import { corrupt } from '../reading/unreadable.js'
import type { NumberType } from '../reading/variable.js'
import { isWhitespace, LONGEST_TEXT, type VtkRange } from './cursor.js'

const [PLUS, MINUS, POINT, ZERO, LETTER_E] = [0x2b, 0x2d, 0x2e, 0x30, 0x65]
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))

/** Parses the numbers in a range, which must start and end between words. Floats are returned as doubles. */
export function* printedBlocks(
  source: ByteSource,
  { start, end }: VtkRange,
  type: NumberType,
): Generator<NumberArray, void> {
  let unfinished = Buffer.alloc(0)
  for (const chunk of source.chunks(start, end - start)) {
    const text = Buffer.concat([unfinished, chunk])
    const whole = text.findLastIndex(isWhitespace) + 1
    unfinished = text.subarray(whole)
    checkLimit(unfinished.length, LONGEST_TEXT, 'bytes in one number')
    yield numbersIn(text.subarray(0, whole), type)
  }
  yield numbersIn(Buffer.concat([unfinished, Buffer.from(' ')]), type)
}

export function floatOf(word: string): number {
  const value = Number(word)
  if (Number.isFinite(value) && word.trim() !== '') return value
  if (/^[-+]?nan(\(\w*\))?$/i.test(word)) return Number.NaN
  if (/^[-+]?inf(inity)?$/i.test(word)) return (word.startsWith('-') ? -1 : 1) * Number.POSITIVE_INFINITY
  const fromFortran = Number(word.replace(/(?<=[\d.])(?:d|(?=[-+]\d{3}$))/i, 'e'))
  if (Number.isFinite(fromFortran) && /\d/.test(word)) return fromFortran
  throw corrupt(`"${shorten(word, 40)}" stands where a number should`)
}

/** `text` must end in a blank. */
function numbersIn(text: Buffer, type: NumberType): NumberArray {
  const doubles = doublesIn(text)
  if (type.startsWith('float')) return doubles
  const integers = decodeNumbers(Buffer.alloc(doubles.length * bytesOfType(type)), type, 'little')
  const isWide = type.endsWith('64')
  let words: string[] | undefined
  for (let at = 0; at < doubles.length; at++) {
    let value: number | bigint = doubles[at] as number
    if (isWide && Number.isSafeInteger(value)) value = BigInt(value)
    else if (isWide) {
      words ??= text.toString('latin1').match(/[^ \t-\r]+/g) ?? []
      if (!/^[-+]?\d{1,20}$/.test(words[at] as string))
        throw corrupt(`${value} is no value of the type ${type}`)
      value = BigInt(words[at] as string)
    }
    integers[at] = value
    if (integers[at] !== value) throw corrupt(`${value} is no value of the type ${type}`)
  }
  return integers
}

/**
 * Parses most numbers without making a string of them. If the digits and the power of ten are both exact
 * doubles, one multiplication or division gives the correctly rounded value.
 */
function doublesIn(text: Buffer): Float64Array {
  const values = new Float64Array(text.length >> 1)
  let count = 0
  let whole: string | undefined
  for (let at = 0; at < text.length; at++) {
    const [start, first] = [at, text[at] as number]
    if (isWhitespace(first)) continue
    if (first === MINUS || first === PLUS) at++
    let [digits, power, seen, point] = [0, 0, 0, -1]
    for (; ; at++) {
      const byte = text[at] as number
      if (byte >= ZERO && byte <= ZERO + 9) {
        digits = 10 * digits + (byte - ZERO)
        seen++
      } else if (byte === POINT && point < 0) point = seen
      else break
    }
    // The fast path takes only an exponent with a sign and two digits, as C and Fortran print it.
    if (((text[at] as number) | 0x20) === LETTER_E && (text[at + 1] === MINUS || text[at + 1] === PLUS)) {
      const [tens, ones] = [(text[at + 2] as number) - ZERO, (text[at + 3] as number) - ZERO]
      if (tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9) {
        power = (text[at + 1] === MINUS ? -1 : 1) * (10 * tens + ones)
        at += 4
      }
    }
    if (point >= 0) power -= seen - point
    if (seen > 0 && digits < 2 ** 53 && Math.abs(power) < POWERS.length && isWhitespace(text[at] as number)) {
      const size = power < 0 ? digits / (POWERS[-power] as number) : digits * (POWERS[power] as number)
      values[count++] = first === MINUS ? -size : size
      continue
    }
    while (!isWhitespace(text[at] as number)) at++
    whole ??= text.toString('latin1')
    values[count++] = floatOf(whole.slice(start, at))
  }
  return values.subarray(0, count)
}
