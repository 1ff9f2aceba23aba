import { describe, expect, test } from 'vitest'
import { explain, headline } from '../../src/compare/explanation/explain.ts'
import { mostInformativeFirst } from '../../src/compare/explanation/failure-order.ts'
import { comparisonOf, lines } from './sides.js'

const TIGHT = { relTolerance: 1e-12 }
const headlineOf = async (...args) => headline(await comparisonOf(...args))

describe('a run that diverges', () => {
  const rows = (growth, start = Math.cos) =>
    Array.from({ length: 14 }, (_, step) => ({
      t: Number((step / 5).toFixed(1)),
      x: step > 6 ? Math.cos(step) + growth * 3 ** step : start(step),
    }))
  const csv = (records, header = 't,x') => `${header}\n${records.map(({ t, x }) => `${t},${x}\n`).join('')}`

  test('is named with the last row that agrees, in a table and in JSON', async () => {
    expect(await headlineOf(csv(rows(0)), csv(rows(1e-6)), TIGHT)).toBe(
      'column x agrees until t = 1.2, then diverges',
    )
    expect(await headlineOf(JSON.stringify(rows(0)), JSON.stringify(rows(1e-6)), { as: 'json' })).toBe(
      '/*/x agrees until t = 1.2, then diverges',
    )
  })

  test.each([[TIGHT], [{}]])(
    'keeps its account under a changed heading, with the rules %j',
    async (rules) => {
      expect(await comparisonOf(csv(rows(0)), csv(rows(1e-6), 'time,x'), rules)).toMatchObject({
        cause: { message: 'column x agrees until t = 1.2, then diverges; text differs too' },
        values: { compared: 28, differing: 7 },
        worst: { column: 'x' },
        plots: [{ column: 'x' }],
      })
    },
  )

  test('is not one whose zeros alone agree, nor one that comes back', async () => {
    const [atRest, moved] = [0, 1e-6].map((growth) => csv(rows(growth, () => 0)))
    expect((await comparisonOf(atRest, moved, TIGHT)).cause).toBeUndefined()
    const returning = [...rows(1e-6).slice(0, -1), rows(0).at(-1)]
    expect((await comparisonOf(csv(rows(0)), csv(returning), TIGHT)).cause).toBeUndefined()
  })
})

const CONFLICT = '<<<<<<< HEAD\n1\n=======\n2\n>>>>>>> other\n'

test.each([
  [
    'only rounding noise differs',
    lines(9, (n) => Math.sin(n)),
    lines(9, (n) => Math.sin(n) + (n % 2) * 1e-11),
  ],
  ['the sign of final energy is flipped', 'final energy = -7.25 eV\n', 'final energy = 7.25 eV\n'],
  [
    'the oracle holds the conflict markers of a merge; resolve the conflict, or regenerate it',
    CONFLICT,
    '1\n',
  ],
  ['the output holds the conflict markers of a merge; look for them in the input', '1\n', CONFLICT],
  ['the oracle has line endings of a lone CR; save it with LF or CRLF', 'a 1\rb 2\r', 'a 1\nb 3\n'],
  ['the output has line endings of a lone CR, and the oracle does not', 'a 1\nb 3\n', 'a 1\rb 2\r'],
  [
    'only the encoding differs: the oracle is Windows-1251, and the output is UTF-8',
    Buffer.from('\xcc\xee\xf1\xea\xe2\xe0\n', 'latin1'),
    'Москва\n',
  ],
  [
    'only the encoding differs: the output is Shift_JIS, and the oracle is UTF-8',
    '東京\n',
    Buffer.from('\x93\x8c\x8b\x9e\n', 'latin1'),
  ],
  [
    'the oracle is not in the encoding UTF-8, and only characters beyond ASCII differ',
    Buffer.from('caf\x82\n', 'latin1'),
    'café\n',
  ],
])('names the cause: %s', async (message, expected, actual) => {
  expect(await headlineOf(expected, actual, TIGHT)).toBe(message)
})

test.each([
  ['a rule under a heading', 'Title\n=======\n1\n', 'Title\n=======\n2\n'],
  ['markers that both sides hold', `${CONFLICT}a\n`, `${CONFLICT}b\n`],
  ['a progress bar', '10%\r99%\ndone\nx\n', 'done\ny\n'],
])('names no cause for %s', async (_, expected, actual) => {
  expect((await comparisonOf(expected, actual, TIGHT)).cause).toBeUndefined()
})

test.each([
  ['YAML', 'a:\n  x: 1\nb:\n  y: 2\n', 'a:\n  y: 2\nb:\n  x: 1\n', false],
  ['XML', '<a>\n <b/>\n</a>\n<c>\n</c>\n', '<a>\n</a>\n<c>\n <b/>\n</c>\n', false],
  ['numbers under headings', 'a\n  1.5\nb\n  2.5\n', 'a\n  2.5\nb\n  1.5\n', false],
  ['a padded table', 'n x\n  9 1.5\n 10 2.5\n', 'n x\n 10 2.5\n  9 1.5\n', true],
])(
  'for %s in another order, offers unordered only where it is safe',
  async (_, expected, actual, isOffered) => {
    const { cause } = await comparisonOf(expected, actual, TIGHT)
    expect([cause.kind, cause.message.includes('unordered')]).toEqual(['reordered', isOffered])
  },
)

test.each([
  ['line 1, Final energy', 'Final energy ..... = 7.0 eV\n', 'Final energy ..... = 8.0 eV\n'],
  ['line 1, dt', 'step 3, dt = 7.0\n', 'step 3, dt = 8.0\n'],
  ['line 1, column 3', '1.0 eV 7.0\n', '1.0 eV 8.0\n'],
  ['line 2, column x at t = 1.2', 't x\n1.2 7.0\n', 't x\n1.2 8.0\n'],
])('calls a value %j', async (place, expected, actual) => {
  expect(explain(await comparisonOf(expected, actual, TIGHT))[1]).toContain(`first: ${place}: expected 7.0`)
})

test('shows the largest change where noise around zero is the worst', async () => {
  const { worst, largest } = await comparisonOf('1e-17\n2.5\n', '9e-17\n2.6\n', TIGHT)
  expect([worst.actual, largest.actual]).toEqual(['9e-17', '2.6'])
  expect((await comparisonOf('0.1\n2.5\n', '0.2\n2.9\n', TIGHT)).largest).toBeUndefined()
})

test('the diff of JSON is laid out as JSON', async () => {
  const { diff } = await comparisonOf('{"z":[1,2],"a":"x"}', '{"z":[1,3],"a":"x"}', { as: 'json' })
  expect(diff).toBe('@@ -1,7 +1,7 @@ /z/1\n {\n   "z": [\n     1,\n-    2\n+    3\n   ],\n   "a": "x"\n }\n')
})

test('the most telling output comes first', async () => {
  const sides = {
    same: ['1\n', '1\n'],
    noise: ['0.3\n', '0.30000000000000004\n'],
    text: ['a\n', 'b\n'],
    small: ['2.000\n', '2.100\n'],
    large: ['2.000\n', '3.000\n'],
    flip: ['1.5\n2.5\n', '-1.5\n-2.5\n'],
    nan: ['1.5\n', 'NaN\n'],
  }
  const outputs = await Promise.all(
    Object.entries(sides).map(async ([name, pair]) => ({ name, comparison: await comparisonOf(...pair) })),
  )
  expect(mostInformativeFirst(outputs).map(({ name }) => name)).toEqual(Object.keys(sides).reverse())
})

test.each(['', 'température\n'])(
  'a sign lost before a decimal comma is not called an encoding: %j',
  async (title) => {
    const sides = [`${title}0,75\n-0,75\n`, `${title}0,75\n0,75\n`]
    const { equal, cause } = await comparisonOf(...sides, { as: 'table', tolerance: 0.1 })
    expect([equal, cause?.kind === 'encoding']).toEqual([false, false])
  },
)
