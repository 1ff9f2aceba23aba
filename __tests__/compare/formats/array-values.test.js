import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compareArrays, variable } from './made-up-arrays.js'

const one = (expected, actual, rules, about, otherAbout = about) =>
  compareArrays([variable('u', expected, about)], [variable('u', actual, otherAbout)], rules)
const passes = async (...args) => (await one(...args)).equal
const singles = (...values) => Float32Array.from(values)
const COMPLEX = { type: 'complex128' }
const FILL = { fills: [-999] }

test.each([
  ['within a relative tolerance', [100], [101], { relTolerance: 0.01 }, true],
  ['beyond it', [100], [101.1], { relTolerance: 0.01 }, false],
  ['NaN against NaN', [Number.NaN, 1], [Number.NaN, 1.1], { tolerance: 1 }, true],
  ['NaN against a number', [Number.NaN], [1], { tolerance: 1e308 }, false],
  ['a number against NaN', [1, 1], [1.1, Number.NaN], { tolerance: 1e308 }, false],
  ['an infinity against a number', [1 / 0], [1e308], { relTolerance: 1 }, false],
  ['two infinities', [1 / 0], [-1 / 0], { relTolerance: 10 }, false],
  ['zeros of both signs', [0], [-0], { tolerance: 0 }, true],
  ['two doubles two steps apart', [1], [1 + 2 * Number.EPSILON], { ulps: 2 }, true],
  ['three steps apart', [1], [1 + 3 * Number.EPSILON], { ulps: 2 }, false],
  ['singles one step apart', singles(1), singles(1 + 2 ** -23), { ulps: 1 }, true],
  ['singles two steps apart', singles(1), singles(1 + 2 ** -22), { ulps: 1 }, false],
  ['integers under ulps', Int32Array.of(1), Int32Array.of(2), { ulps: 9 }, false],
  ['integers under a tolerance', Int32Array.of(1), Int32Array.of(2), { tolerance: 1 }, true],
  ['exact integers', Int32Array.of(1), Int32Array.of(2), { tolerance: 1, exactIntegers: true }, false],
  [
    'int64 beyond a double',
    BigInt64Array.of(2n ** 62n),
    BigInt64Array.of(2n ** 62n + 1n),
    { tolerance: 0.9 },
    false,
  ],
  ['last-digit', [0.5], [0.6], { lastDigit: 1 }, false],
  ['noise beside a peak', [1e6, 0], [1e6, 1e-7], { peakTolerance: 1e-12 }, true],
  ['a change beside a peak', [1e6, 1 / 0, 0], [1e6, 1 / 0, 1e-5], { peakTolerance: 1e-12 }, false],
  ['a period', [359.9], [0.1], { tolerance: 0.3, fields: { u: { period: 360 } } }, true],
  ['a whole change of sign', [1, -2], [-1, 2], { fields: { u: { upToSign: true } } }, true],
  ['one change of sign', [1, -2], [-1, -2], { fields: { u: { upToSign: true } } }, false],
  ['another order', [3, Number.NaN, 1], [1, 3, Number.NaN], { fields: { u: { unordered: true } } }, true],
  ['other duplicates', [3, 1, 1], [1, 3, 3], { fields: { u: { unordered: true } } }, false],
  ['strings under a tolerance', ['1.0'], ['1.1'], { tolerance: 1 }, false],
  ['a masked string', ['run 2020-01-02 ok'], ['run 2021-03-04 ok'], { masks: ['timestamp'] }, true],
  ['what a mask leaves', ['run 2020-01-02 ok'], ['run 2021-03-04 bad'], { masks: ['timestamp'] }, false],
])('%s', async (_, expected, actual, rules, verdict) => {
  expect(await passes(expected, actual, rules)).toBe(verdict)
})

test('unordered rows move as wholes', async () => {
  const rules = { fields: { u: { unordered: true } } }
  expect(await passes([1, 2, 3, 4], [3, 4, 1, 2], rules, { shape: [2, 2] })).toBe(true)
  expect(await passes([1, 2, 3, 4], [2, 1, 4, 3], rules, { shape: [2, 2] })).toBe(false)
})

test('a float16 has its own last place', async () => {
  const half = { type: 'float16' }
  expect(await passes(singles(2 - 2 ** -10), singles(2 + 2 ** -9), { ulps: 2 }, half)).toBe(true)
  expect(await passes(singles(2 - 2 ** -10), singles(2 + 2 ** -9), { ulps: 1 }, half)).toBe(false)
})

test('a complex number is judged by the magnitude of its error', async () => {
  expect(await passes([5, 0], [5, 1e-12], { relTolerance: 1e-9 }, COMPLEX)).toBe(true)
  expect(await passes([0, 0], [3, 4], { tolerance: 5 }, COMPLEX)).toBe(true)
  expect(await passes([0, 0], [3, 4], { tolerance: 4.9 }, COMPLEX)).toBe(false)
  expect(await passes([Number.NaN, 1], [Number.NaN, 2], { tolerance: 0.1 }, COMPLEX)).toBe(false)
  expect(await passes([1 / 0, 1], [1 / 0, 2], { relTolerance: 0.1 }, COMPLEX)).toBe(false)
  const conjugate = await one([1, 2, 3, 4, 5, 6], [1, -2, 3, -4, 5, -6], { tolerance: 0 }, COMPLEX)
  expect(conjugate.summary).toBe('u[2]: expected 5+6i, got 5-6i; 3 of 3 values differ')
  expect(conjugate.cause).toBeUndefined()
})

test('a fill value matches a fill value, and no number however near', async () => {
  const wide = { tolerance: 10 }
  expect(await passes([-999, 1], [-999, 2], wide, FILL)).toBe(true)
  expect(await passes([-999, 1], [1e20, 2], wide, FILL, { fills: [1e20] })).toBe(true)
  expect(await passes([-999, 1], [Number.NaN, 2], wide, FILL, { fills: [Number.NaN] })).toBe(true)
  expect(await passes([-999, 1], [-998, 1], wide, FILL)).toBe(false)
  expect(await passes([-999, 1], [-999, 1], wide, FILL, {})).toBe(false)
  expect(await passes([-999, 1], [-999, -1], { fields: { u: { upToSign: true } } }, FILL)).toBe(true)
  expect(await passes([-999, 1], [999, -1], { fields: { u: { upToSign: true } } }, FILL)).toBe(false)
  expect(await one([1, -998], [1, -999], wide, FILL)).toMatchObject({
    cause: { kind: 'fill-values' },
    summary: 'u[1]: expected -998, got fill (-999); 1 of 2 values differs',
    worst: { actual: 'fill (-999)' },
  })
})

test('a fill value is no peak', async () => {
  expect(await passes([1e36, 1], [1e36, 2], { peakTolerance: 1e-9 }, { fills: [1e36] })).toBe(false)
})

test('only its own field loosens an exact variable', async () => {
  const exact = { isExact: true }
  expect(await passes([5], [6], { tolerance: 1 }, exact)).toBe(false)
  expect(await passes(Uint8Array.of(1), Uint8Array.of(0), { tolerance: 1 }, { type: 'bool' })).toBe(false)
  expect(await passes([5], [6], { tolerance: 1, fields: { u: { upToSign: true } } }, exact)).toBe(false)
  expect(await passes([5], [6], { fields: { u: { tolerance: 1 } } }, exact)).toBe(true)
})

test('values print as they are stored', async () => {
  expect((await one(singles(0.1), singles(0.3), {})).summary).toBe('u: expected 0.1, got 0.3')
  expect(
    (await one(BigUint64Array.of(2n ** 64n - 1n), BigUint64Array.of(2n ** 64n - 2n), {})).worst,
  ).toMatchObject({
    expected: '18446744073709551615',
    actual: '18446744073709551614',
    absoluteError: 1,
  })
})

test('the verdict and the count are those of numpy.isclose, however the blocks fall and the values lie', async () => {
  const value = fc.constantFrom(0, 1, 1.05, -1, 2, -999, -998.95, Number.NaN, 1 / 0)
  const cases = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 3 }).chain((shape) => {
    const count = shape.reduce((a, b) => a * b)
    const cell = fc.oneof({ arbitrary: value.map((x) => [x, x]), weight: 5 }, fc.tuple(value, value))
    const layout = fc.record({ blockLength: fc.integer({ min: 1, max: 7 }), isColumnMajor: fc.boolean() })
    return fc.tuple(
      fc.constant(shape),
      fc.array(cell, { minLength: count, maxLength: count }),
      layout,
      layout,
    )
  })
  const columnMajor = (values, [length, ...rest]) => {
    if (rest.length === 0) return values
    const size = values.length / length
    const rows = Array.from({ length }, (_, row) =>
      columnMajor(values.slice(row * size, (row + 1) * size), rest),
    )
    return rows[0].flatMap((_, at) => rows.map((row) => row[at]))
  }
  const isClose = ([e, a]) =>
    Object.is(e, a) ||
    (e !== -999 && a !== -999 && Number.isFinite(e) && Math.abs(a - e) <= 0.1 * Math.abs(e))
  await fc.assert(
    fc.asyncProperty(cases, async ([shape, cells, ...layouts]) => {
      const sides = layouts.map((layout, side) => {
        const values = cells.map((cell) => cell[side])
        return [
          variable('u', layout.isColumnMajor ? columnMajor(values, shape) : values, {
            shape,
            ...layout,
            ...FILL,
          }),
        ]
      })
      const { equal, values } = await compareArrays(...sides, { relTolerance: 0.1 })
      const failures = cells.filter((cell) => !isClose(cell)).length
      expect([equal, values?.differing ?? 0]).toEqual([failures === 0, failures])
    }),
    { seed: 13, numRuns: 400 },
  )
})
