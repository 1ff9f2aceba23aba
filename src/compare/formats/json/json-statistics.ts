import { shorten } from '../../../base/display.js'
import type { Difference } from '../../comparison.js'
import { NumberRow } from '../../numbers/number-row.js'
import { negatedBound } from '../../rules/scoped-bound.js'
import { PrintedPair, printedDifference } from '../../statistics/printed-pair.js'
import { ValueStatistics } from '../../statistics/value-statistics.js'
import type { VariableStatistics } from '../../statistics/variable-statistics.js'
import { ROOT } from './json-index.js'
import type { JsonPairs } from './json-pairs.js'
import { type JsonVariable, jsonPlaceOf } from './json-variable.js'
import { loadNumber } from './scalars.js'

export interface JsonChanges {
  readonly statistics: ValueStatistics
  /** Counts the differences other than those between two numbers: changed values, and missing and extra entries. */
  readonly counts: Readonly<Record<'changed' | 'missing' | 'extra', number>>
}

/** Gathers the statistics of every pair of numbers, and counts the other differences. */
export function measureJson(pairs: JsonPairs): JsonChanges {
  const { comparer } = pairs
  const { expected, actual, expectedRow, actualRow } = comparer
  const statistics = new ValueStatistics(comparer.scope.bound)
  const counts = { changed: 0, missing: 0, extra: 0 }
  const followed = new Map<JsonVariable, VariableStatistics>()
  const current = { e: 0, a: 0 }

  const value: PrintedPair = new PrintedPair(comparer.scope.bound, () => {
    const { e, a } = current
    const { bound } = value
    return (): Difference => {
      const [left, right] = [new NumberRow(), new NumberRow()]
      loadNumber(expected, e, left)
      loadNumber(actual, a, right)
      return { ...jsonPlaceOf(expected, e), ...printedDifference(left, right, 0, bound) }
    }
  })

  function follow(variable: JsonVariable): VariableStatistics {
    if (!statistics.hasRoomFor(1)) return statistics.others
    const { path } = variable
    const name = shorten(path, 80) || 'the top level'
    const own = statistics.follow({
      name,
      isColumn: false,
      field: path,
      group: path.replace(/[^/]*(\/\*)?$/, ''),
      axis: 'index',
    })
    followed.set(variable, own)
    return own
  }

  pairs.walk(ROOT, ROOT, comparer.scope, comparer.variables, {
    number(e, a, scope, variable) {
      const own = followed.get(variable) ?? follow(variable)
      const negated = comparer.isNegated(scope, variable)
      if (negated) actualRow.negate(0)
      current.e = e
      current.a = a
      value.position = own.count
      value.load(expectedRow, actualRow, 0, negated ? negatedBound(scope.bound) : scope.bound, variable.peak)
      statistics.add(value, own)
    },
    other: (isEqual) => {
      if (!isEqual) counts.changed++
    },
    unpaired: (state) => counts[state]++,
  })
  return { statistics, counts }
}
