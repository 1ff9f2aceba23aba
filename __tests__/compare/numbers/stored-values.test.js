import { expect, test } from 'vitest'
import { compareArrays } from '../../../src/compare/tolerance/arrays.ts'
import { binaryToleranceUsed, complexToleranceUsed } from '../../../src/compare/tolerance/binary.ts'
import { boundOf } from '../../../src/compare/tolerance/bound.ts'

const STEP = Number.EPSILON
const INFINITY = Number.POSITIVE_INFINITY
const MAX = Number.MAX_VALUE

test.each([
  ['two steps apart', 1 + 5 * STEP, 1 + 7 * STEP, 'float64', 2],
  ['on both sides of a power of two', 1 - STEP / 2, 1 + STEP, 'float64', 2],
  ['negative', -1 - 5 * STEP, -1 - 8 * STEP, 'float64', 3],
  ['on both sides of zero', 2 * Number.MIN_VALUE, -3 * Number.MIN_VALUE, 'float64', 5],
  ['of opposite sign', 1, -1, 'float32', 2 * 127 * 2 ** 23],
  ['of opposite sign', 1, -1, 'float16', 2 * 15 * 2 ** 10],
  ['on both sides of zero', 2 ** -24, -(2 ** -24), 'float16', 2],
])('ulps counts the steps between floats that are %s: %d and %d as %s', (_, one, other, type, steps) => {
  const bound = boundOf({ ulps: steps })
  expect(binaryToleranceUsed(one, other, type, bound, 0)).toBe(1)
  expect(binaryToleranceUsed(other, one, type, bound, 0)).toBe(1)
})

test.each([
  [100, 101, { tolerance: 4 }, 0.25],
  [359, 0, { tolerance: 2, period: 360 }, 0.5],
  [0, 361, { tolerance: 2, period: 360 }, 0.5],
  [0, 7, { tolerance: 1, period: 6.5 }, 0.5],
  [0, 6, { tolerance: 0.25, period: 6.5 }, 2],
])('the stored integer %i against %i under %o uses %d of the tolerance', (expected, actual, rules, used) => {
  expect(binaryToleranceUsed(expected, actual, 'integer', boundOf(rules), 0)).toBe(used)
})

test('integers too far apart for a double are not rounded to a whole number of periods', () => {
  const bound = boundOf({ tolerance: 0.1, period: 2.5 })
  expect(binaryToleranceUsed(0n, 5n * 2n ** 58n + 1n, 'integer', bound, 0)).toBeGreaterThan(1)
})

test.each([{ tolerance: MAX / 2 }, { peakTolerance: 0.5 }])(
  'an error too large for a double is still measured against %o',
  (rules) => {
    expect(binaryToleranceUsed(MAX, -MAX, 'float64', boundOf(rules), MAX)).toBe(4)
  },
)

test.each([
  ['equal, with no tolerance', [1, 2], [1, 2], {}, 0],
  ['ignored', [1, 2], [Number.NaN, 9], 'ignore', 0],
  ['off by as much in each part', [0, 0], [1, 1], { tolerance: 1 }, Math.SQRT2],
  ['off by more in the real part', [0, 0], [4, 3], { tolerance: 2.5 }, 2],
  ['too small to square', [0, 0], [3e-200, 4e-200], { tolerance: 1e-200 }, 5],
  ['too large to square', [3e200, 4e200], [3e200, 5e200], { relTolerance: 0.1 }, 2],
  ['within ulps in each part', [1, 1], [1 + STEP, 1 + 2 * STEP], { ulps: 4 }, 0.5],
  ['beyond ulps in one part', [1, 1], [1, 1 + 8 * STEP], { ulps: 4 }, 2],
  ['within the tolerance, but beyond ulps', [1, 1], [4, 5], { tolerance: 10, ulps: 1 }, 0.5],
  ['within the tolerance only part by part', [1, 1], [4, 5], { tolerance: 4, ulps: 1 }, 1.25],
  ['NaN in one part, and close in the other', [Number.NaN, 1], [Number.NaN, 2], { tolerance: 2 }, 0.5],
  ['infinite in one part, and close in the other', [1, INFINITY], [2, INFINITY], { tolerance: 2 }, 0.5],
])('a complex number that is %s', (_, expected, actual, rules, used) => {
  expect(complexToleranceUsed(...expected, ...actual, 'float64', boundOf(rules), 0)).toBeCloseTo(used, 12)
})

test('any value passes where it is ignored', () => {
  expect(binaryToleranceUsed(1, Number.NaN, 'float64', boundOf('ignore'), 0)).toBe(0)
})

test('peak-tolerance stays a fraction of a small peak after an earlier value has used some of it', () => {
  const expected = Float64Array.of(1e-3, 0, 0)
  const actual = Float64Array.of(1e-3, 5e-7, 1e-4)
  const { firstFailure } = compareArrays(expected, actual, boundOf({ peakTolerance: 1e-3 }), { peak: 1e-3 })
  expect(firstFailure).toBe(2)
})

test.each([
  ['length', Float64Array.of(1, 2)],
  ['type', Float32Array.of(1)],
])('an array of another %s is never compared value by value', (_, actual) => {
  expect(() => compareArrays(Float64Array.of(1), actual, boundOf({}))).toThrow(RangeError)
})
