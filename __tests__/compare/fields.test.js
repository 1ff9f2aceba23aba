import { describe, expect, test } from 'vitest'
import { checkRules } from '../../src/compare/rules/rules-schema.ts'
import { comparisonOf, same } from './sides.js'
import { FORMS } from './table-forms.js'

describe.each(Object.entries(FORMS))('as %s', (_, { as, write, key }) => {
  const passes = (expected, actual, fields, general = { tolerance: 1e-6 }) =>
    same(write(expected), write(actual), {
      as,
      ...general,
      fields: Object.fromEntries(Object.entries(fields).map(([name, rules]) => [key(name), rules])),
    })

  test.each([
    ['negated as a whole', [-1.5, 2.5, 0, -3.5], true],
    ['negated, with noise', [-1.5000001, 2.5, 1e-9, -3.5], true],
    ['as it is, with noise', [1.5000001, -2.5, 0, 3.5], true],
    ['negated in one row', [-1.5, -2.5, 0, 3.5], false],
    ['negated in all rows but one', [-1.5, 2.5, 0, 3.5], false],
    ['negated and changed', [-1.5, 2.5, 0, -3.6], false],
  ])('up-to-sign judges a column that is %s', async (_, mode, equal) => {
    const t = [1, 2, 3, 4]
    expect(await passes({ t, mode: [1.5, -2.5, 0, 3.5] }, { t, mode }, { mode: { upToSign: true } })).toBe(
      equal,
    )
  })

  test('up-to-sign gives each column its own sign, and leaves the others alone', async () => {
    const oracle = { e: [1, 2], mode1: [1, 2], mode2: [3, 4] }
    const fields = { 'mode*': { upToSign: true } }
    expect(await passes(oracle, { ...oracle, mode2: [-3, -4] }, fields)).toBe(true)
    expect(await passes(oracle, { ...oracle, e: [-1, -2] }, fields)).toBe(false)
  })

  test.each([
    [359.95, 0.04, true],
    [-179.99, 179.99, true],
    [10, 730.1, true],
    [10, 730.2, false],
    [0, 180, false],
    [10, -10, false],
  ])('with a period of 360, %d against %d', async (expected, actual, equal) => {
    const sides = [expected, actual].map((phase) => ({ t: [1, 2], phase: [5, phase] }))
    expect(await passes(...sides, { phase: { tolerance: 0.1, period: 360 } })).toBe(equal)
    expect(await passes(...sides, { phase: { period: 360 } }, { tolerance: 0.1 })).toBe(equal)
  })

  test('a name beats a glob, and a longer glob beats a shorter', async () => {
    const oracle = { t: [1, 2], sxx: [1, 2], sigxx: [1, 2], sigyy: [1, 2] }
    const fields = { 's*': { tolerance: 10 }, 'sig??': { tolerance: 1 }, sigyy: { tolerance: 0.1 } }
    const moved = (name, by) => passes(oracle, { ...oracle, [name]: [1, 2 + by] }, fields)
    for (const [name, allowed] of Object.entries({ t: 1e-6, sxx: 10, sigxx: 1, sigyy: 0.1 })) {
      expect([await moved(name, allowed / 2), await moved(name, allowed * 2)]).toEqual([true, false])
    }
  })

  test('a glob that matches nothing is an error', async () => {
    const oracle = { t: [1, 2], u: [1, 2] }
    await expect(passes(oracle, oracle, { 'v*': 'ignore' })).rejects.toThrow('matches nothing')
  })
})

test('a column whose name holds a star is no glob', async () => {
  const rules = { as: 'table', fields: { 'u*': 'ignore' } }
  expect(await same('u*,up\n1,1\n', 'u*,up\n2,1\n', rules)).toBe(true)
  expect(await same('u*,up\n1,1\n', 'u*,up\n1,2\n', rules)).toBe(false)
})

describe.each(['numeric', 'table'])('as %s, the rule for a column', (as) => {
  const table = (cpu, below) => `step energy cpu\n1 2.0 ${cpu}\n2 2.5 0.4\n${below}\n`

  test.each([
    'Final energy',
    '\nFinal energy',
    'energy =',
    '\nConverged 12',
    'Converged: 12',
    '# 3',
    '\nn a b\n1 2',
  ])('does not reach the number after %j below its table', async (label) => {
    for (const cpu of ['ignore', { tolerance: 5 }]) {
      const rules = { as, tolerance: 1e-6, fields: { cpu } }
      expect(await same(table(0.3, `${label} 7.0`), table(0.9, `${label} 7.0`), rules)).toBe(true)
      expect(await same(table(0.3, `${label} 7.0`), table(0.3, `${label} 9.0`), rules)).toBe(false)
    }
  })

  test('reaches a row that is labelled with a word, with a warning', async () => {
    for (const cpu of ['ignore', { tolerance: 5 }]) {
      const rules = { as, tolerance: 1e-6, fields: { cpu } }
      const oracle = table(0.3, 'final 7.0 0.6')
      expect(await comparisonOf(oracle, table(0.3, 'final 7.0 0.8'), rules)).toMatchObject({
        equal: true,
        warnings: [{ code: 'column-outside-table', message: expect.stringContaining('line 4') }],
      })
      expect(await same(oracle, table(0.3, 'final 7.1 0.6'), rules)).toBe(false)
    }
  })

  test('warns of a labelled row at the end of a long table', async () => {
    const long = (cpu) => table(0.3, `${'3 2.5 0.4\n'.repeat(8000)}final 7.0 ${cpu}`)
    const { warnings } = await comparisonOf(long(0.6), long(0.8), { as, fields: { cpu: 'ignore' } })
    expect(warnings).toMatchObject([{ message: expect.stringContaining('line 8004') }])
  })

  test('reaches a row of totals with no warning', async () => {
    const sides = [0.7, 0.9].map((cpu) => table(0.3, `Total 4.5 ${cpu}`))
    expect(await comparisonOf(...sides, { as, fields: { cpu: 'ignore' } })).toEqual({ equal: true, as })
  })

  test('follows its name into the next table', async () => {
    const next = (cpu) => table(0.3, `\ncpu a b\n${cpu} 1 2`)
    expect(await same(next(1), next(2), { as, fields: { cpu: 'ignore' } })).toBe(true)
  })
})

test('up-to-sign gives each table of a log its own sign', async () => {
  const log = (first, second) => `n mode\n1 ${first}\n2 ${2 * first}\nn mode\n1 ${second}\n2 ${2 * second}\n`
  expect(await same(log(1, 3), log(1, -3), { fields: { mode: { upToSign: true } } })).toBe(true)
})

describe('in JSON', () => {
  const passes = (expected, actual, fields, more) =>
    same(JSON.stringify(expected), JSON.stringify(actual), { as: 'json', fields, ...more })

  test('** is any depth', async () => {
    const run = (wall, e) => ({ wall, e, steps: [{ inner: { wall, e } }] })
    expect(await passes(run(1, 1), run(2, 1), { '/**/wall': 'ignore' })).toBe(true)
    expect(await passes(run(1, 1), run(1, 2), { '/**/wall': 'ignore' })).toBe(false)
  })

  test('up-to-sign gives each array that it names its own sign', async () => {
    const modes = (second) => ({ modes: [[1, 2], second] })
    const each = { '/modes/*': { upToSign: true } }
    expect(await passes(modes([3, 4]), modes([-3, -4]), each)).toBe(true)
    expect(await passes(modes([3, 4]), modes([-3, 4]), each)).toBe(false)
    expect(await passes(modes([3, 4]), modes([-3, -4]), { '/modes': { upToSign: true } })).toBe(false)
  })

  test.each([
    [['a', 'b', 'a'], ['a', 'a', 'b'], true],
    [['a', 'b', 'a'], ['a', 'b', 'b'], false],
    [['a', 'b'], ['b', 'a', 'a'], false],
    [[1, '1'], ['1', '1'], false],
    [[], [null], false],
    [[1, 1.1], [1.19, 0.95], true],
    [
      [
        { k: 'a', v: 1 },
        { k: 'b', v: 2 },
      ],
      [
        { v: 2.05, k: 'b' },
        { k: 'a', v: 1 },
      ],
      true,
    ],
    [
      [
        { k: 'a', v: 1 },
        { k: 'b', v: 2 },
      ],
      [
        { k: 'b', v: 1 },
        { k: 'a', v: 2 },
      ],
      false,
    ],
    [
      [
        [1, 2],
        [3, 4],
      ],
      [
        [3, 4],
        [1, 2],
      ],
      true,
    ],
    [
      [
        [1, 2],
        [3, 4],
      ],
      [
        [2, 1],
        [3, 4],
      ],
      false,
    ],
  ])('an unordered array: %j against %j', async (expected, actual, equal) => {
    const fields = { '/tags': { unordered: true } }
    expect(await passes({ tags: expected }, { tags: actual }, fields, { tolerance: 0.1 })).toBe(equal)
  })

  test('other arrays keep their order', async () => {
    const fields = { '/tags': { unordered: true } }
    expect(await passes({ tags: [1, 2], xs: [1, 2] }, { tags: [2, 1], xs: [2, 1] }, fields)).toBe(false)
  })

  test('rules reach into an unordered array, which may hold another', async () => {
    const fields = { '': { unordered: true }, '/*/id': 'ignore', '/*/set': { unordered: true } }
    const oracle = [
      { id: 1, set: [1, 2] },
      { id: 2, set: [3, 4] },
    ]
    expect(
      await passes(
        oracle,
        [
          { id: 8, set: [4, 3] },
          { id: 9, set: [2, 1] },
        ],
        fields,
      ),
    ).toBe(true)
    expect(
      await passes(
        oracle,
        [
          { id: 8, set: [4, 1] },
          { id: 9, set: [2, 3] },
        ],
        fields,
      ),
    ).toBe(false)
  })

  test('unordered is refused for what is no array', async () => {
    await expect(passes({ a: {} }, { a: {} }, { '/a': { unordered: true } })).rejects.toThrow('is no array')
    await expect(same('1\n', '1\n', { fields: { 1: { unordered: true } } })).rejects.toThrow('JSON array')
  })
})

describe('columns: by-name', () => {
  const rules = { columns: 'by-name', tolerance: 0.1 }
  const ORACLE = 't,u,v\n0,1,2\n1,3,4\n'

  test.each([
    ['v,t,u\n2,0,1\n4.05,1,3\n', true],
    ['v;t;u\n2;0;1\n4,05;1;3\n', true],
    ['v,t,u\n0,1,2\n1,3,4\n', false],
    ['v,t,u\n2,0,1\n4,1\n', false],
    ['v,t,u\n2,0,1\n4,1,3,5\n', false],
    ['0,1,2\n1,3,4\n', false],
  ])('judges %j', async (actual, equal) => {
    expect(await same(ORACLE, actual, rules)).toBe(equal)
  })

  test('names a missing or extra column, unless it is ignored', async () => {
    const renamed = 'w,t,u\n2,0,1\n4,1,3\n'
    expect((await comparisonOf(ORACLE, renamed, rules)).cause.message).toBe(
      'column v is missing; column w is extra',
    )
    expect(await same(ORACLE, renamed, { ...rules, fields: { v: 'ignore' } })).toBe(false)
    expect(await same(ORACLE, renamed, { ...rules, fields: { w: 'ignore' } })).toBe(false)
    expect(await same(ORACLE, renamed, { ...rules, fields: { v: 'ignore', w: 'ignore' } })).toBe(true)
  })

  test("gives a field's tolerance to its column wherever it stands", async () => {
    const own = { ...rules, fields: { v: { tolerance: 5 } } }
    expect(await same(ORACLE, 'v,t,u\n6,0,1\n4,1,3\n', own)).toBe(true)
    expect(await same(ORACLE, 'v,t,u\n2,0,5\n4,1,3\n', own)).toBe(false)
  })

  test.each([
    ['in the same order', '\nx,y,z\n5,6,7\n', '\nx,y,z\n5,6,7\n', true],
    ['in another order', '\nx,y,z\n5,6,7\n', '\ny,x,z\n6,5,7\n', true],
    ['under a title', 'Forces\nx,y\n5,6\n', 'Forces\ny,x\n6,5\n', true],
    ['that is the longer one', '\nx,y\n1,2\n3,4\n5,6\n7,8\n', '\ny,x\n2,1\n4,3\n6,5\n8,7\n', true],
    ['whose names alone have moved', '\nx,y,z\n5,6,7\n', '\ny,x,z\n5,6,7\n', false],
    ['whose values alone have moved', '\nx,y,z\n5,6,7\n', '\nx,y,z\n7,5,6\n', false],
    ['with a renamed column', '\nx,y\n5,6\n', '\nx,w\n5,6\n', false],
    ['with an extra column', '\nx,y\n5,6\n', '\nx,y,w\n5,6,7\n', false],
    ['that is only a row of words', '\na,b,c\n', '\nb,a,c\n', false],
  ])('pairs the columns of a second table %s', async (_, expected, actual, equal) => {
    for (const first of [ORACLE, 'v,t,u\n2,0,1\n4,1,3\n']) {
      expect(await same(ORACLE + expected, first + actual, rules)).toBe(equal)
    }
  })

  test('reads blank-separated columns under a commented header', async () => {
    expect(await same('# t u\n0 1\n1 3\n', '# u t\n1 0\n3 1\n', rules)).toBe(true)
  })

  test('is refused for an oracle with no header', async () => {
    await expect(same('1,2\n3,4\n', '1,2\n3,4\n', rules)).rejects.toThrow('needs a header')
  })
})

test.each([
  [{ sections: [{ from: 'a' }] }, 'both "from" and "to"'],
  [{ sections: [{ match: 'a', from: 'b', to: 'c' }] }, 'either "match"'],
  [{ sections: [{ match: 'a', ignore: true, tolerance: 1 }] }, 'without tolerances'],
  [{ sections: [{ match: '(' }] }, 'regular expression'],
  [{ fields: { a: { period: 0 } } }, 'above 0'],
  [{ columns: 'any' }, 'by-name'],
])('the rules %j are refused', (rules, message) => {
  expect(() => checkRules(rules)).toThrow(message)
})

test.each([
  ['after a comment', 'i m\n1 0.5\n# note\n2 0.6\n', 'i m\n1 0.5\n# note\n2 -0.6\n'],
  ['of complex numbers', 'i m\n1 0.5+1.0j\n2 0.6+2.0j\n', 'i m\n1 -0.5+1.0j\n2 -0.6+2.0j\n'],
])('up-to-sign does not let a part of a numbered column %s change sign', async (_, expected, actual) => {
  const rules = { tolerance: 1e-6, fields: { 2: { upToSign: true } } }
  expect((await comparisonOf(expected, actual, rules)).equal).toBe(false)
})

test('a key that names the label of a line is pointed to sections', async () => {
  await expect(
    same('energy = 1.0\n', 'energy = 1.1\n', { fields: { energy: { tolerance: 1 } } }),
  ).rejects.toThrow(
    'The oracle has numbers in column 2. Name a column of numbers. For a line with a label use "sections"',
  )
})

describe('a second table whose header is a comment', () => {
  const fields = { cpu: 'ignore' }

  test.each([
    [
      'takes no rule of the first',
      'a,cpu\n1,2\n\n# c,d\n3,4\n',
      'a,cpu\n1,2\n\n# c,d\n3,9\n',
      { fields },
      false,
    ],
    ['nor between blanks', '# a cpu\n1 2\n\n# c d\n3 4\n', '# a cpu\n1 2\n\n# c d\n3 9\n', { fields }, false],
    [
      'nor below a title',
      '# a cpu\n1 2\n\n# block 2\n# c d\n3 4\n',
      '# a cpu\n1 2\n\n# block 2\n# c d\n3 9\n',
      { fields },
      false,
    ],
    [
      'may not swap values below a title',
      'a,b\n1,2\n\n# Forces\n# c,d\n3,4\n',
      'b,a\n2,1\n\n# Forces\n# c,d\n4,3\n',
      { columns: 'by-name' },
      false,
    ],
    [
      'may repeat the first below a title that is as wide',
      '# a cpu\n1 2\n\n# next run\n# a cpu\n# s ms\n3 4\n',
      '# a cpu\n1 2\n\n# next run\n# a cpu\n# s ms\n3 9\n',
      { fields },
      true,
    ],
    ['takes its own rules', 'a,cpu\n1,2\n\n# cpu,d\n3,4\n', 'a,cpu\n1,2\n\n# cpu,d\n9,4\n', { fields }, true],
    [
      'is not a remark',
      'a cpu\n1 2\n\n# next run\n3 4\n',
      'a cpu\n1 2\n\n# next run\n3 9\n',
      { fields },
      true,
    ],
    ['keeps its order', 'a,b\n1,2\n\n# c,d\n3,4\n', 'b,a\n2,1\n\n# c,d\n3,4\n', { columns: 'by-name' }, true],
    [
      'may not swap values',
      'a,b\n1,2\n\n# c,d\n3,4\n',
      'b,a\n2,1\n\n# c,d\n4,3\n',
      { columns: 'by-name' },
      false,
    ],
  ])('%s', async (_, expected, actual, rules, equal) => {
    expect(await same(expected, actual, { as: 'table', ...rules })).toBe(equal)
  })
})

test.each([
  ['1,5 -0,75\n2,5 1,25\n', '1,5 0,75\n2,5 1,25\n', false],
  ['1,5|-0,75\n2,5|1,25\n', '1,5|0,75\n2,5|1,25\n', false],
  ['  1,500E+00  1,000E-03\n', '  1,500E+00  1,000E-02\n', false],
  ['1,5 0,75\n2,5 1,25\n', '1,5  0,75\n2,5  1,25\n', true],
  ['1,5 1,000E-17\n2,5 1,25\n', '1,5 1,000E-18\n2,5 1,25\n', true],
  ['1,2020-01-01 12:00,1e-17\n', '1,2020-01-01 12:00,0\n', true],
])(
  'a table with no header is not split at decimal commas: %j against %j',
  async (expected, actual, equal) => {
    expect(await same(expected, actual, { as: 'table', tolerance: 1e-6 })).toBe(equal)
  },
)

test.each([
  ['more cells than its header', 'name,x\nrod,-0,75\n', ['doubtful-number']],
  ['no header', 'rod,-0,75\n', ['doubtful-number']],
  ['a name for each cell', 'name,x,n\nrod,-0,75\n', []],
])('a sign lost from -0,75 in a row with %s', async (_, expected, codes) => {
  const { equal, warnings = [] } = await comparisonOf(expected, expected.replace('-', ''), {
    as: 'table',
    tolerance: 0,
  })
  expect([equal, warnings.map(({ code }) => code)]).toEqual([true, codes])
})
