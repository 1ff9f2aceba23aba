import { ChangePatterns } from '../causes/change-patterns.js'
import type { Difference } from '../comparison.js'
import { PlotPoints } from '../plots/plot-points.js'
import { FailureSizes } from './failure-sizes.js'
import { Severity } from './severity.js'
import type { ValuePair } from './value-pair.js'

/** Identifies a variable: a column, a labelled number, a JSON field across records or an array. */
export interface VariableIdentity {
  /** A name such as "energy", the number of a column, or a JSON Pointer with a star for the index. */
  readonly name: string
  /** Whether messages call it "column NAME". */
  readonly isColumn: boolean
  /** The key that would select it in `fields`, if one would. */
  readonly field?: string
  /** Variables of one table or record have the same group. */
  readonly group: string
  /** What its positions count, unless they are lines. */
  readonly axis?: string
}

/** The statistics of one variable's values in a comparison. */
export class VariableStatistics {
  count: number = 0
  failures: number = 0
  /** The largest finite magnitude in the oracle. */
  peak: number = 0
  hasFractions: boolean = false
  private hasNegatives: boolean = false
  private hasPositives: boolean = false
  /** The largest unit of a last digit among the values that are not zero. */
  coarsestUnit: number = 0
  /** How many values passed before the first failure. */
  agreeing: number = 0
  /** The largest magnitude among the values before the first failure. */
  agreeingPeak: number = 0
  endsInFailure: boolean = false
  lastAgreeing: (() => Difference) | undefined
  first: (() => Difference) | undefined
  worst: (() => Difference) | undefined
  firstPosition: number = 0
  severity: Severity = new Severity(0, 0)
  readonly sizes: FailureSizes = new FailureSizes()
  readonly points: PlotPoints = new PlotPoints()
  readonly patterns: ChangePatterns = new ChangePatterns()

  constructor(readonly identity: VariableIdentity) {}

  get hasBothSigns(): boolean {
    return this.hasNegatives && this.hasPositives
  }

  /** `error` is 0 for a value that passes. */
  add(value: ValuePair, error: number): void {
    const size = Math.abs(value.expected)
    this.count++
    if (size > this.peak && size < Number.POSITIVE_INFINITY) this.peak = size
    if (value.expected < 0) this.hasNegatives = true
    else if (value.expected > 0) this.hasPositives = true
    if (!value.areIntegers()) {
      this.hasFractions = true
      if (size > 0) this.coarsestUnit = Math.max(this.coarsestUnit, value.lastDigit('expected'))
    }
    this.endsInFailure = value.toleranceUsed > 1
    if (this.endsInFailure) this.addFailure(value, error)
    else if (this.failures === 0) {
      this.agreeing++
      this.agreeingPeak = this.peak
      this.lastAgreeing = value.locate()
    }
    this.points.add(value, error)
    this.patterns.add(value)
  }

  private addFailure(value: ValuePair, error: number): void {
    if (this.failures++ === 0) {
      this.first = value.locate()
      this.firstPosition = value.position
    }
    this.sizes.add(value, error)
    if (!this.severity.isExceededBy(value.toleranceUsed, error)) return
    this.severity = new Severity(value.toleranceUsed, error)
    this.worst = value.locate()
  }
}
