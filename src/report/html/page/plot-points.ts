import type { Plot } from '../../../compare/index.js'

export interface DrawnPoint {
  readonly line: number
  readonly expected: number | null
  readonly actual: number | null
  readonly bound: number
  /** Infinite where only one side is a finite number. */
  readonly error: number
  readonly beyond: boolean
}

export function pointsOf(plot: Plot): DrawnPoint[] {
  return plot.lines.map((line, index) => {
    const expected = plot.expected[index] ?? null
    const actual = plot.actual[index] ?? null
    const bound = plot.bound[index] ?? 0
    if (expected === null || actual === null) {
      const beyond = expected !== actual
      return { line, expected, actual, bound, error: beyond ? Number.POSITIVE_INFINITY : 0, beyond }
    }
    const error = Math.abs(actual - expected)
    // The verdict used exact decimals, but in doubles 0.31 - 0.30 is slightly above 0.01.
    const rounding = bound > 0 ? Number.EPSILON * Math.max(Math.abs(expected), Math.abs(actual)) : 0
    return { line, expected, actual, bound, error, beyond: error > bound + rounding }
  })
}

/** The index of the point on `line`, else of the one whose error is the greatest multiple of its bound. */
export function worstOf(points: readonly DrawnPoint[], line?: number): number {
  const toleranceUsed = ({ error, bound, beyond }: DrawnPoint): number => (beyond ? error / bound : 0)
  const worst =
    points.find((point) => point.line === line) ??
    points.toSorted((a, b) => toleranceUsed(b) - toleranceUsed(a) || b.error - a.error)[0]
  return worst ? points.indexOf(worst) : 0
}

/** A number in few characters, to at most `digits` significant digits. */
export function compact(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits))
  const size = Math.abs(rounded)
  return size === 0 || (size >= 1e-3 && size < 1e6)
    ? String(rounded)
    : rounded.toExponential().replace('+', '')
}
