import { expect, test } from 'vitest'
import { withoutTolerances } from '../../src/compare/index.ts'
import { same } from './sides.js'

test.each([
  ['a general tolerance', 'e 1.0\n', 'e 1.1\n', { tolerance: 1 }, false],
  ["a field's tolerance", 'e\n1.0\n', 'e\n1.1\n', { fields: { e: { tolerance: 1 } } }, false],
  ["a section's tolerance", 'e 1.0\n', 'e 1.1\n', { sections: [{ match: '^e', tolerance: 1 }] }, false],
  ['an ignored section', 'e 1\nt 2\n', 'e 1\nt 3\n', { sections: [{ match: '^t', ignore: true }] }, true],
  ['columns by name', 'a,b\n1,2\n', 'b,a\n2,1\n', { columns: 'by-name' }, true],
  ['a mask', 'took 1 ms\n', 'took 2 ms\n', { masks: ['duration'] }, true],
])('only tolerances are taken out of the rules: %s', async (_, expected, actual, rules, stillPasses) => {
  expect(await same(expected, actual, rules)).toBe(true)
  expect(await same(expected, actual, withoutTolerances(rules))).toBe(stillPasses)
})
