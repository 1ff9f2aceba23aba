/** The range of constants that agree with every observation so far. */
class Interval {
  low: number = Number.NEGATIVE_INFINITY
  high: number = Number.POSITIVE_INFINITY

  narrow(centre: number, radius: number): void {
    this.low = Math.max(this.low, centre - radius)
    this.high = Math.min(this.high, centre + radius)
  }

  get holds(): boolean {
    return this.low <= this.high
  }

  /** The number in the range that has the fewest digits. */
  simplest(): number {
    const middle = (this.low + this.high) / 2
    for (let digits = 1; digits < 15; digits++) {
      const rounded = Number(middle.toPrecision(digits))
      if (rounded >= this.low && rounded <= this.high) return rounded
    }
    return Number(middle.toPrecision(15))
  }
}

/**
 * Looks for one factor or offset that all values of a variable share, either exactly or to the precision that
 * they are printed with.
 */
export class ConstantFit {
  private readonly exact: Interval = new Interval()
  private readonly printed: Interval = new Interval()

  /** `neutral` is the constant that would change nothing. */
  constructor(private readonly neutral: number) {}

  get possible(): boolean {
    return this.printed.holds
  }

  observe(constant: number, arithmeticError: number, printingError: number): void {
    this.exact.narrow(constant, arithmeticError)
    this.printed.narrow(constant, arithmeticError + printingError)
  }

  ruleOut(): void {
    this.observe(Number.NaN, 0, 0)
  }

  /** The constant, if the values determine it closely and it is clearly different from the neutral one. */
  constant(): number | undefined {
    const pinned = [this.printed, this.exact].find(({ holds, low, high }) => {
      const effect = Math.min(Math.abs(low - this.neutral), Math.abs(low))
      return holds && high - low < 0.005 * effect
    })
    return pinned && (this.exact.holds ? this.exact : pinned).simplest()
  }
}
