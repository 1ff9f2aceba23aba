import uPlot from 'uplot'
import { grouped } from '../../../base/display.js'
import type { DrawnPoint } from './plot-points.js'
import { errorScale, type Scale, valueScale } from './plot-scales.js'

export interface Charts {
  /** Draws a ring around one point in both charts. */
  readonly select: (index: number) => void
  readonly destroy: () => void
}

interface Layer {
  readonly values: (number | null)[]
  readonly style: uPlot.Series
}

const HEIGHT = 190
const FONT = '11px Inter, system-ui, sans-serif'
const CHARACTER_WIDTH = 7
/** With more points than this, dots would hide the lines. */
const MOST_DOTS = 60

/** Draws the values in one box and the error in another. They follow their box's width and the theme. */
export function drawCharts(
  boxes: { readonly values: HTMLElement; readonly errors: HTMLElement },
  points: readonly DrawnPoint[],
  onHover: (index: number | undefined) => void,
): Charts {
  let selected = 0
  const lines = points.map(({ line }) => line)
  const draw = (
    box: HTMLElement,
    scale: Scale,
    layers: Layer[],
    ringed: (point: DrawnPoint) => number | null,
  ): uPlot => {
    const ring = (chart: uPlot): void => {
      const point = points[selected]
      const value = point && ringed(point)
      if (point && typeof value === 'number') drawRing(chart, point.line, scale.place(value))
    }
    const hooks = { draw: [ring], setCursor: [(chart: uPlot) => onHover(chart.cursor.idx ?? undefined)] }
    const data: uPlot.AlignedData = [lines, ...layers.map(({ values }) => values)]
    return new uPlot({ ...chartOptions(lines, scale, layers), width: box.clientWidth, hooks }, data, box)
  }
  const values = valueScale(points)
  const errors = errorScale(points)
  const charts = [
    draw(boxes.values, values, valueLayers(points, values), ({ actual, expected }) => actual ?? expected),
    draw(boxes.errors, errors, errorLayers(points, errors), ({ error }) => error),
  ]
  const redraw = (): void => {
    for (const chart of charts) chart.redraw(false)
  }
  const resizes = new ResizeObserver(() => {
    const width = boxes.values.clientWidth
    for (const chart of charts)
      if (width > 0 && width !== chart.width) chart.setSize({ width, height: HEIGHT })
  })
  resizes.observe(boxes.values)
  const themes = new MutationObserver(redraw)
  themes.observe(document.documentElement, { attributeFilter: ['data-theme'] })
  return {
    select(index): void {
      selected = index
      redraw()
    },
    destroy(): void {
      resizes.disconnect()
      themes.disconnect()
      for (const chart of charts) chart.destroy()
    },
  }
}

function valueLayers(points: readonly DrawnPoint[], scale: Scale): Layer[] {
  const line = (side: 'expected' | 'actual', name: string, width: number): Layer => ({
    values: points.map(({ [side]: value }) => (value === null ? null : scale.place(value))),
    style: {
      stroke: colour(name),
      width,
      points: { show: points.length <= MOST_DOTS, size: width * 2 + 2, fill: colour(name) },
    },
  })
  return [line('expected', '--plot-oracle', 3), line('actual', '--plot-output', 1.5)]
}

function errorLayers(points: readonly DrawnPoint[], scale: Scale): Layer[] {
  const size = points.length <= MOST_DOTS ? 6 : 4
  const dots = (beyond: boolean, name: string): Layer => ({
    values: points.map((point) => (point.beyond === beyond ? scale.place(point.error) : null)),
    style: { stroke: colour(name), paths: () => null, points: { show: true, size, fill: colour(name) } },
  })
  const band: Layer = {
    values: points.map(({ bound }) => scale.place(bound)),
    style: {
      stroke: colour('--pass'),
      fill: colour('--plot-band'),
      fillTo: scale.range[0],
      points: { show: points.length === 1 },
    },
  }
  return [band, dots(false, '--muted'), dots(true, '--fail')]
}

function chartOptions(lines: readonly number[], scale: Scale, layers: readonly Layer[]): uPlot.Options {
  const first = lines[0] ?? 0
  const last = lines.at(-1) ?? 0
  const margin = Math.max(0.5, (last - first) * 0.015)
  const labels = scale.ticks.map(scale.label)
  const axis: uPlot.Axis = {
    font: FONT,
    stroke: colour('--muted'),
    ticks: { show: false },
    grid: { stroke: colour('--grid'), width: 1 },
  }
  return {
    width: 0,
    height: HEIGHT,
    padding: [8, 8 + (CHARACTER_WIDTH * grouped(last).length) / 2, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: { x: { time: false, range: [first - margin, last + margin] }, y: { range: scale.range } },
    series: [{}, ...layers.map(({ style }) => style)],
    axes: [
      {
        ...axis,
        size: 24,
        space: 80,
        values: (_, ticks) =>
          ticks.map((tick) => (Number.isInteger(tick) && tick >= Math.min(first, 1) ? grouped(tick) : '')),
      },
      {
        ...axis,
        size: 12 + CHARACTER_WIDTH * Math.max(4, ...labels.map(({ length }) => length)),
        splits: scale.ticks,
        values: () => labels,
      },
    ],
  }
}

function drawRing(chart: uPlot, x: number, y: number): void {
  const { ctx } = chart
  ctx.save()
  ctx.beginPath()
  ctx.arc(chart.valToPos(x, 'x', true), chart.valToPos(y, 'y', true), 6 * uPlot.pxRatio, 0, 2 * Math.PI)
  ctx.lineWidth = 1.5 * uPlot.pxRatio
  ctx.strokeStyle = colour('--text')()
  ctx.stroke()
  ctx.restore()
}

/** The colour is read at each draw, so that a change of theme shows. */
function colour(name: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(name)
}
