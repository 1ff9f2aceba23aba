import fc from 'fast-check'
import { expect, test } from 'vitest'
import { holds } from './numbers/holds.js'
import { comparisonOf } from './sides.js'
import { FORMS } from './table-forms.js'

const CHANGES = {
  noise: ({ u }) => ({ u: u.map((x, row) => x * (1 + 1e-8 * Math.sin(row + 1))) }),
  flip: ({ u }) => ({ u: u.map((x) => -x) }),
  scale: ({ v }) => ({ v: v.map((x) => x * 1000) }),
  shift: ({ v }) => ({ v: v.map((x) => x + 273.15) }),
  swap: ({ u, v }) => ({ u: v, v: u }),
  nan: ({ u }, at) => ({ u: u.with(at % u.length, Number.NaN) }),
  outlier: ({ v }, at) => ({ v: v.with(at % v.length, 12345.678) }),
  drift: ({ u }) => ({ u: u.map((x, row) => x + Math.max(0, row - 2) ** 2) }),
}

const value = fc.integer({ min: -1e9, max: 1e9 }).map((whole) => whole / 7e6)
const rules = fc.constantFrom(
  () => ({ tolerance: 0 }),
  () => ({ tolerance: 1e-3 }),
  () => ({ relTolerance: 1e-10 }),
  () => ({ lastDigit: 1 }),
  () => ({ peakTolerance: 1e-6 }),
  (key) => ({ tolerance: 1e-9, fields: { [key('u')]: { upToSign: true } } }),
  (key) => ({ fields: { [key('v')]: { tolerance: 1e-3, period: 273.15 } } }),
  (key) => ({ relTolerance: 1e-6, fields: { [key('v')]: 'ignore' } }),
)

test('the same data gets the same verdict, cause and worst value in every form', async () => {
  const causes = new Set()
  await holds(
    400,
    fc.uniqueArray(value, { minLength: 8, maxLength: 24 }),
    fc.constantFrom(...Object.keys(CHANGES)),
    fc.nat(),
    rules,
    async (values, change, at, rulesFor) => {
      const rows = values.length >> 1
      const [u, v] = [values.slice(0, rows), values.slice(-rows)]
      const oracle = { t: u.map((_, row) => row / 4), u, v }
      const sides = [oracle, { ...oracle, ...CHANGES[change](oracle, at) }].map((columns) =>
        Object.fromEntries(
          Object.entries(columns).map(([name, cells]) => [name, cells.map((x) => x.toExponential(11))]),
        ),
      )
      const results = []
      for (const { as, write, key } of Object.values(FORMS)) {
        const { equal, cause, values, worst, suggestion, toleranceUsed } = await comparisonOf(
          ...sides.map(write),
          { as, ...rulesFor(key) },
        )
        // A swap has two values with the same error, and the one that is read first counts as the worst.
        const shown =
          worst &&
          (change === 'swap' ? worst.absoluteError : [worst.expected, worst.actual, worst.absoluteError])
        results.push({ equal, cause: cause?.kind, values, shown, suggestion, toleranceUsed })
      }
      causes.add(results[0].cause)
      expect(results).toEqual(results.map(() => results[0]))
    },
  )
  expect([...causes]).toEqual(
    expect.arrayContaining([
      'noise',
      'sign-flipped',
      'scaled',
      'shifted',
      'columns-swapped',
      'nan',
      'diverges',
    ]),
  )
})
