import { compareArrays, type NumberArray } from '../../tolerance/arrays.js'
import type { Variable } from '../reading/variable.js'
import type { StoredPair } from './stored-pair.js'

/** The largest fraction of its tolerance that a value in two blocks uses. It also points `pair` at those blocks. */
export function toleranceUsedInBlocks(
  pair: StoredPair,
  expected: NumberArray,
  actual: NumberArray,
  start: number,
  usedBefore: number = 0,
): number {
  const { variables, bound, peak } = pair
  const count = pair.useBlocks(expected, actual, start)
  let [largest, from] = [0, 0]
  if (fillsAgree(variables.expected, variables.actual, expected, actual, bound.negated)) {
    if (!bound.negated && bytesOf(expected).equals(bytesOf(actual))) return 0
    // The fast loop handles neither complex numbers nor `ulps` for float16.
    if (count === expected.length && variables.expected.type !== 'float16') {
      const { firstFailure, toleranceUsed } = compareArrays(expected, actual, bound, {
        peak,
        negated: bound.negated,
        usedBefore,
      })
      if (firstFailure < 0) return toleranceUsed
      ;[largest, from] = [toleranceUsed, firstFailure]
    }
  }
  for (let index = from; index < count && largest <= 1; index++)
    largest = Math.max(largest, pair.load(index).toleranceUsed)
  return largest
}

function bytesOf(values: NumberArray): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength)
}

/**
 * Whether each fill value in one block faces the same fill value in the other, so that both can be compared as
 * numbers.
 */
function fillsAgree(
  { fills: ofOracle = [] }: Variable,
  { fills: ofOutput = [] }: Variable,
  expected: NumberArray,
  actual: NumberArray,
  isNegated: boolean,
): boolean {
  for (const fill of new Set([...ofOracle, ...ofOutput])) {
    const isShared = !isNegated && ofOracle.includes(fill) && ofOutput.includes(fill)
    const from = typeof fill === 'number' ? firstIndexOf(fill, expected, actual) : 0
    for (let at = from; at < expected.length; at++) {
      if (expected[at] !== fill && actual[at] !== fill) continue
      if (!isShared || expected[at] !== actual[at]) return false
    }
  }
  return true
}

/** The first index at which either block holds the number, or the length of the blocks if neither does. */
function firstIndexOf(number: number, expected: NumberArray, actual: NumberArray): number {
  // The plus sign makes V8 unbox the number once, and not again for each value.
  const wanted = +number
  const length = expected.length
  for (let at = 0; at < length; at++) if (expected[at] === wanted || actual[at] === wanted) return at
  return length
}
