// The rule `unordered` compares arrays after sorting both sides.

import { checkLimit } from '../reading/limits.js'
import { corrupt } from '../reading/unreadable.js'
import { countOf, type ValueBlock, type Variable } from '../reading/variable.js'
import { widthOf } from './blocks.js'
import { emptyLike, rowMajor, type WritableBlock } from './reorder.js'

const MOST_SORTED_VALUES = 1 << 22

/** Sorts the columns of a table along their first axis, which is equally long in all. Each row stays together. */
export function sortedRows(given: readonly Variable[]): Variable[] {
  const columns = given.map(rowMajor)
  const rows = columns[0]?.shape[0] ?? 1
  let order: Uint32Array | undefined
  return columns.map((column) => ({
    ...column,
    async *blocks(): AsyncGenerator<ValueBlock, void> {
      order ??= await orderOf(columns, rows)
      const all = await allValues(column)
      if (all.length > 0) yield inOrder(all, order)
    },
  }))
}

async function orderOf(columns: readonly Variable[], rows: number): Promise<Uint32Array> {
  const length = columns.reduce((sum, column) => sum + lengthOf(column), 0)
  checkLimit(length, MOST_SORTED_VALUES, 'values in a variable that is unordered')
  // Noise can change the order of floats, so the other columns decide first.
  const mayBeNoisy = ({ type }: Variable): number => Number(/^(float|complex)/.test(type))
  const keys: ValueBlock[] = []
  for (const column of columns.toSorted((a, b) => mayBeNoisy(a) - mayBeNoisy(b)))
    keys.push(await allValues(column))
  return Uint32Array.from({ length: length > 0 ? rows : 0 }, (_, row) => row).sort((a, b) => {
    for (const values of keys) {
      const width = values.length / rows
      for (let at = 0; at < width; at++) {
        const [x, y] = [values[a * width + at] as number, values[b * width + at] as number]
        const order = x < y ? -1 : x > y ? 1 : Number(Number.isNaN(x)) - Number(Number.isNaN(y))
        if (order !== 0) return order
      }
    }
    return 0
  })
}

function lengthOf(variable: Variable): number {
  return countOf(variable.shape) * widthOf(variable)
}

async function allValues(variable: Variable): Promise<ValueBlock> {
  let [all, filled]: [ValueBlock | undefined, number] = [undefined, 0]
  for await (const block of variable.blocks()) {
    all ??= emptyLike(block, lengthOf(variable))
    for (const value of block) (all as WritableBlock)[filled++] = value
  }
  if (filled !== lengthOf(variable)) throw corrupt('the number of values does not fit its shape')
  return all ?? []
}

function inOrder(all: ValueBlock, order: Uint32Array): ValueBlock {
  const [sorted, width] = [emptyLike(all, all.length), all.length / order.length]
  for (let at = 0; at < all.length; at++) {
    ;(sorted as WritableBlock)[at] = all[
      (order[Math.floor(at / width)] as number) * width + (at % width)
    ] as number
  }
  return sorted
}
