import { shorten } from '../../../base/display.js'
import type { HeatMap, HeatMapAxis } from '../../comparison.js'
import type { Pace } from '../../pace.js'
import { Severity } from '../../statistics/severity.js'
import type { NumberArray } from '../../tolerance/arrays.js'
import { pairedBlocks } from './blocks.js'
import { indicesOf, stridesOf } from './reorder.js'
import { type StoredPair, shownUnit } from './stored-pair.js'
import type { Tally } from './tally.js'
import { indicesText, LONGEST_NAME } from './wording.js'

const MOST_CELLS = 96
const TOP_LEVEL = 254
const NO_NUMBER = 255

interface Cell {
  readonly expected: number
  readonly actual: number
  /** Signed. NaN unless both sides are numbers. */
  readonly error: number
  readonly fails: boolean
  readonly severity: Severity
}

/** The axes along which a variable has more than one value. */
export function longAxes(shape: readonly number[]): number[] {
  return [...shape.keys()].filter((axis) => shape[axis] !== 1)
}

/** The slice through the worst value, along the last two long axes. Each cell shows the worst value that it covers. */
export async function heatMapOf(tally: Tally, pair: StoredPair, pace: Pace): Promise<HeatMap> {
  const { name, expected: variable, actual: other } = tally.paired
  const [strides, worst] = [stridesOf(variable), indicesOf(variable, tally.worstPosition)]
  const drawn = longAxes(variable.shape).slice(-2)
  const [rows, columns] = drawn.map((axis): HeatMapAxis & { stride: number } => {
    const [length, name] = [variable.shape[axis] ?? 1, variable.dimensions?.[axis]]
    return {
      ...{ name: name && shorten(name, 30), length, cells: Math.min(length, MOST_CELLS) },
      ...{ worst: worst[axis] ?? 0, stride: strides[axis] ?? 1 },
    }
  }) as [HeatMapAxis & { stride: number }, HeatMapAxis & { stride: number }]
  const origin = tally.worstPosition - rows.worst * rows.stride - columns.worst * columns.stride
  const [slow, fast] = rows.stride > columns.stride ? [rows, columns] : [columns, rows]
  const cellOf = ({ length, cells }: HeatMapAxis, index: number): number =>
    Math.floor((index * cells) / length)

  const cells: Cell[] = new Array(rows.cells * columns.cells)
  let next = 0
  for await (const { expected, actual, start } of pairedBlocks(variable, other, pace)) {
    const end = start + pair.enter(expected as NumberArray, actual as NumberArray, start)
    for (; next < rows.length * columns.length; next++) {
      const [major, minor] = [Math.floor(next / fast.length), next % fast.length]
      const position = origin + major * slow.stride + minor * fast.stride
      if (position >= end) break
      const [row, column] = slow === rows ? [major, minor] : [minor, major]
      const place = cellOf(rows, row) * columns.cells + cellOf(columns, column)
      cells[place] = worseOf(cells[place], pair.load(position - start))
    }
    if (next === rows.length * columns.length) break
  }

  const indices = worst.map((index, axis) => (drawn.includes(axis) ? ':' : index))
  const axisOf = ({ stride, ...axis }: typeof rows): HeatMapAxis => axis
  return {
    variable: shorten(name, LONGEST_NAME),
    slice: indices.length > 2 ? indicesText(variable, indices) : undefined,
    unit: shownUnit(variable),
    isMagnitude: variable.type.startsWith('complex') || undefined,
    rows: axisOf(rows),
    columns: axisOf(columns),
    worst: tally.worst?.() ?? {},
    ...asLevels(cells, variable.type.startsWith('complex')),
  }
}

function worseOf(cell: Cell | undefined, pair: StoredPair): Cell {
  const { expected, actual, used } = pair
  const size = used === 0 ? 0 : pair.error()
  if (cell && !cell.severity.beatenBy(used, size)) return cell
  const error =
    Number.isFinite(size) && Number.isFinite(expected) ? (actual < expected ? -size : size) : Number.NaN
  return { expected, actual, error, fails: used > 1, severity: new Severity(used, size) }
}

function asLevels(
  cells: readonly Cell[],
  isMagnitude: boolean,
): Pick<HeatMap, 'low' | 'high' | 'largestError' | 'expected' | 'actual' | 'error' | 'failing'> {
  const shown = (value: number): number => (isMagnitude ? Math.abs(value) : value)
  const [expected, actual] = [
    cells.map((cell) => shown(cell.expected)),
    cells.map((cell) => shown(cell.actual)),
  ]
  const errors = cells.map(({ error }) => shown(error))
  // An output that has blown up would leave no contrast in the oracle, so the oracle alone sets the scale.
  const ofOracle = expected.filter(Number.isFinite)
  const scale = new Set(ofOracle).size > 1 ? ofOracle : [...ofOracle, ...actual.filter(Number.isFinite)]
  const [low, high] = scale.length > 0 ? [Math.min(...scale), Math.max(...scale)] : [0, 0]
  const largestError = Math.max(0, ...errors.filter(Number.isFinite).map(Math.abs))
  const failing = Buffer.alloc(Math.ceil(cells.length / 8))
  for (const [at, { fails }] of cells.entries()) {
    if (fails) failing[at >> 3] = (failing[at >> 3] ?? 0) | (1 << (at & 7))
  }
  return {
    ...{ low, high, largestError },
    expected: levels(expected, low, high),
    actual: levels(actual, low, high),
    error: levels(errors, -largestError, largestError),
    failing: failing.toString('base64'),
  }
}

function levels(values: readonly number[], low: number, high: number): string {
  const levelOf = (value: number): number => {
    if (!Number.isFinite(value)) return NO_NUMBER
    // Halves, as the whole range may overflow.
    const share = high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5
    return Math.round(TOP_LEVEL * Math.min(1, Math.max(0, share)))
  }
  return Buffer.from(values.map(levelOf)).toString('base64')
}
