import type { Bound } from '../tolerance/bound.js'
import type { ValuePair } from './value-pair.js'

/**
 * A value very close to the suggested tolerance needs slow exact arithmetic. After this many, the suggestion
 * is raised one step instead.
 */
const CLOSE_CALLS = 20_000
const ROUGHNESS = 0.002

/** The smallest value of one tolerance, to two digits, under which every number seen so far passes. */
export class SmallestTolerance {
  /** The general bound with the suggested tolerance. Undefined once no amount of this tolerance could pass. */
  private bound: Bound | undefined
  /** A copy of the tolerance in `bound`, which is quicker to read for every failing number. */
  private amount: number = 0
  private closeCalls: number = 0

  constructor(
    private readonly rule: 'tolerance' | 'relTolerance',
    general: Bound,
  ) {
    this.bound = general
  }

  get value(): number | undefined {
    return this.bound?.[this.rule]
  }

  giveUp(): void {
    this.bound = undefined
    this.amount = Number.POSITIVE_INFINITY
  }

  /**
   * Raises the tolerance until this value passes. `needed` is roughly the amount it takes, and `error` is the
   * value's whole error in the same unit.
   */
  cover(value: ValuePair, needed: number, error: number): void {
    const uncertainty = ROUGHNESS * error
    if (!(needed + uncertainty < this.amount)) this.raise(value, needed, uncertainty)
  }

  private raise(value: ValuePair, needed: number, uncertainty: number): void {
    const { bound, rule } = this
    if (!bound) return
    const passes = (tried: Bound): boolean => value.toleranceUsedUnder(tried) <= 1
    const quick = rule === 'tolerance' && value.isCheapToCompare()
    if (passes(bound) && (quick || ++this.closeCalls <= CLOSE_CALLS)) return
    this.closeCalls = 0
    let candidate = Math.max(nextTwoDigitNumber(bound[rule]), twoDigits((needed - uncertainty) * 0.9))
    for (let tries = 0; tries < 40 && Number.isFinite(candidate); tries++) {
      this.bound = { ...bound, [rule]: candidate }
      this.amount = candidate
      if (passes(this.bound)) return
      candidate =
        tries < 30
          ? nextTwoDigitNumber(candidate)
          : twoDigits(Math.max(candidate * 2, needed + 2 * uncertainty))
    }
    this.giveUp()
  }
}

function twoDigits(amount: number): number {
  return Number(amount.toPrecision(2))
}

/** The next larger number with two significant digits. */
function nextTwoDigitNumber(amount: number): number {
  if (twoDigits(amount) > amount) return twoDigits(amount)
  if (amount === 0) return Number.MIN_VALUE
  const [digits, exponent] = amount.toExponential(1).replace('.', '').split('e')
  return Number(`${Number(digits) + 1}e${Number(exponent) - 1}`)
}
