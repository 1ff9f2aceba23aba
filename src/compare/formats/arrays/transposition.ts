import type { Variable } from '../reading/variable.js'
import type { ArrayComparer } from './array-comparer.js'
import { rowMajor, transposed } from './reorder.js'
import type { NamedVariable } from './variable-list.js'

const MOST_TRIES = 4

/** Whether the output has the oracle's values with the axes in another order. */
export async function isTransposed(comparer: ArrayComparer, entry: NamedVariable): Promise<boolean> {
  const { name, variable } = entry
  const other = comparer.output.entries.get(name)?.variable
  if (!other || entry.count < 2) return false
  for (const axes of ordersThatFit(variable, other).slice(0, MOST_TRIES)) {
    const [expected, actual] = [rowMajor(variable), transposed(other, axes)]
    const bound = comparer.keys.boundOf(entry)
    if ((await comparer.toleranceUsedBy({ kind: 'paired', name, entry, bound, expected, actual })) <= 1)
      return true
  }
  return false
}

/**
 * Lists the likely orders of axes that give the oracle's shape: by the names of the dimensions, reversed, with
 * two axes exchanged, or rotated by one.
 */
function ordersThatFit(expected: Variable, actual: Variable): number[][] {
  const axes = [...actual.shape.keys()]
  const orders = [
    expected.dimensions?.map((name) => actual.dimensions?.indexOf(name) ?? -1) ?? [],
    axes.toReversed(),
    ...axes.flatMap((a) => axes.slice(a + 1).map((b) => axes.with(a, b).with(b, a))),
    [...axes.slice(1), 0],
    [...axes.slice(-1), ...axes.slice(0, -1)],
  ]
  const fits = (order: number[]): boolean =>
    new Set(order).size === axes.length &&
    String(order) !== String(axes) &&
    String(order.map((axis) => actual.shape[axis])) === String(expected.shape)
  return [...new Map(orders.filter(fits).map((order) => [String(order), order])).values()]
}
