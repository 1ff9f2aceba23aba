import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NumberRow } from '../../../src/compare/numbers/number-row.ts'
import { scanNumbers } from '../../../src/compare/numbers/scanner.ts'
import { compareArrays, peakOf } from '../../../src/compare/tolerance/arrays.ts'
import { binaryToleranceUsed } from '../../../src/compare/tolerance/binary.ts'
import { boundOf } from '../../../src/compare/tolerance/bound.ts'
import { distance } from '../../../src/compare/tolerance/distance.ts'
import { negatedToleranceUsed, printedToleranceUsed } from '../../../src/compare/tolerance/printed.ts'
import { holds } from './holds.js'

function rowOf(text) {
  const row = new NumberRow()
  row.reset(Buffer.from(`${text}\n`), 0, text.length)
  scanNumbers(row)
  return row
}

test('a period and a negated side keep the verdict of exact arithmetic', () =>
  holds(
    3000,
    fc.record({
      expected: fc.oneof(fc.bigInt(-1000n, 1000n), fc.bigInt(-(10n ** 25n), 10n ** 25n)),
      scale: fc.integer({ min: -20, max: 3 }),
      period: fc.constantFrom(0n, 7n, 360n, 6_283_185_307n),
      turns: fc.oneof(fc.bigInt(-2n, 2n), fc.bigInt(-(10n ** 20n), 10n ** 20n)),
      tolerance: fc.bigInt(0n, 4n),
      error: fc.bigInt(-5n, 5n),
      negated: fc.boolean(),
    }),
    async ({ expected, scale, period, turns, tolerance, error, negated }) => {
      const actual = (expected + turns * period + error) * (negated ? -1n : 1n)
      const size = error < 0n ? -error : error
      const apart = period > 0n && period - size < size ? period - size : size
      const rows = [expected, actual].map((units) => rowOf(`${units}.e${scale}`))
      const bound = boundOf({
        tolerance: Number(`${tolerance}e${scale}`),
        period: Number(`${period}e${scale}`),
      })
      expect((negated ? negatedToleranceUsed : printedToleranceUsed)(...rows, 0, bound, 0) <= 1).toBe(
        apart <= tolerance,
      )
      if (!negated) expect(distance(...rows, 0, bound.period) / 10 ** scale).toBeCloseTo(Number(apart), 1)
    },
  ))

test.each([
  ['inf', '-inf', 0],
  ['inf', 'inf', Number.POSITIVE_INFINITY],
  ['nan', 'nan', 0],
  ['-0,75', '0,75', 0],
])('%s against the negative of %s uses %d of the tolerance', (expected, actual, used) => {
  expect(negatedToleranceUsed(rowOf(expected), rowOf(actual), 0, boundOf({}), 0)).toBe(used)
})

const MAX = Number.MAX_VALUE

test.each([
  [Number.NaN, Number.NaN, 'float64', {}, true],
  [Number.NaN, 1, 'float64', { tolerance: MAX }, false],
  [0, -0, 'float64', {}, true],
  [1 / 0, 1 / 0, 'float32', {}, true],
  [1 / 0, -1 / 0, 'float64', { relTolerance: 9 }, false],
  [MAX, 1 / 0, 'float64', { ulps: 5 }, false],
  [MAX, -MAX, 'float64', { relTolerance: 1.5 }, false],
  [MAX, -MAX, 'float64', { relTolerance: 2 }, true],
  [1, 1 + 2 ** -51, 'float64', { ulps: 2 }, true],
  [1, 1 + 2 ** -51, 'float64', { ulps: 1 }, false],
  [1, 1 - 2 ** -23, 'float32', { ulps: 2 }, true],
  [1, 1 - 2 ** -23, 'float32', { ulps: 1 }, false],
  [-5e-324, 5e-324, 'float64', { ulps: 2 }, true],
  [-1, 1, 'float64', { ulps: 1e9 }, false],
  [359.75, 0.25, 'float64', { tolerance: 0.5, period: 360 }, true],
  [-179, 179, 'float64', { tolerance: 1, period: 360 }, false],
  [2n ** 63n - 1n, 2n ** 63n - 2n, 'integer', {}, false],
  [0n, 2n ** 60n + 1n, 'integer', { tolerance: 2 ** 60 }, false],
  [0n, 360n * 2n ** 55n + 1n, 'integer', { period: 360 }, false],
  [0n, 360n * 2n ** 55n - 1n, 'integer', { period: 360, tolerance: 1 }, true],
  [1, 2, 'integer', { ulps: 5, lastDigit: 5 }, false],
  [1, 2, 'integer', { tolerance: 5, exactIntegers: true }, false],
])('the stored %s against %s as %s under %o passes: %s', (expected, actual, type, rules, passes) => {
  expect(binaryToleranceUsed(expected, actual, type, boundOf(rules), 0) <= 1).toBe(passes)
})

test('the loop over arrays agrees with the verdict on each value', () =>
  holds(
    2000,
    fc.constantFrom([Float64Array, 'float64'], [Float32Array, 'float32'], [Int32Array, 'integer']),
    fc.array(
      fc.tuple(fc.oneof(fc.double(), fc.integer()), fc.constantFrom(0, 0, 1e-16, 1e-7, 1, 360, Number.NaN)),
    ),
    fc.record(
      {
        tolerance: fc.constant(2),
        relTolerance: fc.constantFrom(1e-9, 3),
        ulps: fc.constant(2),
        period: fc.constant(360),
        peakTolerance: fc.constant(1e-9),
      },
      { requiredKeys: [] },
    ),
    fc.boolean(),
    async ([Values, type], pairs, rules, negated) => {
      const sign = negated ? -1 : 1
      const expected = Values.from(pairs, ([value]) => value)
      const actual = Values.from(pairs, ([value, move]) => sign * (value + move))
      const [bound, peak] = [boundOf(rules), peakOf(expected)]
      const shares = [...expected].map((value, at) =>
        binaryToleranceUsed(value, sign * actual[at], type, bound, peak),
      )
      const firstFailure = shares.findIndex((share) => !(share <= 1))
      expect(shares).not.toContain(Number.NaN)
      expect(compareArrays(expected, actual, bound, { peak, negated })).toEqual({
        firstFailure,
        toleranceUsed: Math.max(0, ...shares.slice(0, firstFailure < 0 ? undefined : firstFailure)),
      })
    },
  ))
