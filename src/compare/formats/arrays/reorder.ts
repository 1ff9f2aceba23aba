import { corrupt } from '../reading/unreadable.js'
import { countOf, type ValueBlock, type Variable } from '../reading/variable.js'
import { partOf, widthOf } from './blocks.js'

/**
 * To bound its memory, reordering makes this many entries at a time, and reads the whole variable for each such
 * tile.
 */
const TILE_LENGTH = 1 << 22

export type WritableBlock = { [index: number]: number | bigint | string; readonly length: number }

/** For each axis, how many positions lie between neighbouring values in the order in which they are stored. */
export function stridesOf({ shape, isColumnMajor }: Pick<Variable, 'shape' | 'isColumnMajor'>): number[] {
  return shape.map((_, axis) =>
    (isColumnMajor ? shape.slice(0, axis) : shape.slice(axis + 1)).reduce((a, b) => a * b, 1),
  )
}

/** The indices of the value at a position in the blocks. */
export function indicesOf(variable: Variable, position: number): number[] {
  return stridesOf(variable).map(
    (stride, axis) => Math.floor(position / stride) % (variable.shape[axis] ?? 1),
  )
}

/** The axes along which a variable has more than one value. */
export function longAxes(shape: readonly number[]): number[] {
  return [...shape.keys()].filter((axis) => shape[axis] !== 1)
}

export function rowMajor(variable: Variable): Variable {
  return variable.isColumnMajor ? transposed(variable, [...variable.shape.keys()]) : variable
}

/** Returns the variable in row-major order, with its axis `axes[k]` moved to place k. */
export function transposed(variable: Variable, axes: readonly number[]): Variable {
  const shape = axes.map((axis) => variable.shape[axis] ?? 1)
  const strides = stridesOf({ shape })
  const stored = variable.shape.map((length, axis) => ({ length, step: strides[axes.indexOf(axis)] ?? 1 }))
  const fastestFirst = variable.isColumnMajor ? stored : stored.toReversed()
  return {
    ...variable,
    shape,
    dimensions: variable.dimensions && axes.map((axis) => variable.dimensions?.[axis]),
    isColumnMajor: false,
    blocks: () => tiles(variable, fastestFirst),
  }
}

interface StoredAxis {
  readonly length: number
  /** How many positions one step along this axis moves a value in the new order. */
  readonly step: number
}

async function* tiles(variable: Variable, axes: readonly StoredAxis[]): AsyncGenerator<ValueBlock, void> {
  const [count, width] = [countOf(variable.shape), widthOf(variable)]
  const perTile = Math.min(count, TILE_LENGTH / width)
  let tile: ValueBlock | undefined
  let low = 0
  do {
    const high = Math.min(count, low + perTile)
    let position = 0
    for await (const block of variable.blocks()) {
      tile ??= emptyLike(block, perTile * width)
      scatter(block, position, axes, width, tile as WritableBlock, low, high)
      position += block.length / width
    }
    if (position !== count) throw corrupt('the number of values does not fit its shape')
    if (tile) yield partOf(tile, 0, (high - low) * width)
    low = high
  } while (low < count)
}

/** Copies into `tile` those values of a block whose new positions are at least `low` and below `high`. */
function scatter(
  block: ValueBlock,
  start: number,
  [fastest = { length: 1, step: 1 }, ...slower]: readonly StoredAxis[],
  width: number,
  tile: WritableBlock,
  low: number,
  high: number,
): void {
  const { length, step } = fastest
  const end = start + block.length / width
  for (let run = Math.floor(start / length); run * length < end; run++) {
    let [base, rest] = [0, run]
    for (const axis of slower) {
      base += (rest % axis.length) * axis.step
      rest = Math.floor(rest / axis.length)
    }
    const offset = run * length - start
    const from = Math.max(0, -offset, Math.ceil((low - base) / step))
    const to = Math.min(length, end - run * length, Math.ceil((high - base) / step))
    for (let at = from; at < to; at++) {
      const target = (base + at * step - low) * width
      tile[target] = block[(offset + at) * width] as number
      if (width === 2) tile[target + 1] = block[(offset + at) * 2 + 1] as number
    }
  }
}

export function emptyLike(block: ValueBlock, length: number): ValueBlock {
  return new (block.constructor as new (length: number) => ValueBlock)(length)
}
