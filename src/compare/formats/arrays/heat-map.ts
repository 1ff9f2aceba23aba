import { shorten } from '../../../base/display.js'
import type { HeatMap, HeatMapAxis } from '../../comparison.js'
import type { Pauser } from '../../pauser.js'
import type { NumberArray } from '../../tolerance/arrays.js'
import { pairedBlocks } from './blocks.js'
import { toleranceUsedInBlocks } from './compare-blocks.js'
import { indicesOf, longAxes, stridesOf } from './reorder.js'
import { type StoredPair, shownUnit } from './stored-pair.js'
import { MOST_UNSAMPLED, type VariableDifferences } from './variable-differences.js'
import { indicesText, LONGEST_NAME } from './variable-text.js'

const MOST_CELLS = 96
const TOP_LEVEL = 254
const NO_NUMBER = 255

type Axis = HeatMapAxis & { readonly stride: number }

/** One cell of a heat map. It may cover many values, and keeps the worst of them. */
class Cell {
  expected: number = Number.NaN
  actual: number = Number.NaN
  used: number = -1
  private size: number = 0

  offer(pair: StoredPair): void {
    if (pair.toleranceUsed < this.used || (pair.toleranceUsed === this.used && pair.error() <= this.size))
      return
    this.expected = pair.expected
    this.actual = pair.actual
    this.used = pair.toleranceUsed
    this.size = pair.error()
  }

  /** The error with its sign. It is finite only if both sides are numbers. */
  get error(): number {
    return this.actual < this.expected ? -this.size : this.size
  }
}

/** Draws the slice through the worst value, along the last two axes that have more than one value. */
export async function heatMapOf(
  differences: VariableDifferences,
  pair: StoredPair,
  pauser: Pauser,
): Promise<HeatMap> {
  const { name, expected: variable } = differences.paired
  const [strides, worst] = [stridesOf(variable), indicesOf(variable, differences.worstPosition)]
  const long = longAxes(variable.shape)
  // A field of vectors is drawn one component at a time.
  const drawn = (
    long.length > 2 && variable.dimensions?.[long.at(-1) ?? 0] === 'component' ? long.slice(0, -1) : long
  ).slice(-2)
  const [rows, columns] = drawn.map((axis): Axis => {
    const [length, name] = [variable.shape[axis] ?? 1, variable.dimensions?.[axis]]
    return {
      ...{ name: name && shorten(name, 30), length, cells: Math.min(length, MOST_CELLS) },
      ...{ worst: worst[axis] ?? 0, stride: strides[axis] ?? 1 },
    }
  }) as [Axis, Axis]
  const origin = differences.worstPosition - rows.worst * rows.stride - columns.worst * columns.stride
  const cells = await worstOfCells(pair, origin, rows, columns, pauser)

  const indices = worst.map((index, axis) => (drawn.includes(axis) ? ':' : index))
  const axisOf = ({ stride, ...axis }: Axis): HeatMapAxis => axis
  return {
    variable: shorten(name, LONGEST_NAME),
    slice: indices.length > 2 ? indicesText(variable, indices) : undefined,
    unit: shownUnit(variable),
    isMagnitude: variable.type.startsWith('complex') || undefined,
    rows: axisOf(rows),
    columns: axisOf(columns),
    worst: differences.worst?.() ?? {},
    ...asLevels(cells, variable.type.startsWith('complex')),
  }
}

async function worstOfCells(
  pair: StoredPair,
  origin: number,
  rows: Axis,
  columns: Axis,
  pauser: Pauser,
): Promise<Cell[]> {
  const cells = Array.from({ length: rows.cells * columns.cells }, () => new Cell())
  const [slow, fast] = rows.stride > columns.stride ? [rows, columns] : [columns, rows]
  const placeOf = (axis: Axis, index: number): number =>
    Math.floor((index * axis.cells) / axis.length) * (axis === rows ? columns.cells : 1)
  const isLarge = rows.length * columns.length > MOST_UNSAMPLED
  function visit(start: number, end: number, step: number): void {
    for (let major = Math.max(0, Math.floor((start - origin) / slow.stride)); major < slow.length; major++) {
      const [first, line] = [origin + major * slow.stride, placeOf(slow, major)]
      const resumed = Math.max(0, Math.ceil((start - first) / fast.stride))
      for (let minor = resumed; minor < fast.length; minor += step - (minor % step)) {
        const position = first + minor * fast.stride
        if (position >= end) return
        cells[line + placeOf(fast, minor)]?.offer(pair.load(position - start))
      }
    }
  }
  const last = origin + (slow.length - 1) * slow.stride + (fast.length - 1) * fast.stride
  for await (const { expected, actual, start } of pairedBlocks(
    pair.variables.expected,
    pair.variables.actual,
    pauser,
  )) {
    if (start > last) break
    const blocks = [expected as NumberArray, actual as NumberArray, start] as const
    // Where a whole block of a large slice passes, one value from each row of a cell is enough.
    const isSampled =
      start + expected.length > origin && isLarge && toleranceUsedInBlocks(pair, ...blocks) <= 1
    visit(start, start + pair.useBlocks(...blocks), isSampled ? Math.floor(fast.length / fast.cells) : 1)
  }
  return cells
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
  for (const [at, { used }] of cells.entries()) {
    if (used > 1) failing[at >> 3] = (failing[at >> 3] ?? 0) | (1 << (at & 7))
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
    // The terms are halved because `high - low` may overflow.
    const share = high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5
    return Math.round(TOP_LEVEL * Math.min(1, Math.max(0, share)))
  }
  return Buffer.from(values.map(levelOf)).toString('base64')
}
