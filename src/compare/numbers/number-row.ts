import { viewOf } from './characters.js'

/** The number is written with no digit after a point and no exponent. */
export const INTEGER = 1
/** The number may be part of a larger one, like the 1 of 1,234 or the 3 of 10^3, so no tolerance applies. */
export const FRAGMENT = 2
/** The number is NaN or an infinity, written as a word. */
export const NON_FINITE = 4
/** The number is too large or too small for arithmetic in doubles. */
export const EXTREME = 8
/** The value has the opposite sign to the one that is written. */
export const NEGATED = 16

/** For one column, the peak of the larger numbers that its values may be pieces of, by notation. */
export type LargerPeaks = Map<object, number>

/** `details` holds four integers for each number: its start, its end, its scale and its flags. */
const STRIDE = 4
const NO_BYTES = Buffer.alloc(0)
const NO_VIEW = viewOf(NO_BYTES)

/** The numbers found in one line. One row is reused for line after line, so that scanning allocates nothing. */
export class NumberRow {
  bytes: Buffer = NO_BYTES
  view: DataView = NO_VIEW
  start: number = 0
  end: number = 0
  count: number = 0
  /** Whether the line holds nothing but numbers and blanks. */
  isOnlyNumbers: boolean = true
  /**
   * What kind of characters touch the numbers, which says whether any may be a piece of a larger number. It
   * is `none` where the format itself marks where each number ends, as JSON does.
   */
  neighbours: 'none' | 'separators' | 'any' = 'none'
  /** Whether a break between two cells may be a decimal comma. */
  breaksAreCommas: boolean = false
  largerPeaks: readonly (LargerPeaks | undefined)[] | undefined
  /** The cache that larger-numbers.ts keeps for this line. */
  largerNumbers: unknown
  private values: Float64Array = new Float64Array(4)
  private details: Int32Array = new Int32Array(4 * STRIDE)

  reset(bytes: Buffer, start: number, end: number): void {
    if (bytes !== this.bytes) this.view = viewOf(bytes)
    this.bytes = bytes
    this.start = start
    this.end = end
    this.count = 0
    this.isOnlyNumbers = true
    this.neighbours = 'none'
    this.breaksAreCommas = false
    this.largerPeaks = undefined
    this.largerNumbers = undefined
  }

  push(from: number, to: number, value: number, scale: number, flags: number): void {
    const index = this.count++
    if (index === this.values.length) this.grow()
    const { details: marks } = this
    this.values[index] = value
    marks[index * STRIDE] = from
    marks[index * STRIDE + 1] = to
    marks[index * STRIDE + 2] = scale
    marks[index * STRIDE + 3] = flags
  }

  /** Removes the last number, so that its characters are compared as text. */
  pop(): void {
    this.count--
    this.isOnlyNumbers = false
  }

  /** The number as a double, within a few units in the last place of the written value. */
  value(index: number): number {
    return this.values[index] as number
  }

  from(index: number): number {
    return this.details[index * STRIDE] as number
  }

  to(index: number): number {
    return this.details[index * STRIDE + 1] as number
  }

  /** The power of ten of the last printed digit. */
  scale(index: number): number {
    return this.details[index * STRIDE + 2] as number
  }

  flags(index: number): number {
    return this.details[index * STRIDE + 3] as number
  }

  addFlag(index: number, flag: number): void {
    this.details[index * STRIDE + 3] = this.flags(index) | flag
  }

  /** Reverses a number's sign for every later verdict and distance. A second call restores it. */
  negate(index: number): void {
    this.values[index] = -this.value(index)
    this.details[index * STRIDE + 3] = this.flags(index) ^ NEGATED
  }

  written(index: number): string {
    return this.bytes.toString('latin1', this.from(index), this.to(index))
  }

  /** Gap `index` is the text before that number. Gap `count` is the text after the last. */
  gapStart(index: number): number {
    return index === 0 ? this.start : this.to(index - 1)
  }

  gapEnd(index: number): number {
    return index === this.count ? this.end : this.from(index)
  }

  gap(index: number): string {
    return this.bytes.toString('latin1', this.gapStart(index), this.gapEnd(index))
  }

  private grow(): void {
    const { values, details: marks } = this
    this.values = new Float64Array(values.length * 2)
    this.values.set(values)
    this.details = new Int32Array(marks.length * 2)
    this.details.set(marks)
  }
}
