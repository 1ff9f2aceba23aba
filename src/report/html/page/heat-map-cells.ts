import { grouped } from '../../../base/display.js'
import type { HeatMap, HeatMapAxis } from '../../../compare/index.js'
import { TOP_LEVEL } from './heat-map-colours.js'
import { compact } from './plot-points.js'

/** With more edges than this, an outline would hide the colours. */
const MOST_EDGES = 1500

export interface HeatMapCells {
  readonly expected: Uint8Array
  readonly actual: Uint8Array
  readonly error: Uint8Array
  readonly fails: readonly boolean[]
}

export function decodeCells(map: HeatMap): HeatMapCells {
  const bytes = (base64: string): Uint8Array => Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))
  const [expected, bits] = [bytes(map.expected), bytes(map.failing)]
  const fails = Array.from(expected, (_, at) => (((bits[at >> 3] ?? 0) >> (at & 7)) & 1) === 1)
  return { expected, actual: bytes(map.actual), error: bytes(map.error), fails }
}

export function cellOf({ length, cells }: HeatMapAxis, index: number): number {
  return Math.floor((index * cells) / length)
}

/** The indices that a cell covers: "12", or "12–15". */
export function indicesIn({ length, cells }: HeatMapAxis, cell: number): string {
  const [first, last] = [Math.ceil((cell * length) / cells), Math.ceil(((cell + 1) * length) / cells) - 1]
  return first === last ? grouped(first) : `${grouped(first)}–${grouped(last)}`
}

/** The value at a level, with the digits that it takes to tell one level from the next. */
export function valueAtLevel(level: number, low: number, high: number): string {
  const share = level / TOP_LEVEL
  const spread = high > low ? Math.max(Math.abs(low), Math.abs(high)) / (high - low) : 1000
  const digits = Math.min(17, Math.max(3, 3 + Math.floor(Math.log10(spread))))
  const value = low * (1 - share) + high * share
  return Math.abs(value) < (high / 2 - low / 2) * 1e-4 ? '0' : compact(value, digits)
}

/** An SVG path along the edges between cells that fail and cells that pass. Empty where they are finely mixed. */
export function outlineOf(fails: readonly boolean[], columns: number): string {
  const edges = fails.flatMap((isFailing, at) => {
    const [x, y] = [at % columns, Math.floor(at / columns)]
    if (!isFailing) return []
    return [
      !fails[at - columns] && `M${x} ${y}h1`,
      !fails[at + columns] && `M${x} ${y + 1}h1`,
      (x === 0 || !fails[at - 1]) && `M${x} ${y}v1`,
      (x === columns - 1 || !fails[at + 1]) && `M${x + 1} ${y}v1`,
    ].filter(Boolean)
  })
  return edges.length > MOST_EDGES ? '' : edges.join('')
}
