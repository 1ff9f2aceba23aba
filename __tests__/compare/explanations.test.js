import { describe, expect, test } from 'vitest'
import { explain, headline } from '../../src/compare/explanation/explain.ts'
import { comparisonOf, lines, outcomeOf, same } from './sides.js'

const TIGHT = { tolerance: 1e-9 }
const wave = (row) => Math.sin(row + 1) * 10
const table = (cells, header = 't u v') =>
  `${header}\n${lines(20, (row) => [row, ...cells(wave(row), wave(row + 50)).map((x) => x.toFixed(6))].join(' '))}`
const ORACLE = table((u, v) => [u, v])

test('tells how many values differ, the first and the worst, and advises no tolerance for a large change', async () => {
  const comparison = await comparisonOf('t energy\n0 1.50\n1 2.00\n', 't energy\n0 1.51\n1 2.75\n', {
    tolerance: 1e-3,
  })
  expect(explain(comparison)).toEqual([
    '2 of 4 values differ',
    'first: line 2, column energy at t = 0: expected 1.50, got 1.51 (absolute error 0.01, relative 0.00667)',
    'worst: line 3, column energy at t = 1: expected 2.00, got 2.75 (absolute error 0.75, relative 0.375)',
  ])
  expect(comparison.suggestion).toEqual({ tolerance: 0.75, relTolerance: 0.38 })
})

test.each([
  ['0.30\n', '0.31\n', {}, { tolerance: 0.01, relTolerance: 0.034 }],
  ['0\n', '0.0\n', {}, { tolerance: 0 }],
  ['0.0\n', '1e-12\n', { relTolerance: 0.1 }, { tolerance: 1e-12 }],
  ['12345678901234567890\n', '12345678901234567891\n', TIGHT, { tolerance: 1, relTolerance: 8.2e-20 }],
  ['1.0 1.0\n', '1.1 NaN\n', TIGHT, undefined],
  ['1.0 a\n', '1.1 b\n', TIGHT, undefined],
  ['1.0\n', '1.1\n2.0\n', TIGHT, undefined],
  ['1\n', '2\n', { ...TIGHT, exactIntegers: true }, undefined],
  ['1.0\n', '1.1\n', { fields: { 1: TIGHT } }, undefined],
  ['1.0\n', '1.1\n', { as: 'text' }, undefined],
])('for %j against %j under %j, suggests %j', async (expected, actual, rules, suggestion) => {
  expect((await comparisonOf(expected, actual, rules)).suggestion).toEqual(suggestion)
})

describe('names the cause', () => {
  test.each([
    ['columns u and v are swapped', ORACLE, table((u, v) => [v, u])],
    ['columns u and v are swapped', ORACLE, table((u, v) => [v, u], 't v u')],
    ['the sign of column v is flipped', ORACLE, table((u, v) => [u, -v])],
    ['column u is scaled by 1000', ORACLE, table((u, v) => [u * 1000, v])],
    ['columns u and v are scaled by 0.5', ORACLE, table((u, v) => [u / 2, v / 2])],
    ['column v is shifted by -273.15', ORACLE, table((u, v) => [u, v - 273.15])],
    ['NaN appeared in 2 values, first on line 2', '1\n2\n3\n', '1.5\nNaN\nnan\n'],
    ['field overflow: stars stand in place of a number on line 1', 'x 2.0 9999.9\n', 'x 2.0******\n'],
    ['the output is cut short: it ends after 1 of 3 lines', '1\n2\n3\n', '1.0\n'],
    ['the output is cut short: it ends in the middle of line 2 of 3', 'a\nbcd\ne\n', 'a\nb'],
    ['the output is cut short: it ends in the middle of line 1 of 1', '3.00\n', '3.'],
    ['the sign of column 3 is flipped', 'Si 1 2.0\nO 3 4.0\nH 5 6.5\n', 'Si 1 -2.0\nO 3 -4.0\nH 5 -6.5\n'],
    ['NaN appeared on line 1', '1.0\n', '-nan(ind)\n'],
    ["the output is cut short: it has none of the oracle's 2 lines", 'a\nb\n', ''],
    [
      'the same lines come in another order; "unordered: true" would allow that',
      'a 1\nb 2\n',
      'b 2.0\na 1\n',
    ],
    ['only whitespace differs', 'a b\nc\n', 'a\nb c\n'],
    ['only whitespace differs: blank lines', 'a\n\nb\n', 'a\nb\n'],
    ['only whitespace differs: one side has line endings of a lone CR', 'a\rb\r', 'a\nb\n'],
    ['only the final newline differs: the output lacks it', '1\n', '1.0'],
    [
      'only the encoding differs: the oracle is Latin-1 or Windows-1252, and the output is UTF-8',
      Buffer.from('5 \x80 \xe9\n', 'latin1'),
      '5 € é\n',
    ],
    [
      'only the encoding differs: accents are composed on one side and decomposed on the other',
      'é\n',
      'e\u0301\n',
    ],
    [
      'the encoding of the oracle looks like UTF-16 with no byte-order mark; save it as UTF-8',
      Buffer.from('ok\n', 'utf16le'),
      'ok\n',
    ],
    [
      'only timestamps differ; "masks: [timestamp]" would hide them',
      '2015-01-28 x 1\n',
      '2016-11-11 x 1.0\n',
    ],
  ])('%s', async (message, expected, actual) => {
    expect(headline(await comparisonOf(expected, actual, TIGHT))).toBe(message)
  })

  test('of a long table in another order', async () => {
    const rows = (order) => lines(40_000, (row) => `${order(row)} ${wave(order(row))}`)
    const { cause } = await comparisonOf(
      rows((row) => row),
      rows((row) => 39_999 - row),
      TIGHT,
    )
    expect(cause.kind).toBe('reordered')
  })

  test('with no tolerance set', async () => {
    expect(
      (
        await comparisonOf(
          ORACLE,
          table((u, v) => [u, -v]),
        )
      ).cause.kind,
    ).toBe('sign-flipped')
  })
})

test.each([
  ['a flip in some rows', ORACLE, table((u, v) => [u, Math.abs(v)])],
  ['a flip beside another change', ORACLE, table((u, v) => [u * u, -v])],
  ['a column copied over another', ORACLE, table((u) => [u, u])],
  ['a swap under another header', ORACLE, table((u, v) => [v, u], 't u w')],
  ['one value', '1.5\n', '3.0\n'],
  ['a constant column', '1.0\n1.0\n1.0\n', '2.0\n2.0\n2.0\n'],
  ['a coarse ratio', '2.5\n3.5\n4.5\n', '5.1\n7.0\n8.9\n'],
  ['a last digit', '1.21\n2.52\n3.83\n', '1.22\n2.52\n3.84\n'],
  ['a missing middle line', 'a\nb\nc\n', 'a\nc\n'],
  ['a timestamp and a result', '2015-01-28 x 1\n', '2016-11-11 x 2\n'],
  ['a row of stars', 'step 1\n', '****** FAILED\n'],
])('names no cause for %s', async (_, expected, actual) => {
  const comparison = await comparisonOf(expected, actual, TIGHT)
  expect(comparison.equal).toBe(false)
  expect(comparison.cause).toBeUndefined()
})

describe('the diff', () => {
  const changes = (diff) => diff.split('\n').filter((line) => /^[-+]/.test(line))

  test('leaves out lines that are equal under the rules, and realigns after an inserted line', async () => {
    const comparison = await comparisonOf('1.0\n2.0\n3.0\n4.0\n', '1.01\nwarning\n2.01\n3.5\n4.01\n', {
      tolerance: 0.1,
    })
    expect(comparison.diff).toBe('@@ -1,4 +1,5 @@\n 1.0\n+warning\n 2.0\n-3.0\n+3.5\n 4.0\n')
    expect(comparison.summary).toBe('1 of 4 values differs, 1 line is extra')
  })

  test.each([1, 150, 5000])('realigns after %i lines inserted far down', async (count) => {
    const [head, tail] = [lines(3000, wave), lines(6000, (row) => wave(row + 3000))]
    const { summary } = await comparisonOf(head + tail, head + lines(count, (row) => row + 100) + tail, TIGHT)
    expect(summary.replace(',', '')).toMatch(new RegExp(`^${count} lines? (is|are) extra$`))
  })

  test('keeps realigning through a long file', async () => {
    const actual = lines(100_000, (row) => `${row}.0${row % 2500 === 0 ? '\nwarning' : ''}`)
    expect((await comparisonOf(lines(100_000, String), actual, TIGHT)).summary).toBe('40 lines are extra')
  })

  test('pairs lines by their text when every value differs too', async () => {
    const { summary } = await comparisonOf(
      lines(1000, (row) => `x ${row}.0`),
      `note\n${lines(1000, (row) => `x ${row}.5`)}`,
      TIGHT,
    )
    expect(summary).toBe('1,000 of 1,000 values differ, 1 line is extra')
  })

  test('stays bounded when every line differs', async () => {
    const { comparison, fullDiff } = await outcomeOf(
      lines(100_000, (row) => `old ${row}`),
      lines(100_000, (row) => `new ${row}`),
    )
    expect(comparison).toMatchObject({ summary: '100,000 of 100,000 lines differ', diffTruncated: true })
    expect(comparison.signature).toBeUndefined()
    expect(comparison.diff.split('\n').length).toBeLessThanOrEqual(80)
    expect(fullDiff.length).toBeLessThan(1_001_000)
  })

  test.each([
    ['a\n', 'a  \n', ['-a', '+a··']],
    ['a b\n', 'a\tb\n', ['-a b', '+a\\tb']],
    ['a b\n', 'a\u00a0b\u200b\n', ['-a b', '+a\\u{a0}b\\u{200b}']],
    ['é\n', Buffer.from('\xe9\x1b[2J\r\r\n', 'latin1'), ['-é', '+\\xe9\\e[2J\\r']],
  ])('shows what cannot be seen in case %#', async (expected, actual, shown) => {
    expect(changes((await comparisonOf(expected, actual)).diff)).toEqual(shown)
  })

  test.each([
    ['numeric', ' '],
    ['table', ','],
  ])('clips a long %s line around the value that fails', async (as, separator) => {
    const line = (noise, value) =>
      `${[...Array(500).fill(noise), value, ...Array(500).fill(noise)].join(separator)}\n`
    const [removed, added] = changes(
      (await comparisonOf(line('1.00', '7.25'), line('1.01', '8.25'), { as, tolerance: 0.1 })).diff,
    )
    expect(removed).toMatch(/^-….{0,100}7\.25.{0,200}…$/)
    expect(added).toMatch(/^\+….{0,100}8\.25.{0,200}…$/)
  })
})

test('the same change has the same signature wherever it stands', async () => {
  const signature = async (...sides) => (await comparisonOf(...sides)).signature
  expect(await signature('a\nv1\n', 'a\nv2\n')).toBe(await signature('b\nc\nv1\nd\n', 'b\nc\nv2\nd\n'))
  expect(await signature('v1\n', 'v2\n')).not.toBe(await signature('v1\n', 'v3\n'))
})

test('a plot is thinned, and keeps the worst point', async () => {
  const rows = (spike) => `t u\n${lines(10_000, (row) => `${row} ${row === 7777 ? spike : wave(row)}`)}`
  const [plot, ...others] = (await comparisonOf(rows(1), rows(99), { tolerance: 0.5 })).plots
  expect(others).toEqual([])
  expect(plot).toMatchObject({ column: 'u', rows: 10_000 })
  expect(plot.lines.length).toBeLessThanOrEqual(400)
  expect(plot.lines).toEqual(plot.lines.toSorted((a, b) => a - b))
  const at = plot.lines.indexOf(7779)
  expect([plot.expected[at], plot.actual[at], plot.bound[at]]).toEqual([1, 99, 0.5])
})

describe('binary content', () => {
  test('is explained by its sizes and the first offset that differs', async () => {
    expect(explain(await comparisonOf('\0abc', '\0abXY'))).toEqual([
      'the bytes differ',
      'expected 4 bytes, got 5; the first difference is at offset 3',
    ])
  })

  test('is not forgiven a CR because its first NUL comes late', async () => {
    const header = 'text\n'.repeat(300_000)
    expect(await comparisonOf(`${header}\0\r\n`, `${header}\0\n`)).toMatchObject({
      equal: false,
      as: 'bytes',
    })
  })

  test('can still be read as numbers on request', async () => {
    expect(await same('\0 1.0\n', '\0 1.01\n', { as: 'numeric', tolerance: 0.1 })).toBe(true)
  })
})

describe('unordered', () => {
  test('pairs each line that fails with its nearest', async () => {
    const comparison = await comparisonOf('p 1.0\np 5.0\nq\np 9.0\n', 'p 9.0\nr\np 5.5\np 1.0\n', {
      unordered: true,
      ...TIGHT,
    })
    expect(comparison.summary).toBe('1 of 3 values differs, 1 line is missing, 1 line is extra')
    expect(comparison.worst).toMatchObject({ line: 2, expected: '5.0', actual: '5.5' })
  })

  test('may have to part two identical lines', async () => {
    expect(await same('1 0\n2 0\n', '2 0\n3 0\n', { unordered: true, tolerance: 1 })).toBe(true)
  })

  test('matches a shuffled grid whose coordinates are noisy', async () => {
    const point = (n, noise) =>
      [n % 30, Math.floor(n / 30) % 30, Math.floor(n / 900)].map((x) => x + noise * wave(n)).join(' ')
    const rules = { unordered: true, tolerance: 1e-6 }
    expect(
      await same(
        lines(27_000, (n) => point(n, 0)),
        lines(27_000, (n) => point((n * 7919) % 27_000, 1e-8)),
        rules,
      ),
    ).toBe(true)
  })

  test('counts the final newline once, whichever line is last', async () => {
    expect(await same('a\nb', 'b\na', { unordered: true })).toBe(true)
    expect((await comparisonOf('a\nb\n', 'b\na', { unordered: true })).cause.kind).toBe('final-newline')
  })
})
