import { counted } from '../../base/display.js'
import type { Cause, Comparison } from '../comparison.js'
import { valueDifference } from '../diff/first-difference.js'
import { type Line, lengthOf } from '../lines/line.js'
import { Pair } from '../lines/pair.js'
import type { Sides } from '../lines/sides.js'
import { type Bound, mustBeEqual } from '../numbers/bound.js'
import { distance } from '../numbers/distance.js'
import { NON_FINITE } from '../numbers/row.js'
import type { Pace } from '../pace.js'
import { Severity } from '../statistics/severity.js'
import { Suggestion } from './suggestion.js'
import { Tables } from './tables.js'

interface Spot {
  readonly expected: Line
  readonly actual: Line
  readonly index: number
}

/** Everything that is learnt from comparing numbers by value. */
export class Survey {
  compared: number = 0
  differing: number = 0
  private first: Spot | undefined
  private worst: Spot | undefined
  private firstNaN: Spot | undefined
  private severity: Severity = new Severity(0, 0)
  private newNaNs: number = 0
  private netChange: number = 0
  private grossChange: number = 0
  private readonly pair: Pair
  private readonly tables: Tables = new Tables()
  private readonly absolute: Suggestion
  private readonly relative: Suggestion

  constructor(private readonly general: Bound) {
    this.pair = new Pair(general)
    this.absolute = new Suggestion('tolerance', general)
    this.relative = new Suggestion('relTolerance', general)
  }

  /** Takes in two lines, unless their text differs. */
  add(expected: Line, actual: Line): boolean {
    const pair = this.pair.load(expected, actual)
    if (!pair.alike()) return false
    const columns = this.tables.columnsFor(pair)
    for (let index = 0; index < pair.expected.count; index++) {
      if (pair.bound(index).ignored) continue
      this.compared++
      const strain = pair.strainAt(index)
      const error = strain > 1 ? this.addFailure(index, strain) : 0
      columns?.[index]?.add(pair, strain, error)
    }
    return true
  }

  /** Near 0 when the changes cancel out, as they do when the same lines come in another order. */
  get imbalance(): number {
    return Math.abs(this.netChange) / this.grossChange
  }

  nanCause(): Cause | undefined {
    if (!this.firstNaN) return undefined
    const { line, path } = this.describe(this.firstNaN) ?? {}
    const place = path === undefined ? `on line ${line}` : `at ${path || 'the top level'}`
    const message =
      this.newNaNs === 1
        ? `NaN appeared ${place}`
        : `NaN appeared in ${counted(this.newNaNs, 'value')}, first ${place}`
    return { kind: 'nan', message }
  }

  columnCause(): Cause | undefined {
    return this.tables.cause(this.differing)
  }

  findings(): Pick<Comparison, 'values' | 'first' | 'worst' | 'plots'> {
    const plots = this.tables.plots()
    return {
      values: this.compared > 0 ? { compared: this.compared, differing: this.differing } : undefined,
      first: this.describe(this.first),
      worst: this.describe(this.worst),
      plots: plots.length > 0 ? plots : undefined,
    }
  }

  /** Holds only if nothing but these numbers differs. */
  suggestion(): Comparison['suggestion'] {
    const [tolerance, relTolerance] = [this.absolute.value, this.relative.value]
    if (this.differing === 0) return { tolerance }
    return (tolerance ?? relTolerance) === undefined ? undefined : { tolerance, relTolerance }
  }

  private describe(spot: Spot | undefined): Comparison['first'] {
    return spot && valueDifference(this.pair.load(spot.expected, spot.actual), spot.index)
  }

  private addFailure(index: number, strain: number): number {
    const { pair, general } = this
    const { expected, actual } = pair
    const finite = !((expected.flags(index) | actual.flags(index)) & NON_FINITE)
    const error = finite ? distance(expected, actual, index) : Number.POSITIVE_INFINITY
    this.differing++
    this.netChange += actual.value(index) - expected.value(index)
    this.grossChange += error
    this.first ??= this.spot(index)
    if (this.severity.beatenBy(strain, error)) {
      this.severity = new Severity(strain, error)
      this.worst = this.spot(index)
    }
    if (Number.isNaN(actual.value(index))) {
      this.newNaNs++
      this.firstNaN ??= this.spot(index)
    }
    if (pair.bound(index) !== general || mustBeEqual(expected, actual, index, general)) {
      this.absolute.giveUp()
      this.relative.giveUp()
    } else {
      const size = Math.abs(expected.value(index))
      this.absolute.cover(pair, index, error - general.relTolerance * size, error)
      this.relative.cover(pair, index, (error - general.tolerance) / size, error / size)
    }
    return error
  }

  private spot(index: number): Spot {
    return { expected: this.pair.line, actual: this.pair.actualLine, index }
  }
}

/** Surveys line against line. Undefined if anything but the values of numbers differs. */
export async function surveyInStep(sides: Sides, pace: Pace): Promise<Survey | undefined> {
  const [nextExpected, nextActual] = [sides.expected(), sides.actual()]
  const survey = new Survey(sides.general)
  for (;;) {
    const expected = nextExpected()
    const actual = nextActual()
    if (!expected || !actual) return expected || actual ? undefined : survey
    if (!survey.add(expected, actual)) return undefined
    if (pace.due(lengthOf(expected))) await pace.rest()
  }
}
