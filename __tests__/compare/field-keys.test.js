import { expect, test } from 'vitest'
import { globPattern, globsBySpecificity } from '../../src/compare/rules/globs.ts'
import { same } from './sides.js'

test.each([
  ['sig?', 'sigx', true],
  ['sig?', 'sigxx', false],
  ['sig?', 'sig', false],
  ['E(eV)*', 'E(eV)1', true],
  ['E(eV)*', 'E[eV]1', false],
  ['v.*', 'vx', false],
  ['/run*/p', '/run1/p', true],
  ['/run*/p', '/run1/old/p', false],
  ['/**/p', '/p', true],
  ['/**/p', '/run1/old/p', true],
  ['/run1/**', '/run1/old/p', true],
  ['/run1/**', '/run1', false],
])('the glob %s fits %s: %s', (glob, name, fits) => {
  expect(globPattern(glob, '/').test(name)).toBe(fits)
})

test('the glob that spells out the most characters comes first', () => {
  expect(globsBySpecificity(['*', 's????', 'sigma', 'sig*'])).toEqual(['sig*', 's????', '*'])
})

test.each([{ cpu: 'ignore' }, { 'cp*': 'ignore' }, { cpu: 'ignore', '*': { tolerance: 0 } }])(
  'under %j, the header is the line with that name and not the units below it',
  async (fields) => {
    const log = (energy, cpu) => `step energy cpu\ncount eV s\n1 ${energy} ${cpu}\n`
    expect(await same(log(-7.25, 0.51), log(-7.25, 0.93), { fields })).toBe(true)
    expect(await same(log(-7.25, 0.51), log(-7.26, 0.51), { fields })).toBe(false)
  },
)

test('a field with no rules takes none of the general tolerance', async () => {
  const rules = { tolerance: 1, fields: { mass: {} } }
  expect(await same('t mass\n1.0 2.0\n', 't mass\n1.5 2.0\n', rules)).toBe(true)
  expect(await same('t mass\n1.0 2.0\n', 't mass\n1.0 2.5\n', rules)).toBe(false)
})

test.each([{ fields: {} }, { sections: [{ match: '^#', ignore: true }] }])(
  'under %j, which sets no tolerance, numbers are still compared as text',
  async (rules) => {
    expect(await same('# run\n1.0\n', '# run\n1.00\n', rules)).toBe(false)
  },
)
