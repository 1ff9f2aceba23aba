import { compact, type DrawnPoint } from './plot-points.js'

/**
 * A vertical axis. Values are mapped before the chart sees them, because its own
 * scales give up on magnitudes such as 1e-40, and a logarithmic one has no place for 0.
 */
export interface Scale {
  readonly range: [number, number]
  readonly ticks: number[]
  readonly place: (value: number) => number
  readonly label: (tick: number) => string
}

const TICKS = 4
/** The narrowest range, as a share of the values, that still leaves ticks distinct. */
const FINEST = 1e-11

export function valueScale(points: readonly DrawnPoint[]): Scale {
  const values = points
    .flatMap(({ expected, actual }) => [expected, actual])
    .filter((value) => value !== null)
  const [least, most] = extent(values)
  const unit = 10 ** Math.max(-300, Math.floor(Math.log10(Math.max(-least, most) || 1)))
  const spread = most / unit - least / unit
  const margin = spread === 0 ? 1 : Math.max(spread * 0.08, FINEST)
  const range: [number, number] = [least / unit - margin, most / unit + margin]
  const step = roundStep((range[1] - range[0]) / TICKS)
  return {
    range,
    ticks: multiples(step, range),
    place: (value) => value / unit,
    label: (tick) => compact(tick * unit, 14),
  }
}

/** A logarithmic scale, whose bottom stands for no error and whose top stands for NaN and infinities. */
export function errorScale(points: readonly DrawnPoint[]): Scale {
  const sizes = points.flatMap(({ error, bound }) => [error, bound])
  const [least, most] = extent(sizes.filter((size) => size > 0 && Number.isFinite(size)).map(Math.log10))
  const step = Math.max(1, Math.ceil((Math.ceil(most) - Math.floor(least)) / 3))
  const floor = (Math.floor(least / step) - 1) * step
  const unbounded = sizes.includes(Number.POSITIVE_INFINITY)
  const top = (Math.ceil(most / step) + (unbounded ? 1 : 0)) * step
  return {
    range: [floor, top + step * 0.2],
    ticks: multiples(step, [floor, top]),
    place: (value) => Math.min(top, Math.max(floor, Math.log10(value))),
    label(tick): string {
      if (tick === floor) return '0'
      if (unbounded && tick === top) return 'NaN, ∞'
      return Math.abs(tick) <= 2 ? compact(10 ** tick, 1) : `1e${tick}`
    },
  }
}

function extent(values: readonly number[]): [number, number] {
  if (values.length === 0) return [0, 0]
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
}

function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough))
  return power * ([1, 2, 5].find((factor) => factor * power * 1.3 >= rough) ?? 10)
}

function multiples(step: number, [from, to]: readonly [number, number]): number[] {
  const first = Math.ceil(from / step)
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step)
}
