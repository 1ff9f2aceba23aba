import { shorten } from '../../../base/display.js'
import type { Difference } from '../../comparison.js'
import type { ScopedBound } from '../../rules/scoped-bound.js'
import { errorsOf } from '../../statistics/printed-pair.js'
import type { ValuePair } from '../../statistics/value-pair.js'
import type { NumberArray } from '../../tolerance/arrays.js'
import {
  type BinaryType,
  binaryDistance,
  binaryToleranceUsed,
  complexToleranceUsed,
  magnitudeOf,
} from '../../tolerance/binary.js'
import { allowedErrorOf, type Bound } from '../../tolerance/bound.js'
import type { Variable } from '../reading/variable.js'
import { complexText, LONGEST_NAME, numberText, subscriptOf } from './variable-text.js'

/** A variable of the oracle and the same variable in the output. Both have the same shape, type and order of values. */
export interface VariablePair {
  readonly name: string
  readonly expected: Variable
  readonly actual: Variable
}

const NO_VALUES = new Float64Array()
const NO_FILLS: readonly (number | bigint)[] = []

export function partTypeOf({ type }: Variable): BinaryType {
  if (type === 'float16') return type
  if (type === 'float32' || type === 'complex64') return 'float32'
  return type === 'float64' || type === 'complex128' ? 'float64' : 'integer'
}

/**
 * An expected and an actual number that were stored in binary. The verdict uses the stored values, so it is
 * exact for 64-bit integers. The statistics see the magnitude of a complex number, and NaN for a fill value.
 */
export class StoredPair implements ValuePair {
  expected: number = 0
  actual: number = 0
  toleranceUsed: number = 0
  position: number = 0
  /** Whether exactly one of the two numbers is a fill value. */
  changesFill: boolean = false
  private hasFill: boolean = false
  /**
   * Whether one of the oracle's fill values has become a different one of its fill values, which has another
   * meaning.
   */
  private swapsFill: boolean = false
  private oracle: NumberArray = NO_VALUES
  private output: NumberArray = NO_VALUES
  private start: number = 0
  private at: number = 0
  /** The error once it has been computed, and -1 before that. */
  private knownError: number = -1
  private readonly type: BinaryType
  private readonly isComplex: boolean
  /** Whether the error is just the difference of `expected` and `actual`. */
  private readonly isPlainFloat: boolean
  private readonly mayHaveFills: boolean

  constructor(
    readonly variables: VariablePair,
    readonly bound: ScopedBound,
    readonly peak: number,
  ) {
    this.type = partTypeOf(variables.expected)
    this.isComplex = variables.expected.type.startsWith('complex')
    this.isPlainFloat = this.type !== 'integer' && !this.isComplex && bound.period === 0
    this.mayHaveFills =
      !this.isComplex && Boolean(variables.expected.fills?.length || variables.actual.fills?.length)
  }

  /** Points the pair at two blocks that follow `start` earlier values, and returns how many values each holds. */
  useBlocks(expected: NumberArray, actual: NumberArray, start: number): number {
    this.oracle = expected
    this.output = actual
    this.start = start
    return expected.length / (this.isComplex ? 2 : 1)
  }

  /** Frees the blocks, because a pair stays in memory for each variable that fails. */
  releaseBlocks(): void {
    this.useBlocks(NO_VALUES, NO_VALUES, 0)
  }

  load(index: number): this {
    this.position = this.start + index
    this.knownError = -1
    this.at = this.isComplex ? 2 * index : index
    if (this.isComplex) this.loadMagnitudes()
    else {
      this.expected = Number(this.oracle[index])
      this.actual = Number(this.outputAt(index))
      if (this.mayHaveFills) this.loadFills()
    }
    this.toleranceUsed = this.toleranceUsedUnder(this.bound, this.peak)
    return this
  }

  toleranceUsedUnder(bound: Bound, peak: number = 0): number {
    const { oracle, at, type } = this
    if (this.hasFill) return this.changesFill || this.swapsFill ? Number.POSITIVE_INFINITY : 0
    if (!this.isComplex)
      return binaryToleranceUsed(oracle[at] as number, this.outputAt(at), type, bound, peak)
    const [real, imaginary] = [this.outputAt(at) as number, this.outputAt(at + 1) as number]
    return complexToleranceUsed(
      oracle[at] as number,
      oracle[at + 1] as number,
      real,
      imaginary,
      type,
      bound,
      peak,
    )
  }

  error(): number {
    if (this.knownError < 0) this.knownError = this.measureError()
    return this.knownError
  }

  private measureError(): number {
    const { oracle, at } = this
    if (!Number.isFinite(this.expected) || !Number.isFinite(this.actual)) return Number.POSITIVE_INFINITY
    if (this.isPlainFloat) return Math.abs(this.actual - this.expected)
    if (!this.isComplex) return binaryDistance(oracle[at] as number, this.outputAt(at), this.bound.period)
    return Math.hypot(
      binaryDistance(oracle[at] as number, this.outputAt(at)),
      binaryDistance(oracle[at + 1] as number, this.outputAt(at + 1)),
    )
  }

  allowed(): number {
    return allowedStoredError(this.expected, this.type, this.bound, this.peak)
  }

  mustBeEqual(): boolean {
    const areFinite = Number.isFinite(this.expected) && Number.isFinite(this.actual)
    return !areFinite || (this.bound.exactIntegers && this.areIntegers())
  }

  areIntegers(): boolean {
    return this.type === 'integer'
  }

  lastDigit(): number {
    return 0
  }

  isCheapToCompare(): boolean {
    return true
  }

  locate(): () => Difference {
    const { variables, position, oracle, output, at, isComplex } = this
    const [error, size] = [this.toleranceUsed > 1 ? this.error() : 0, Math.abs(this.expected)]
    const [expected, actual] = [oracle[at] as number, output[at] as number]
    const expectedImaginary = isComplex ? (oracle[at + 1] as number) : undefined
    const actualImaginary = isComplex ? (output[at + 1] as number) : undefined
    return () => ({
      variable: shorten(variables.name, LONGEST_NAME) + subscriptOf(variables.expected, position),
      unit: Number.isFinite(error) ? shownUnit(variables.expected) : undefined,
      expected: valueText(variables.expected, expected, expectedImaginary),
      actual: valueText(variables.actual, actual, actualImaginary),
      ...errorsOf(error, error / size),
    })
  }

  private outputAt(at: number): number | bigint {
    const stored = this.output[at] as number | bigint
    return this.bound.negated ? -stored : stored
  }

  private loadFills(): void {
    const inOracle = (this.variables.expected.fills ?? NO_FILLS).includes(this.oracle[this.at] as number)
    const inOutput = (this.variables.actual.fills ?? NO_FILLS).includes(this.output[this.at] as number)
    // Two NaNs match, whether or not a side declares NaN as a fill value.
    const areBothNaN = Number.isNaN(this.expected) && Number.isNaN(this.actual)
    this.hasFill = inOracle || inOutput
    this.changesFill = inOracle !== inOutput && !areBothNaN
    const stored = this.output[this.at] as number
    this.swapsFill =
      inOracle &&
      !areBothNaN &&
      stored !== this.oracle[this.at] &&
      (this.variables.expected.fills ?? NO_FILLS).includes(stored)
    if (inOracle) this.expected = Number.NaN
    if (inOutput && !Number.isNaN(this.actual)) this.actual = inOracle ? Number.NaN : Number.POSITIVE_INFINITY
  }

  private loadMagnitudes(): void {
    const { oracle, at } = this
    const [er, ei] = [oracle[at] as number, oracle[at + 1] as number]
    const [ar, ai] = [this.outputAt(at) as number, this.outputAt(at + 1) as number]
    this.expected = magnitudeOf(er, ei)
    const isOpposite = this.expected > 0 && magnitudeOf(ar + er, ai + ei) <= 1e-5 * this.expected
    this.actual = (isOpposite ? -1 : 1) * magnitudeOf(ar, ai)
  }
}

const FRACTION_BITS = { float16: 10, float32: 23, float64: 52 } as const

/** The largest error that the tolerances allow a stored value. */
export function allowedStoredError(value: number, type: BinaryType, bound: Bound, peak: number): number {
  if (type === 'integer' && bound.exactIntegers) return 0
  const allowed = allowedErrorOf(value, bound, peak)
  if (type === 'integer' || bound.ulps === 0) return allowed
  return Math.max(allowed, bound.ulps * 2 ** (Math.floor(Math.log2(Math.abs(value))) - FRACTION_BITS[type]))
}

/** The unit to show in messages. By convention, a unit of "1" means that there is none. */
export function shownUnit({ unit }: Variable): string | undefined {
  return unit && unit !== '1' ? shorten(unit, 40) : undefined
}

export function valueText(variable: Variable, value: number | bigint, imaginary?: number): string {
  if (imaginary !== undefined) return complexText(Number(value), imaginary, variable)
  const text = numberText(value, variable)
  return variable.fills?.includes(value) && !Number.isNaN(value) ? `fill (${text})` : text
}
