import type { Plot } from '../comparison.js'
import { Severity } from '../statistics/severity.js'
import type { ValuePair } from '../statistics/value-pair.js'

const MOST_POINTS = 400

interface ThinnedPoint {
  readonly position: number
  readonly expected: number
  readonly actual: number
  readonly bound: number
  readonly severity: Severity
}

/**
 * Reduces a variable's values to a limited number of points as they are read. Each point is the worst of a
 * run of values.
 */
export class PlotPoints {
  private points: ThinnedPoint[] = []
  private worstOfRun: Severity = new Severity(0, 0)
  private rows: number = 0
  private rowsPerPoint: number = 1
  private rowsLeft: number = 0

  add(value: ValuePair, error: number): void {
    this.rows++
    if (this.rowsLeft-- <= 0) this.startRun(value, error)
    else if (this.worstOfRun.isExceededBy(value.toleranceUsed, error)) this.setLast(value, error)
  }

  /** Frees the memory of a finished variable that will not be plotted. */
  discard(): void {
    this.points = []
  }

  plot({ name, axis }: { readonly name: string; readonly axis?: string }): Plot {
    const series = (key: 'expected' | 'actual' | 'bound'): (number | null)[] =>
      this.points.map((point) => (Number.isFinite(point[key]) ? Number(point[key].toPrecision(15)) : null))
    return {
      column: name,
      rows: this.rows,
      axis,
      lines: this.points.map((point) => point.position),
      expected: series('expected'),
      actual: series('actual'),
      bound: series('bound'),
    }
  }

  private startRun(value: ValuePair, error: number): void {
    if (this.points.length === MOST_POINTS) this.halve()
    this.rowsLeft = this.rowsPerPoint - 1
    this.points.length++
    this.setLast(value, error)
  }

  private setLast(value: ValuePair, error: number): void {
    const { position, expected, actual, bound } = value
    this.worstOfRun = new Severity(value.toleranceUsed, error)
    // With a period, the actual value is shifted by whole periods to lie nearest to the expected one.
    const turns = bound.period > 0 ? Math.round((actual - expected) / bound.period) : 0
    this.points[this.points.length - 1] = {
      position,
      expected,
      actual: actual - turns * bound.period,
      bound: value.allowed(),
      severity: this.worstOfRun,
    }
  }

  private halve(): void {
    this.points = this.points.filter((point, index, all) => {
      const other = all[index ^ 1] as ThinnedPoint
      return index % 2 === 0
        ? !other.severity.exceeds(point.severity)
        : point.severity.exceeds(other.severity)
    })
    this.rowsPerPoint *= 2
  }
}
