import type { Comparison, Difference } from '../comparison.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import { Severity } from './severity.js'
import { SmallestTolerance } from './smallest-tolerance.js'
import type { ValuePair } from './value-pair.js'
import { type VariableIdentity, VariableStatistics } from './variable-statistics.js'

const MOST_VARIABLES = 2000
/**
 * If another error is this many times larger than that of the worst value, the worst may only be noise around
 * zero.
 */
const FAR_LARGER = 1e6
const MOST_PLOTS = 4
const FEWEST_PLOTTED_VALUES = 3

/**
 * The statistics of all the numbers in one comparison. Every format fills one, and causes, advice and plots
 * are made from it.
 */
export class ValueStatistics {
  compared: number = 0
  differing: number = 0
  newNaNs: number = 0
  firstNaN: (() => Difference) | undefined
  /** The bounds under which a value has failed. */
  readonly failedBounds: Set<ScopedBound> = new Set()
  /** Collects the values of all the variables beyond the limit of MOST_VARIABLES. */
  readonly others: VariableStatistics = new VariableStatistics({ name: '', isColumn: false, group: '' })
  private readonly followed: Set<VariableStatistics> = new Set()
  private first: (() => Difference) | undefined
  private worst: (() => Difference) | undefined
  private severity: Severity = new Severity(0, 0)
  private largest: (() => Difference) | undefined
  private largestError: number = 0
  private netChange: number = 0
  private grossChange: number = 0
  private lastFailedBound: ScopedBound | undefined
  private readonly absolute: SmallestTolerance
  private readonly relative: SmallestTolerance

  constructor(readonly general: ScopedBound) {
    this.absolute = new SmallestTolerance('tolerance', general)
    this.relative = new SmallestTolerance('relTolerance', general)
  }

  get variables(): VariableStatistics[] {
    return [...this.followed]
  }

  /** The variables with a failing value, worst first. They may include `others`. */
  get failedVariables(): VariableStatistics[] {
    return [...this.followed, this.others]
      .filter(({ failures }) => failures > 0)
      .sort((a, b) => Number(b.severity.exceeds(a.severity)) - Number(a.severity.exceeds(b.severity)))
  }

  /**
   * The net change divided by the sum of all errors. It is near 0 when changes cancel out, as they do when
   * lines come in another order.
   */
  get imbalance(): number {
    return Math.abs(this.netChange) / this.grossChange
  }

  hasRoomFor(variables: number): boolean {
    return this.followed.size + variables <= MOST_VARIABLES
  }

  /** Starts the statistics of a variable, or returns `others` when there are too many. */
  follow(about: VariableIdentity): VariableStatistics {
    if (!this.hasRoomFor(1)) return this.others
    const variable = new VariableStatistics(about)
    this.followed.add(variable)
    return variable
  }

  /** Drops a variable to make room for another. None of its values may have failed. */
  forget(variable: VariableStatistics): void {
    this.followed.delete(variable)
  }

  add(value: ValuePair, variable: VariableStatistics): void {
    this.compared++
    variable.add(value, value.toleranceUsed > 1 ? this.addFailure(value) : 0)
  }

  /** Counts values that are known to pass, without looking at them. */
  addPassing(count: number, variable: VariableStatistics): void {
    this.compared += count
    variable.count += count
    if (variable.failures === 0) variable.agreeing += count
  }

  findings(): Pick<Comparison, 'values' | 'first' | 'worst' | 'largest' | 'plots'> {
    const plots = this.failedVariables
      .filter((variable) => variable !== this.others && variable.count >= FEWEST_PLOTTED_VALUES)
      .slice(0, MOST_PLOTS)
      .map(({ points, identity }) => points.plot(identity))
    const worst = this.worst?.()
    const isFarFromLargest =
      (worst?.absoluteError ?? Number.POSITIVE_INFINITY) * FAR_LARGER < this.largestError
    return {
      values: this.compared > 0 ? { compared: this.compared, differing: this.differing } : undefined,
      first: this.first?.(),
      worst,
      largest: isFarFromLargest ? this.largest?.() : undefined,
      plots: plots.length > 0 ? plots : undefined,
    }
  }

  /** The smallest tolerances that would pass. They are valid only if nothing but these numbers differs. */
  suggestion(): Comparison['suggestion'] {
    const [tolerance, relTolerance] = [this.absolute.value, this.relative.value]
    if (this.differing === 0) return { tolerance }
    return (tolerance ?? relTolerance) === undefined ? undefined : { tolerance, relTolerance }
  }

  private addFailure(value: ValuePair): number {
    const { general } = this
    const error = value.error()
    this.differing++
    this.netChange += value.actual - value.expected
    this.grossChange += error
    this.first ??= value.locate()
    if (this.severity.isExceededBy(value.toleranceUsed, error)) {
      this.severity = new Severity(value.toleranceUsed, error)
      this.worst = value.locate()
    }
    if (error > this.largestError && error < Number.POSITIVE_INFINITY) {
      this.largestError = error
      this.largest = value.locate()
    }
    if (Number.isNaN(value.actual)) {
      this.newNaNs++
      this.firstNaN ??= value.locate()
    }
    if (value.bound !== this.lastFailedBound) this.failedBounds.add(value.bound)
    this.lastFailedBound = value.bound
    if (value.bound !== general || value.mustBeEqual()) {
      this.absolute.giveUp()
      this.relative.giveUp()
    } else {
      const size = Math.abs(value.expected)
      this.absolute.cover(value, error - general.relTolerance * size, error)
      this.relative.cover(value, (error - general.tolerance) / size, error / size)
    }
    return error
  }
}
