// The two shortcuts may only pass a line. These are lines on which a slip in one would be a false pass.
import { expect, test } from 'vitest'
import { viewOf } from '../../../src/compare/numbers/characters.ts'
import { boundOf } from '../../../src/compare/tolerance/bound.ts'
import { LeadingDigits, LOOKAHEAD } from '../../../src/compare/tolerance/leading-digits.ts'
import { PassingLines } from '../../../src/compare/tolerance/passing-lines.ts'

const padded = (text) => Buffer.from(text + ' '.repeat(LOOKAHEAD))

/** The length that the shortcut passes, where the two lines start at different places in their files. */
function passingLength(
  expected,
  actual,
  rules,
  shortcut = new LeadingDigits(boundOf(rules)),
  largestUsed = 1,
) {
  const [left, right] = [padded(`##\n${expected}`), padded(`####\n${actual}`)]
  return shortcut.learnFormat(left, 3, largestUsed)
    ? shortcut.passingLength(viewOf(left), 3, viewOf(right), 5)
    : 0
}

test.each(['\n', '\r\n'])('leading digits pass a whole close line that ends in %j', (end) => {
  const [expected, actual] = [`1.2345678e+03 2.0000000e+00${end}`, `1.2345679e+03 2.0000009e+00${end}`]
  expect(passingLength(expected, actual, { tolerance: 1e-3 })).toBe(expected.length)
})

test.each([
  ['a letter that starts no exponent', '1.0000000e+00 1.0000000x-09\n', '1.0000000e+00 1.0001000x-09\n'],
  ['more text after a lone return', '1.0000000e+00\r\n', '1.0000000e+00\rx\n'],
  ['less text after a lone return', '1.0000000e+00\rx\n', '1.0000000e+00\r\n'],
  ['a letter after the exponent', '1.0000000e+00k\n', '1.0000001e+00k\n'],
])('leading digits leave a line with %s to the scanner', (_, expected, actual) => {
  expect(passingLength(expected, actual, { tolerance: 1e-6 })).toBe(0)
})

test('leading digits follow a change of format', () => {
  const shortcut = new LeadingDigits(boundOf({ tolerance: 1e-6 }))
  expect(passingLength('1.0000000e+00\n', '1.0000005e+00\n', {}, shortcut)).toBeGreaterThan(0)
  expect(passingLength('1.00000000e+00\n', '1.00000050e+00\n', {}, shortcut)).toBeGreaterThan(0)
  expect(passingLength('1.00000000e+00\n', '1.00000050e+00\n', {}, shortcut, 0.25)).toBe(0)
})

/** How many lines are skipped on each side. */
function skippedLines(expected, actual, rules) {
  const cursors = [expected, actual].map((text) => ({ chunk: padded(text), at: 0, number: 0 }))
  new PassingLines(boundOf(rules)).skip(...cursors, 0)
  return cursors.map(({ number }) => number)
}

test('both sides count the lines that are skipped, whatever their line ends', () => {
  const [expected, actual] = ['-3 1.5\r\n-3 2.5\r\n', '-3 1.6\n-3 2.6\n']
  expect(skippedLines(expected, actual, { tolerance: 0.5 })).toEqual([2, 2])
  expect(skippedLines(actual, expected, { tolerance: 0.5 })).toEqual([2, 2])
})

test.each([
  ['in the tens', '10.5', '20.5', { tolerance: 0.5 }],
  ['before four decimals', '1.0000', '2.0000', { tolerance: 0.5 }],
  ['by a little more than doubles show', '1000000.1', '1000000.2', { tolerance: 0.09999999999 }],
  ['beyond the range of a double', '0.0', '1.0e-400', { tolerance: 1e-300, relTolerance: 1 }],
  ['in a long run of digits', '0.0', `0.${'0'.repeat(400)}1`, { tolerance: 1e-300 }],
])('a line whose numbers differ %s is left to the scanner', (_, expected, actual, rules) => {
  expect(skippedLines(`${expected}\n`, `${actual}\n`, rules)).toEqual([0, 0])
})

test('identical lines at the top are not skipped, as they may be headings', () => {
  const cursors = [0, 1].map(() => ({ chunk: padded('1.5\nx y\n'), at: 0, number: 0 }))
  cursors[1].chunk.write('1.6')
  new PassingLines(boundOf({ tolerance: 0.5 })).skip(...cursors, 0, 2)
  expect(cursors[0].number).toBe(1)
})
