import { UsageError } from '../../../base/usage-error.js'
import { NumberRow } from '../../numbers/number-row.js'
import { printedAllowedError } from '../../tolerance/printed.js'
import { hashOf, type Items } from '../../unordered/items.js'
import { checkUnorderedCount } from '../../unordered/match-items.js'
import type { JsonIndex } from './json-index.js'
import type { JsonScope } from './json-scope.js'
import type { JsonVariable } from './json-variable.js'
import { loadNumber } from './scalars.js'

type Take = (value: number, allowed: number) => void

/** The part of `JsonComparer` that this file needs. Importing that class would make a cycle. */
interface ElementComparer {
  readonly expected: JsonIndex
  readonly actual: JsonIndex
  readonly flipped: boolean | undefined
  readonly needsVariables: boolean
  readonly mask: (quoted: string) => string
  usedByChild(e: number, a: number, position: number, scope: JsonScope, variable: JsonVariable): number
}

const HASH_RANGE = 2 ** 52
const row = new NumberRow()

/** Presents the elements of two arrays, or the records of two files, as items that `matchItems` pairs in any order. */
export function elementItems(
  comparer: ElementComparer,
  e: number,
  a: number,
  scope: JsonScope,
  variable: JsonVariable,
): Items {
  const { expected, actual } = comparer
  const [left, right] = [expected.children(e), actual.children(a)]
  checkUnorderedCount(Math.max(left.length, right.length), 'records or elements')
  const indexOf = (item: number): JsonIndex => (item < left.length ? expected : actual)
  const nodeOf = (item: number): number =>
    (item < left.length ? left[item] : right[item - left.length]) as number
  const scopeOf = (item: number): JsonScope => scope.child(indexOf(item), nodeOf(item), 0)
  const inFlip = comparer.flipped !== undefined
  return {
    expectedCount: left.length,
    actualCount: right.length,
    shapeOf: (item) => shapeOf(comparer, indexOf(item), nodeOf(item), scopeOf(item), inFlip),
    forEachNumber(item, take): void {
      const own =
        comparer.needsVariables && item < left.length
          ? variable.child(expected, nodeOf(item), item)
          : undefined
      forEachNumber(indexOf(item), nodeOf(item), scopeOf(item), own, take)
    },
    toleranceUsed: (one, other) => comparer.usedByChild(nodeOf(one), nodeOf(other), one, scope, variable),
  }
}

/** Hashes all of a value but its numbers. The hashes of members are summed, so that their order does not matter. */
function shapeOf(
  comparer: ElementComparer,
  index: JsonIndex,
  node: number,
  scope: JsonScope,
  inFlip: boolean,
): number {
  if (scope.hides(index, node)) return 1
  const kind = index.kind(node)
  if (kind === 'number' && scope.bound.upToSign && !inFlip) {
    throw new UsageError(
      `"up-to-sign" for "${scope.bound.field}" needs the records in order to find one sign for them all. Remove it, or "unordered".`,
    )
  }
  if (kind === 'number') return loadNumber(index, node, row) ? 2 : hashOf(index.text(node))
  if (kind === 'string') return hashOf(comparer.mask(index.text(node)))
  let shape = hashOf(index.text(node))
  let position = 0
  for (let child = node + 1; child < index.after(node); child = index.after(child)) {
    const own = shapeOf(
      comparer,
      index,
      child,
      scope.child(index, child, position),
      inFlip || scope.startsSign,
    )
    shape = (shape + hashOf(index.key(child) || (scope.unordered ? '' : String(position)), own)) % HASH_RANGE
    position++
  }
  return shape
}

/**
 * Visits the numbers that can guide the pairing, so none in an unordered array. Under `up-to-sign` it gives
 * magnitudes.
 */
function forEachNumber(
  index: JsonIndex,
  node: number,
  scope: JsonScope,
  variable: JsonVariable | undefined,
  take: Take,
): void {
  const { bound } = scope
  const kind = index.kind(node)
  if (scope.hides(index, node) || (scope.unordered && kind === 'array')) return
  if (kind === 'number' && bound.period === 0 && loadNumber(index, node, row)) {
    take(
      bound.upToSign ? Math.abs(row.value(0)) : row.value(0),
      printedAllowedError(row, 0, bound, variable?.peak ?? 0),
    )
  }
  if (!index.hasChildren(node)) return
  for (const [position, child] of index.sortedChildren(node).entries()) {
    forEachNumber(
      index,
      child,
      scope.child(index, child, position),
      variable?.child(index, child, position),
      take,
    )
  }
}
