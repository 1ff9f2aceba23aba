import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { explain } from '../../src/compare/explanation/explain.ts'
import { holds } from './numbers/holds.js'
import { comparisonOf, lines, outcomeOf } from './sides.js'

const TIGHT = { relTolerance: 1e-12 }
const camelCase = (key) => key.replace(/-(.)/g, (_, letter) => letter.toUpperCase())

/** The rules after a reader has done as the advice says. */
function following(advice, rules) {
  const followed = { ...rules }
  const setField = (key, added) => {
    followed.fields = { ...followed.fields, [key]: { ...followed.fields?.[key], ...added } }
  }
  for (const line of advice) {
    const [yaml, field] = line.split(' in the field ')
    const { fields = {}, ...added } = parse(yaml.replace(/[a-z-]+(?=:)/g, camelCase))
    if (field) setField(parse(field), added)
    else Object.assign(followed, added)
    for (const [key, own] of Object.entries(fields)) setField(key, own)
  }
  return followed
}

describe('advises', () => {
  test.each([
    [['rel-tolerance: 1e-15'], 'x 0.30000000000000004\n', 'x 0.3\n', {}],
    [['rel-tolerance: 2e-9'], '1.000000000000\n5.0\n', '1.000000001234\n5.0\n', TIGHT],
    [['last-digit: 1'], '1.2345 2.3456\n3.4567 4.5678\n', '1.2346 2.3456\n3.4567 4.5677\n', {}],
    [['last-digit: 2'], '1.234567E+02\n7.654321E+01\n', '1.234569E+02\n7.654321E+01\n', TIGHT],
    [['peak-tolerance: 5e-13'], '4.0E+03\n-2.0E+03\n1.0E-15\n', '4.0E+03\n-2.0E+03\n1.0E-09\n', TIGHT],
    [['peak-tolerance: 1e-15'], '{"u":[1.5,-2.5,1e-17]}', '{"u":[1.5,-2.5,-1e-17]}', { as: 'json' }],
    [['tolerance: 1e-16'], '1.5 1e-17\n2.5 -3e-17\n', '1.5 -4e-17\n2.5 2e-17\n', TIGHT],
    [['tolerance: 0'], '4.32E+04\n', '4.32E+004\n', {}],
    [['fields: { v: { up-to-sign: true } }'], 't v\n0 1.5\n1 -2.5\n', 't v\n0 -1.5\n1 2.5\n', TIGHT],
    [
      ["rel-tolerance: 2e-9 in the field 'v'"],
      't v\n0 1.5\n1 1.0\n',
      't v\n0 1.5\n1 1.000000001234\n',
      { fields: { v: TIGHT } },
    ],
    [
      ['rel-tolerance: 2e-9'],
      't v\n0 1.5\n1 1.0\n',
      't v\n0 1.5\n1 1.000000001234\n',
      { ...TIGHT, fields: { v: { upToSign: true } } },
    ],
  ])('%j', async (advice, expected, actual, rules) => {
    expect((await comparisonOf(expected, actual, rules)).advice).toEqual(advice)
    expect((await comparisonOf(expected, actual, following(advice, rules))).equal).toBe(true)
  })

  test('within the section that a value stands in', async () => {
    const rules = { tolerance: 0, sections: [{ match: '^energy', ...TIGHT }] }
    const { advice } = await comparisonOf('energy 1.0\nx 2.0\n', 'energy 1.000000001234\nx 2.0\n', rules)
    expect(advice).toEqual(["rel-tolerance: 2e-9 in sections: match '^energy'"])
  })

  test('an absolute tolerance and up-to-sign only on a condition', async () => {
    const [noise] = explain(await comparisonOf('1.5 1e-17\n2.5 0.0\n', '1.5 -4e-17\n2.5 2e-17\n', TIGHT))
    expect(noise).toBe('only rounding noise differs, if values below 1e-16 mean zero')
    expect(explain(await comparisonOf('1.5\n2.5\n', '-1.5\n-2.5\n', TIGHT)).at(-1)).toBe(
      'would pass with fields: { 1: { up-to-sign: true } }, if that sign is arbitrary',
    )
  })
})

test.each([
  ['a change of 1%', '1.50000\n2.50000\n', '1.51500\n2.50000\n'],
  ['a count', 'steps 1000000\n', 'steps 1000001\n'],
  ['a value of two digits', '0.5\n', '0.6\n'],
  ['one small value that is flipped', '4e3\n-2e3\n1.5e-6\n', '4e3\n-2e3\n-1.5e-6\n'],
  ['a lone value that is flipped', 'dipole 1.5e-30\n', 'dipole -1.5e-30\n'],
  ['a column that is small in its unit', '100.5 1e-15\n200.5 2e-15\n', '100.5 1.3e-15\n200.5 2.9e-15\n'],
  ['noise beside such a column', '1.5 1e-20 1e-17\n2.5 2e-20 0.0\n', '1.5 1e-20 -4e-17\n2.5 2e-20 2e-17\n'],
  ['the tail of a decay', '1.0\n1e-4\n1e-9\n', '1.0\n1e-4\n3e-9\n'],
  ['a row in another unit', '-1.2e9\n0.001\n3.5\n', '-1.2e9\n0.002\n3.5\n'],
  ['a change beside a fill value', '9.96921e36\n1.5\n-2.5\n', '9.96921e36\n-1.7\n-2.5\n'],
  ['a change beside a small fill value', '-9999.0\n1.5\n0.001\n', '-9999.0\n1.5\n-0.002\n'],
  ['a tiny factor', '1.0\n2.0\n3.0\n', '1.0000001\n2.0000002\n3.0000003\n'],
])('advises nothing for %s', async (_, expected, actual) => {
  const comparison = await comparisonOf(expected, actual, TIGHT)
  expect(comparison).toMatchObject({ equal: false, advice: [] })
  expect(comparison.cause?.kind).not.toBe('noise')
})

test.each([
  [{ suggestion: { tolerance: 21, relTolerance: 2 } }, []],
  [{ suggestion: { tolerance: 1e-7, relTolerance: 3e-9 } }, ['would pass with rel-tolerance: 3e-9']],
  [{ suggestion: { tolerance: 0 } }, ['would pass with tolerance: 0']],
])('of a stored report with only %j, shows %j', (stored, shown) => {
  expect(explain({ equal: false, as: 'numeric', ...stored }).slice(1)).toEqual(shown)
})

describe('on random tables', () => {
  const NAMES = ['u', 'v', 'w']
  const LAYOUTS = {
    'a.dat': (rows) => `${NAMES.join(' ')}\n${lines(rows.length, (at) => rows[at].join(' '))}`,
    'a.csv': (rows) => `${NAMES}\n${lines(rows.length, (at) => rows[at])}`,
    'a.json': (rows) => `[${rows.map((row) => `{${row.map((x, at) => `"${NAMES[at]}":${x}`)}}`)}]`,
  }
  const signed = fc.integer({ min: -999_999, max: 999_999 }).map((n) => n / 1e6)
  const cell = fc.record({
    size: signed.map((x) => Math.sign(x || 1) * (0.1 + Math.abs(x))),
    noise: signed,
    isZero: fc.constantFrom(false, false, false, true),
  })
  const three = (item) => fc.tuple(item, item, item)
  const table = fc.record({
    name: fc.constantFrom(...Object.keys(LAYOUTS)),
    cells: fc.array(three(cell), { minLength: 2, maxLength: 12 }),
    scales: three(fc.constantFrom(1e-20, 1e-9, 1e-3, 1, 1, 1e4, 1e12)),
    digits: fc.constantFrom(4, 6, 12, 16),
    noise: fc.constantFrom(0, 1e-16, 1e-13, 1e-10, 1e-7, 1e-5, 1e-2),
    hasRules: fc.constantFrom('none', 'general', 'general', 'field'),
  })

  /** `change` may replace a value of the output. Cells that should be zero hold noise on both sides. */
  function sidesOf({ name, cells, scales, digits, noise, hasRules }, change = (x) => x) {
    const print = (valueAt) =>
      LAYOUTS[name](cells.map((row, r) => row.map((one, c) => valueAt(one, r, c).toExponential(digits))))
    const field = { [name === 'a.json' ? '/*/v' : 'v']: { tolerance: 0 } }
    const rules = { none: {}, general: TIGHT, field: { ...TIGHT, fields: field } }[hasRules]
    const expected = print(({ size, isZero }, _, c) => scales[c] * size * (isZero ? noise : 1))
    const actual = print((one, r, c) =>
      change(scales[c] * (one.isZero ? noise * one.noise : one.size * (1 + noise * one.noise)), r, c),
    )
    return {
      rules,
      compared: async (given) => (await outcomeOf(expected, actual, given, { name })).comparison,
    }
  }

  test('following the advice passes, with no warning and no wide tolerance', async () => {
    const advised = new Set()
    await holds(200, table, fc.constantFrom(-1, -1, -1, 1), async (given, flipped) => {
      const { rules, compared } = sidesOf(given, (x, _, c) => (c === flipped ? -x : x))
      const { advice = [] } = await compared(rules)
      if (advice.length === 0) return
      const followed = following(advice, rules)
      const { equal, warnings } = await compared(followed)
      expect({ equal, warnings }).toEqual({ equal: true, warnings: undefined })
      for (const own of [followed, ...Object.values(followed.fields ?? {})]) {
        expect(Math.max(own.relTolerance ?? 0, own.peakTolerance ?? 0)).toBeLessThanOrEqual(2e-4)
      }
      for (const line of advice) advised.add(line.split(':')[0])
    })
    expect([...advised]).toEqual(
      expect.arrayContaining(['fields', 'last-digit', 'peak-tolerance', 'rel-tolerance']),
    )
  })

  test('no tolerance is advised for a flipped sign, of a column or of one value', () =>
    holds(200, table, fc.nat(2), fc.option(fc.nat(11)), async (given, column, row) => {
      const isFlipped = (r, c) => c === column && (row === null || r === row % given.cells.length)
      fc.pre(given.cells.some((cells, r) => isFlipped(r, column) && !cells[column].isZero))
      const { rules, compared } = sidesOf(given, (x, r, c) => (isFlipped(r, c) ? -x : x))
      const comparison = await compared(rules)
      expect(comparison.equal).toBe(false)
      expect(explain(comparison).join('\n')).not.toMatch(/tolerance|last-digit|noise/)
    }))
})
