import type { Plot } from '../comparison.js'
import type { Pair } from '../lines/pair.js'
import { allowedError } from '../numbers/bound.js'

const MOST_POINTS = 400

interface Point {
  line: number
  expected: number
  actual: number
  bound: number
  strain: number
  error: number
}

/** Thins a column as it goes by. Each point stands for a run of rows, and is the worst of them. */
export class PlotPoints {
  private points: Point[] = []
  private rows: number = 0
  private rowsPerPoint: number = 1
  private rowsLeft: number = 0

  add(pair: Pair, index: number, strain: number, error: number): void {
    this.rows++
    if (this.rowsLeft-- > 0) {
      const last = this.points[this.points.length - 1] as Point
      if (!isWorse(strain, error, last)) return
      this.points.pop()
    } else {
      if (this.points.length === MOST_POINTS) this.halve()
      this.rowsLeft = this.rowsPerPoint - 1
    }
    this.points.push({
      line: pair.line.number,
      expected: pair.expected.value(index),
      actual: pair.actual.value(index),
      bound: allowedError(pair.expected, index, pair.bound(index), pair.peak(index)),
      strain,
      error,
    })
  }

  plot(column: string): Plot {
    const series = (key: keyof Point): (number | null)[] =>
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
        ? !isWorse(other.strain, other.error, point)
        : isWorse(point.strain, point.error, other)
    })
    this.rowsPerPoint *= 2
  }
}

/** With no tolerance every strain is infinite, and the error decides. */
export function isWorse(strain: number, error: number, than: { strain: number; error: number }): boolean {
  return strain > than.strain || (strain === than.strain && error > than.error)
}
