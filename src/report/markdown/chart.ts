// No text from the report goes into a chart, as Mermaid would interpret it. Names go in the caption instead.
import { grouped } from '../../base/display.js'
import { figure, type Plot } from '../../compare/index.js'
import { blocks, code, fenced } from './syntax.js'

const MOST_POINTS = 60
const LEAST_POINTS = 4
/** Curves that part by less than this share of the chart's height look like one. */
const LEAST_GAP = 0.04
/** These are legible on GitHub's light and dark themes, and match the squares of the caption. */
const [BLUE, ORANGE, RED, GREY] = ['#3b88c3', '#f4900c', '#dd2e44', '#8c959f']

interface ChartPoint {
  readonly position: number
  readonly expected: number
  readonly actual: number
  readonly bound: number
}

interface Curve {
  readonly colour: string
  readonly values: readonly number[]
}

/** A Mermaid chart of a failing variable, under its caption. Empty where a chart would mislead or add nothing. */
export function chart(plot: Plot): string {
  const all = finitePoints(plot)
  const points = thinned(all)
  if (points.length < LEAST_POINTS) return ''
  const [expected, actual] = [points.map((point) => point.expected), points.map((point) => point.actual)]
  const errors = points.map((point) => point.actual - point.expected)
  const gap = Math.max(...errors.map(Math.abs))
  const height = Math.max(...expected, ...actual) - Math.min(...expected, ...actual)
  if (gap === 0 || !Number.isFinite(gap + height)) return ''

  const name = /^\d+$/.test(plot.column) ? `Column ${plot.column}` : code(plot.column, 60)
  const thinning =
    points.length < plot.rows ? ` ${points.length} of ${grouped(plot.rows)} values, the worst included.` : ''
  const across = xAxis(plot, all)
  if (gap >= LEAST_GAP * height) {
    const curves = [
      { colour: BLUE, values: expected },
      { colour: ORANGE, values: actual },
    ]
    return blocks(`${name}: 🟦 oracle, 🟧 output.${thinning}`, diagram(across, 'value', curves))
  }
  const bounds = points.map((point) => point.bound)
  // A bound that dwarfs the error elsewhere would flatten the curve.
  const showsBound = bounds.some(Boolean) && Math.max(...bounds) <= 10 * gap
  const band = showsBound ? [bounds, bounds.map((bound) => -bound)] : []
  const curves = [...band.map((values) => ({ colour: GREY, values })), { colour: RED, values: errors }]
  const legend = `🟥 output minus oracle${showsBound ? ', between grey lines where it is within tolerance' : ''}`
  return blocks(`${name}: ${legend}.${thinning}`, diagram(across, 'error', curves))
}

/**
 * Mermaid cannot leave a gap in a line. A NaN or an infinity on only one side is the worst point, so such a plot
 * gets no chart.
 */
function finitePoints({ lines, expected, actual, bound }: Plot): ChartPoint[] {
  const points: ChartPoint[] = []
  for (const [index, position] of lines.entries()) {
    const [was = null, now = null] = [expected[index], actual[index]]
    if ((was === null) !== (now === null)) return []
    if (was !== null && now !== null)
      points.push({ position, expected: was, actual: now, bound: bound[index] ?? 0 })
  }
  return points
}

/** Splits the points into equal stretches, and keeps the worst point of each. */
function thinned(points: readonly ChartPoint[]): ChartPoint[] {
  const count = Math.min(points.length, MOST_POINTS)
  const start = (run: number): number => Math.floor((run * points.length) / count)
  return Array.from({ length: count }, (_, run) =>
    points
      .slice(start(run), start(run + 1))
      .reduce((worst, point) => (isWorse(point, worst) ? point : worst)),
  )
}

function isWorse(point: ChartPoint, other: ChartPoint): boolean {
  const error = ({ expected, actual }: ChartPoint): number => Math.abs(actual - expected)
  const used = (each: ChartPoint): number => (error(each) === 0 ? 0 : error(each) / each.bound)
  return used(point) === used(other) ? error(point) > error(other) : used(point) > used(other)
}

/** Mermaid spaces points evenly. Where their positions are far from even, the axis counts the values instead. */
function xAxis({ axis, rows }: Plot, points: readonly ChartPoint[]): string {
  const [first, last] = [points[0]?.position ?? 0, points.at(-1)?.position ?? 0]
  const isEven = points.every(
    ({ position }, index) =>
      Math.abs((position - first) / (last - first) - index / (points.length - 1)) < 0.05,
  )
  if (!isEven) return `x-axis "nth value" 1 --> ${decimal(rows)}`
  const title = axis === undefined ? 'line' : /^[a-z]{1,12}$/.test(axis) ? axis : 'position'
  return `x-axis "${title}" ${decimal(first)} --> ${decimal(last)}`
}

function diagram(across: string, title: 'value' | 'error', curves: readonly Curve[]): string {
  const values = [...curves.flatMap((curve) => curve.values), ...(title === 'error' ? [0] : [])]
  const [low, high] = [Math.min(...values), Math.max(...values)]
  // The axis would need many digits to tell values apart that lie close together, far from zero.
  const offset = high - low < Math.abs(low) * 1e-4 ? low : 0
  const power = Math.floor(Math.log10(Math.max(Math.abs(high - offset), Math.abs(low - offset))))
  const unit = power < -2 || power > 4 ? Number(`1e${Math.max(power, -323)}`) : 1
  const scaled = (value: number): number => (value - offset) / unit
  const digits = Math.max(0, 3 - Math.floor(Math.log10(scaled(high) - scaled(low))))
  const shown = (value: number): string => decimal(value, digits)
  const margin = (scaled(high) - scaled(low)) / 20
  const shifted = offset === 0 ? title : `${title} ${offset < 0 ? 'plus' : 'minus'} ${Math.abs(offset)}`
  const config = {
    xyChart: { width: 640, height: 260 },
    themeVariables: { xyChart: { plotColorPalette: curves.map(({ colour }) => colour).join(', ') } },
  }
  const lines = [
    `%%{init: ${JSON.stringify(config)}}%%`,
    'xychart-beta',
    across,
    `y-axis "${shifted}${unit === 1 ? '' : ` / ${figure(unit)}`}" ${shown(scaled(low) - margin)} --> ${shown(scaled(high) + margin)}`,
    ...curves.map((curve) => `line [${curve.values.map((value) => shown(scaled(value))).join(', ')}]`),
  ]
  return fenced(lines.join('\n'), 'mermaid')
}

/** Writes a number in full, as Mermaid cannot read an exponent. */
function decimal(value: number, digits: number = 0): string {
  return value.toLocaleString('en-US', { useGrouping: false, maximumFractionDigits: digits })
}
