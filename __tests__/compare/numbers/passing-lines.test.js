import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NumberRow } from '../../../src/compare/numbers/number-row.ts'
import { scanNumbers } from '../../../src/compare/numbers/scanner.ts'
import { boundOf } from '../../../src/compare/tolerance/bound.ts'
import { PassingLines } from '../../../src/compare/tolerance/passing-lines.ts'
import { printedToleranceUsed } from '../../../src/compare/tolerance/printed.ts'
import { comparisonOf, lines } from '../sides.js'
import { holds } from './holds.js'

/** The shortcut leaves the last lines of a chunk alone. */
const END = 'the end'.repeat(9)

/** How many lines the shortcut passes, and the share of the tolerance that it reports. */
function skip(expected, actual, rules) {
  const cursors = [expected, actual].map((text) => ({
    chunk: Buffer.from(`${text}${END}`),
    at: 0,
    number: 0,
  }))
  const used = new PassingLines(boundOf(rules)).skip(...cursors, 0)
  return { lines: cursors[0].number, used, rest: cursors.map(({ chunk, at }) => chunk.toString('utf8', at)) }
}

function scanned(line) {
  const row = new NumberRow()
  const bytes = Buffer.from(`${line}\n`)
  row.reset(bytes, 0, bytes.length - 1)
  scanNumbers(row)
  return row
}

test('passes over identical lines and close rows, and stops at the first that is neither', () => {
  expect(
    skip('a title\n1 1.00e+00\t-2.0\r\n2.5,.5\n7.0\n', 'a title\n 1  1.05E0\t-2.025\n2.5,0.5\n8.0\n', {
      tolerance: 0.1,
    }),
  ).toEqual({ lines: 3, used: expect.closeTo(0.5), rest: [`7.0\n${END}`, `8.0\n${END}`] })
})

test('whatever it passes, the scanner passes with the same share of the tolerance', async () => {
  const token = fc.constantFrom(
    ...'0 -0 00 1 05 234 1.5 1.50 1.51 -1.5 .5 1. 0.0 -0.0 07.5 07.6 1.234 1.235 000.0e3 000.0e9 1.5e3 1.5D+03 1.5e 1.5e-400 1.5-2.5 1.5.2 1.5x 15e2 nan - \r \x1f'.split(
      ' ',
    ),
  )
  const separator = fc.constantFrom(' ', ' ', ' ', '  ', '\t', ',', ', ', '')
  const both = (some) =>
    fc.oneof({ weight: 3, arbitrary: some.map((one) => [one, one]) }, fc.tuple(some, some))
  const rules = fc.record({
    tolerance: fc.constantFrom(0, 0.01, 5),
    lastDigit: fc.nat(1),
    period: fc.constantFrom(0, 3),
  })
  let passed = 0
  await holds(
    20_000,
    fc.array(fc.tuple(both(token), both(separator)), { minLength: 1, maxLength: 3 }),
    rules,
    async (parts, given) => {
      const [expected, actual] = [0, 1].map((side) => parts.map(([a, b]) => a[side] + b[side]).join(''))
      const { lines: count, used } = skip(`${expected}\n`, `${actual}\n`, given)
      if (count === 0 || expected === actual) return
      passed++
      const rows = [expected, actual].map((line) => scanned(line.replace(/\r$/, '')))
      const gaps = rows.map((row) =>
        Array.from({ length: row.count + 1 }, (_, at) => row.gap(at).replaceAll(' ', '')),
      )
      expect(gaps[0]).toEqual(gaps[1])
      const shares = Array.from({ length: rows[0].count }, (_, at) =>
        printedToleranceUsed(...rows, at, boundOf(given), 0),
      )
      expect(Math.max(0, ...shares)).toBeCloseTo(used, 9)
      expect(used).toBeLessThanOrEqual(1)
    },
  )
  expect(passed).toBeGreaterThan(200)
})

test('a long file reports its largest share, and fails on any one line', async () => {
  const file = (at, move) =>
    lines(3000, (index) => `${index} ${(index + 0.001 + (index === at ? move : 0)).toFixed(6)}`)
  const oracle = lines(3000, (index) => `${index} ${index.toFixed(4)}`)
  for (const at of [0, 250, 251, 252, 1777, 2999]) {
    expect(await comparisonOf(oracle, file(at, 0.007), { tolerance: 0.01 })).toMatchObject({
      equal: true,
      toleranceUsed: 0.8,
    })
    expect(await comparisonOf(oracle, file(at, 0.009001), { tolerance: 0.01 })).toMatchObject({
      equal: false,
      first: { line: at + 1 },
    })
  }
})
