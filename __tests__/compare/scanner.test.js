import { expect, test } from 'vitest'
import { comparisonOf, same, splitLine } from './sides.js'

const numbersIn = (line) => splitLine(line).flatMap((piece) => (piece.kind === 'number' ? [piece.text] : []))

test.each([
  ['1 -2.5 +.5 6. 7e3 8.0D-02 9.5q+1', '1 -2.5 +.5 6. 7e3 8.0D-02 9.5q+1'],
  ['x=1.5, z=(2.0,-3.0); [4|5]', '1.5 2.0 -3.0 4 5'],
  ['12.5ms 3% 20°C 4.5µs 10kB 9.8m/s', '12.5 3 20 4.5 10 9.8'],
  ['≈1.5 ±0.2 1.5+-0.3 2.5+/-0.4', '1.5 0.2 1.5 -0.3 2.5 -0.4'],
  ['energy.......1.25 is 2.5. Next', '1.25 2.5'],
  ['(1.5-2.5j) (1+2j) 2.1x+0.5', '1.5 -2.5 1 +2 2.1 +0.5'],
  ['iter:5 E:1.5 0.5:2.5 1.5/2.5', '5 1.5 0.5 2.5 1.5 2.5'],
  ['NaN -nan +Inf -Infinity 1.0-Inf NaN-1.5', 'NaN -nan +Inf -Infinity 1.0 -Inf NaN -1.5'],
  ['\x1b[32m1.5\x1b[0m', '1.5'],
  ['2.00000-132.60063  12-0.5000', '2.00000 -132.60063 12 -0.5000'],
  ['0.12345-1000.12345-2000.12345', '0.12345 -1000.12345 -2000.12345'],
  ['0.577196-104 1.2345+300', '0.577196-104 1.2345+300'],
  ['-.16E-27-.14E-35-.00E+000.30E+020.75E+03', '-.16E-27 -.14E-35 -.00E+00 0.30E+02 0.75E+03'],
  ['120.597E+070.275E+03', '0.597E+07 0.275E+03'],
  ['4.30E+0044.50E+004', '4.30E+004 4.50E+004'],
  ['0.504E-920.355-1000.158E-980.285-100-.000E+00', '0.504E-92 0.355-100 0.158E-98 0.285-100 -.000E+00'],
  ['2.00000**********    0', '2.00000 0'],
])('finds the numbers in %j', (line, numbers) => {
  expect(numbersIn(line)).toEqual(numbers.split(' '))
})

test.each([
  'H2O node-1 run_2 file.3 out/12/x Δ1 é2 3d10 1_000',
  'v1.2 1.2.3 5.15.0-91 2.1-beta 3.12rc1 version 2.1',
  '2015-01-28 28/01/2015 28-Jan-2015 2Oct2016 28 Jan 2015, Jan 28, 2015',
  '17:34 17:34:01.25 23:56: 9 2015-01-28T17:34:01+01:00 Wed Jan 28 17:34:01 2015',
  '9f3a41e7 1234e56 123456ab 0x1F 550e8400-e29b-41d4-a716-446655440000',
  '10.0.0.1:8080 fe80::1 ::1 00:1a:2b:3c:4d:56 aa:bb:cc:dd:ee:12',
  '1.5002.500 1.0-7 0.5-100 10-20 3/4 1e1234567890',
  'nanometre information inf.txt',
])('reads %j as text', (line) => {
  expect(numbersIn(line)).toEqual([])
})

test.each([
  ['total 1,234', 'total 2,234'],
  ['1,05', '1,5'],
  ['x 10^3', 'x 10^4'],
  ['a b', 'ab'],
  ['1.0', '- 1.0'],
  ['1.0\n\n', '1.0\n'],
  ['1.25\n', '1.2'],
  ['1e+999999999', '2e+999999999'],
  ['1e+999999999', '1e-999999999'],
  ['1e999', 'inf'],
])('no tolerance of 5 makes %j equal %j', async (expected, actual) => {
  expect(await same(expected, actual, { tolerance: 5 })).toBe(false)
})

test.each([
  ['  a \t b  1 ', 'a b 1', { tolerance: 0 }],
  ['( 1.0, 2.0)', '(1.0,2.0 )', { tolerance: 0 }],
  ['1,100.5', '1,100.6', { tolerance: 0.1 }],
  ['1e+999999999', '1.1e+999999999', { relTolerance: 0.1, tolerance: 1e-300 }],
  ['1e-999999999', '1', { tolerance: 1 }],
  ['0e+999999999', '-0', { tolerance: 0 }],
  [`3.${'14'.repeat(4000)}`, `3.${'14'.repeat(4000)}000`, { tolerance: 0 }],
  ['1000000 1.5', '1000001.0 1.5', { relTolerance: 1e-5, exactIntegers: true }],
  ['5.0e2\n0.0', '5.0e2\n0.0005', { peakTolerance: 1e-6 }],
])('passes case %# under its rules', async (expected, actual, rules) => {
  expect(await same(expected, actual, rules)).toBe(true)
})

test('a tiny term still tips a value over the bound', async () => {
  expect(await same('-1e-999999999', '1', { tolerance: 1 })).toBe(false)
})

test.each([
  ['other text', 'energy 500\ncharge 1e-9\n'],
  ['a blank line', '500\n\n1e-9\n'],
  ['an infinity', 'inf\n1e-9\n'],
])('a peak does not reach past %s', async (_, expected) => {
  expect(await same(expected, expected.replace('1e-9', '2e-9'), { peakTolerance: 1e-6 })).toBe(false)
})

test('a peak further down counts, and only the oracle has peaks', async () => {
  expect(await same('1e-9\n500\n', '2e-9\n500\n', { peakTolerance: 1e-6 })).toBe(true)
  expect(await same('1\n2\n', '1\n2e9\n', { peakTolerance: 1 })).toBe(false)
})

test('a pass records the largest share of the tolerance that it used', async () => {
  expect(await comparisonOf('1.00 2.00\n', '1.02 2.09\n', { tolerance: 0.1 })).toEqual({
    equal: true,
    as: 'numeric',
    toleranceUsed: 0.9,
  })
})

test('one line of many numbers with no newline is compared to its end', async () => {
  const line = '1.5 '.repeat(300_000)
  const { first, diff } = await comparisonOf(`${line}7.0`, `${line}8.0`, { tolerance: 0.1 })
  expect(first).toMatchObject({ line: 1, column: '300001', expected: '7.0', actual: '8.0' })
  expect(diff).toMatch(/^\+….* 8\.0$/m)
})
