import { Fit } from '../causes/fit.js'
import type { Pair } from '../lines/pair.js'
import { allowedError } from '../numbers/bound.js'
import { scaled } from '../numbers/decimal.js'
import { INTEGER, type Row } from '../numbers/row.js'
import { Severity } from '../statistics/severity.js'
import { PlotPoints } from './plot.js'

const ARITHMETIC = 1e-14

export type Pattern =
  { readonly kind: 'sign-flipped' } | { readonly kind: 'scaled' | 'shifted'; readonly by: number }

/** What the rows of one column say about how it changed. Every row must agree with a pattern. */
export class Column {
  failures: number = 0
  worst: Severity = new Severity(0, 0)
  readonly points: PlotPoints = new PlotPoints()
  /** The columns of the oracle whose values this one has held in every row. */
  copies: number[]
  private flipped: boolean = true
  private patternless: boolean = false
  private readonly factor: Fit = new Fit(1)
  private readonly offset: Fit = new Fit(0)

  constructor(
    readonly name: string,
    private readonly index: number,
    width: number,
  ) {
    this.copies = Array.from({ length: width }, (_, other) => other).filter((other) => other !== index)
  }

  add(pair: Pair, strain: number, error: number): void {
    if (strain > 1) {
      this.failures++
      if (this.worst.beatenBy(strain, error)) this.worst = new Severity(strain, error)
    }
    this.points.add(pair, this.index, strain, error)
    if (!this.patternless) this.testPatterns(pair)
  }

  private testPatterns(pair: Pair): void {
    if (this.flipped) this.flipped = this.holds(pair, this.index, -1)
    if (this.copies.length > 0 && !this.copies.every((other) => this.holds(pair, other, 1))) {
      this.copies = this.copies.filter((other) => this.holds(pair, other, 1))
    }
    if (this.factor.possible || this.offset.possible) this.fit(pair.expected, pair.actual)
    else this.patternless = !this.flipped && this.copies.length === 0
  }

  pattern(): Pattern | undefined {
    if (this.flipped && this.failures >= 2) return { kind: 'sign-flipped' }
    const [factor, offset] = [this.factor.constant(), this.offset.constant()]
    // A column of one value fits both, and two rows fit too much by chance.
    if (this.failures < 3 || (factor === undefined) === (offset === undefined)) return undefined
    return factor === undefined ? { kind: 'shifted', by: offset ?? 0 } : { kind: 'scaled', by: factor }
  }

  /** Whether this column's output is `sign` times the oracle's column `source`. */
  private holds(pair: Pair, source: number, sign: number): boolean {
    const wanted = sign * pair.expected.value(source)
    const got = pair.actual.value(this.index)
    const allowed = allowedError(pair.expected, source, pair.bound(source), pair.peak(source))
    return (
      Object.is(got, wanted) ||
      Math.abs(got - wanted) < allowed + ARITHMETIC * Math.abs(got) ||
      got === wanted
    )
  }

  private fit(expected: Row, actual: Row): void {
    const { index } = this
    const e = expected.value(index)
    const a = actual.value(index)
    if (!Number.isFinite(e + a)) {
      if (Object.is(e, a)) return
      this.factor.refute()
    }
    const eRounding = printingError(expected, index)
    const aRounding = printingError(actual, index)
    this.offset.observe(a - e, ARITHMETIC * (Math.abs(a) + Math.abs(e)), eRounding + aRounding)
    if (e === 0) {
      if (a !== 0) this.factor.refute()
      return
    }
    const size = Math.abs(a / e)
    this.factor.observe(a / e, ARITHMETIC * size, (aRounding + size * eRounding) / (Math.abs(e) - eRounding))
  }
}

function printingError(row: Row, index: number): number {
  return row.flags(index) & INTEGER ? 0 : scaled(0.5, row.scale(index))
}
