import type { Plot } from '../comparison.js'
import type { Pair } from '../lines/pair.js'
import { allowedError } from '../numbers/bound.js'
import { Severity } from '../statistics/severity.js'

const MOST_POINTS = 400

interface Point {
  readonly line: number
  readonly expected: number
  readonly actual: number
  readonly bound: number
  readonly severity: Severity
}

/** Thins a column as it goes by. Each point stands for a run of rows, and is the worst of them. */
export class PlotPoints {
  private points: Point[] = []
  private worstOfRun: Severity = new Severity(0, 0)
  private rows: number = 0
  private rowsPerPoint: number = 1
  private rowsLeft: number = 0

  add(pair: Pair, index: number, strain: number, error: number): void {
    this.rows++
    if (this.rowsLeft-- <= 0) this.startRun(pair, index, strain, error)
    else if (this.worstOfRun.beatenBy(strain, error)) this.setLast(pair, index, strain, error)
  }

  private startRun(pair: Pair, index: number, strain: number, error: number): void {
    if (this.points.length === MOST_POINTS) this.halve()
    this.rowsLeft = this.rowsPerPoint - 1
    this.points.length++
    this.setLast(pair, index, strain, error)
  }

  private setLast(pair: Pair, index: number, strain: number, error: number): void {
    this.worstOfRun = new Severity(strain, error)
    this.points[this.points.length - 1] = {
      line: pair.line.number,
      expected: pair.expected.value(index),
      actual: pair.actual.value(index),
      bound: allowedError(pair.expected, index, pair.bound(index), pair.peak(index)),
      severity: this.worstOfRun,
    }
  }

  plot(column: string): Plot {
    const series = (key: 'expected' | 'actual' | 'bound'): (number | null)[] =>
      this.points.map((point) => (Number.isFinite(point[key]) ? Number(point[key].toPrecision(15)) : null))
    return {
      column,
      rows: this.rows,
      lines: this.points.map((point) => point.line),
      expected: series('expected'),
      actual: series('actual'),
      bound: series('bound'),
    }
  }

  private halve(): void {
    this.points = this.points.filter((point, index, all) => {
      const other = all[index ^ 1] as Point
      return index % 2 === 0
        ? !other.severity.exceeds(point.severity)
        : point.severity.exceeds(other.severity)
    })
    this.rowsPerPoint *= 2
  }
}
