// Doubles cannot decide these comparisons, so each one depends on the exact arithmetic.
import { expect, test } from 'vitest'
import { comparisonOf, same } from '../sides.js'

const EXACT_INTEGERS = { tolerance: 1e12, exactIntegers: true }
const JUST_UNDER_ONE = 1 - 2 ** -53
const zeros = (count) => '0'.repeat(count)

test.each([
  ['at a relative bound that rounds down', '0.7', '0.77', { relTolerance: 0.1 }],
  ['at the bound, with a carry through nine digits', '999999999', '1000000000', { tolerance: 1 }],
  ['at the bound of peak-tolerance', '0.7\n0.0', '0.7\n0.07', { peakTolerance: 0.1 }],
  ['at the bound of last-digit, beyond the range of a double', '1.5e400', '1.6e400', { lastDigit: 1 }],
  [
    'one period apart, where both round to the same double',
    `1${zeros(20)}`,
    `1${zeros(17)}360`,
    { tolerance: 0.1, sections: [{ match: '^', period: 360 }] },
  ],
])('two numbers pass %s', async (_, expected, actual, rules) => {
  expect(await same(`${expected}\n`, `${actual}\n`, rules)).toBe(true)
})

test.each([
  ['just beyond the tolerance', '0.30', '0.31', { tolerance: 0.009999999999999998 }],
  ['just beyond it, on both sides of zero', '-0.5', '0.5', { tolerance: JUST_UNDER_ONE }],
  ['just beyond it, after a detached sign', '1.0 - 2.0im', '1.0 - 3.0im', { tolerance: JUST_UNDER_ONE }],
  ['just beyond it, and beyond last-digit', '1.0', '2.0', { tolerance: JUST_UNDER_ONE, lastDigit: 1 }],
  [
    'just beyond it, with a tiny rel-tolerance',
    '1.0',
    `2.${zeros(20)}1`,
    { tolerance: 1, relTolerance: 1e-40 },
  ],
  ['just beyond peak-tolerance', '0.7\n0.0', `0.7\n0.07${zeros(20)}1`, { peakTolerance: 0.1 }],
  [
    'just beyond it, where a power of ten is no exact double',
    '0',
    '1.e-25',
    { tolerance: 9.999999999999999e-26 },
  ],
  ['as integers under last-digit', '5', '6', { lastDigit: 2 }],
  [
    'as integers under last-digit, just beyond the tolerance',
    '5',
    '6',
    { tolerance: JUST_UNDER_ONE, lastDigit: 1 },
  ],
  ['under last-digit, with more decimals than a double has', `1.${zeros(310)}`, '2.0', { lastDigit: 1 }],
  ['as exact integers of opposite sign', '5', '-5', EXACT_INTEGERS],
  ['as exact integers with the same last nine digits', '1000000007', '2000000007', EXACT_INTEGERS],
  ['as exact integers too large for a double', `1${zeros(400)}`, `2${zeros(400)}`, EXACT_INTEGERS],
  ['where one is infinite and the other overflows a double', 'inf', '1.0e400', { relTolerance: 1 }],
  ['a billion powers of ten apart', '1.0', '1.0e999999999', { tolerance: 1 }],
  [
    'too far apart to count the periods between them',
    '1.0',
    '1.0e999999999',
    { tolerance: 0.1, sections: [{ match: '^', period: 360 }] },
  ],
])('two numbers fail %s', async (_, expected, actual, rules) => {
  expect(await comparisonOf(`${expected}\n`, `${actual}\n`, rules)).toMatchObject({
    equal: false,
    values: { differing: 1 },
  })
})

test('beyond the range of a double, the tolerance used is that of the rule which allows most', async () => {
  const { toleranceUsed } = await comparisonOf('1.0e400\n', '1.1e400\n', { relTolerance: 0.4, lastDigit: 2 })
  expect(toleranceUsed).toBeCloseTo(0.25)
})
