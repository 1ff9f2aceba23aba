import type { ValuePair } from '../statistics/value-pair.js'
import { ConstantFit } from './constant-fit.js'

const ARITHMETIC = 1e-14
const SAMPLES = 32

type ChangePattern =
  { readonly kind: 'sign-flipped' } | { readonly kind: 'scaled' | 'shifted'; readonly by: number }

/** An expected and an actual value with the error allowed, or a weighted sum of many such values. */
interface SampledValue {
  expected: number
  actual: number
  allowed: number
}

/**
 * Finds out whether a variable was flipped, scaled, shifted or swapped with another. Every value must agree
 * with the pattern.
 */
export class ChangePatterns {
  private flipped: boolean = true
  private readonly factor: ConstantFit = new ConstantFit(1)
  private readonly offset: ConstantFit = new ConstantFit(0)
  /**
   * The first values and a weighted sum of all values are enough to detect a swap, without reading two
   * variables side by side.
   */
  private readonly samples: SampledValue[] = []
  private readonly sum: SampledValue = { expected: 0, actual: 0, allowed: 0 }
  private count: number = 0

  add(value: ValuePair): void {
    const { expected, actual } = value
    const allowed = value.allowed() + ARITHMETIC * Math.abs(actual)
    if (this.flipped) this.flipped = isNear(actual, -expected, allowed)
    if (this.factor.possible || this.offset.possible) this.fit(value)
    if (this.count++ < SAMPLES) this.samples.push({ expected, actual, allowed })
    const weight = Math.imul(this.count, 0x9e3779b1) / 2 ** 31
    if (Number.isFinite(expected)) this.sum.expected += weight * expected
    if (Number.isFinite(actual)) this.sum.actual += weight * actual
    if (Number.isFinite(allowed)) this.sum.allowed += Math.abs(weight) * allowed
  }

  /**
   * The pattern that all values follow. One flipped value is enough for a labelled number, but not for a
   * column.
   */
  pattern(failures: number, isColumn: boolean): ChangePattern | undefined {
    if (this.flipped && (failures >= 2 || (this.count === 1 && !isColumn))) return { kind: 'sign-flipped' }
    const [factor, offset] = [this.factor.constant(), this.offset.constant()]
    // A constant variable fits both a factor and an offset, and two values may fit either by chance.
    if (failures < 3 || (factor === undefined) === (offset === undefined)) return undefined
    return factor === undefined ? { kind: 'shifted', by: offset ?? 0 } : { kind: 'scaled', by: factor }
  }

  /** Whether this variable's actual values are the expected values of `source`. */
  copies(source: ChangePatterns): boolean {
    const originals = [source.sum, ...source.samples]
    return (
      this.count === source.count &&
      [this.sum, ...this.samples].every(({ actual }, at) => {
        const { expected, allowed } = originals[at] as SampledValue
        return isNear(actual, expected, allowed + ARITHMETIC * Math.abs(actual))
      })
    )
  }

  private fit(value: ValuePair): void {
    const { expected, actual } = value
    if (!Number.isFinite(expected + actual)) {
      if (Object.is(expected, actual)) return
      this.factor.ruleOut()
    }
    const expectedRounding = value.lastDigit('expected') / 2
    const actualRounding = value.lastDigit('actual') / 2
    this.offset.observe(
      actual - expected,
      ARITHMETIC * (Math.abs(actual) + Math.abs(expected)),
      expectedRounding + actualRounding,
    )
    if (expected === 0) {
      if (actual !== 0) this.factor.ruleOut()
      return
    }
    const size = Math.abs(actual / expected)
    this.factor.observe(
      actual / expected,
      ARITHMETIC * size,
      (actualRounding + size * expectedRounding) / (Math.abs(expected) - expectedRounding),
    )
  }
}

function isNear(got: number, wanted: number, allowed: number): boolean {
  return got === wanted || Object.is(got, wanted) || Math.abs(got - wanted) < allowed
}
