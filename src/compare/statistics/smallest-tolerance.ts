import type { Bound } from '../tolerance/bound.js'
import type { ValuePair } from './value-pair.js'

/** Values that sit right on a suggestion need exact arithmetic. After so many, it goes up a notch instead. */
const CLOSE_CALLS = 20_000
const ROUGHNESS = 0.002

/** The smallest value of one tolerance, to two digits, under which every number seen so far passes. */
export class SmallestTolerance {
  /** Undefined once no value would do. */
  private bound: Bound | undefined
  /** The rule's value in `bound`, kept apart because every failing number looks at it. */
  private enough: number = 0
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
    this.enough = Number.POSITIVE_INFINITY
  }

  /** `needed` is about what a failing number asks of the rule, and `error` its whole error in the same unit. */
  cover(value: ValuePair, needed: number, error: number): void {
    const doubt = ROUGHNESS * error
    if (!(needed + doubt < this.enough)) this.raise(value, needed, doubt)
  }

  private raise(value: ValuePair, needed: number, doubt: number): void {
    const { bound, rule } = this
    if (!bound) return
    const passes = (tried: Bound): boolean => value.toleranceUsedUnder(tried) <= 1
    const quick = rule === 'tolerance' && value.isCheapToCompare()
    if (passes(bound) && (quick || ++this.closeCalls <= CLOSE_CALLS)) return
    this.closeCalls = 0
    let candidate = Math.max(notchAbove(bound[rule]), twoDigits((needed - doubt) * 0.9))
    for (let tries = 0; tries < 40 && Number.isFinite(candidate); tries++) {
      this.bound = { ...bound, [rule]: candidate }
      this.enough = candidate
      if (passes(this.bound)) return
      candidate = tries < 30 ? notchAbove(candidate) : twoDigits(Math.max(candidate * 2, needed + 2 * doubt))
    }
    this.giveUp()
  }
}

function twoDigits(amount: number): number {
  return Number(amount.toPrecision(2))
}

/** The next number of two digits. */
function notchAbove(amount: number): number {
  if (twoDigits(amount) > amount) return twoDigits(amount)
  if (amount === 0) return Number.MIN_VALUE
  const [digits, exponent] = amount.toExponential(1).replace('.', '').split('e')
  return Number(`${Number(digits) + 1}e${Number(exponent) - 1}`)
}
