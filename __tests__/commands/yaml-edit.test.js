import { expect, test } from 'vitest'
import { withValue } from '../../src/commands/config-editing/yaml-edit.ts'

test.each([
  ['an empty file', '', ['a', 'b'], 1e-9, 'a:\n  b: 1e-9\n'],
  ['a file of comments', '# why', ['a'], ['x'], '# why\na: [x]\n'],
  [
    'a block',
    'a:\n    b:  007   # why\n\n# next\nc: 1.0e-3\n',
    ['a', 'd'],
    true,
    'a:\n    b:  007   # why\n    d: true\n\n# next\nc: 1.0e-3\n',
  ],
  ['a flow mapping', 'a: { b: 1 } # why\n', ['a', 'c'], ['x'], 'a: { b: 1, c: [x] } # why\n'],
  ['an empty flow mapping', 'a: {}\n', ['a', 'c'], 'x, y', 'a: {c: "x, y"}\n'],
  ['a value', 'a: 1e-12 # why\nb: 2\n', ['a'], 1e-9, 'a: 1e-9 # why\nb: 2\n'],
  [
    'a list',
    'a:\n- b: 1 # why\nc: 2\n',
    ['a', 1],
    { b: 2, d: 3 },
    'a:\n- b: 1 # why\n- b: 2\n  d: 3\nc: 2\n',
  ],
  [
    'an item of a list',
    'a:\n  - b: |\n      x\n  - b: 2\n',
    ['a', 0, 'c'],
    1,
    'a:\n  - b: |\n      x\n    c: 1\n  - b: 2\n',
  ],
  ['an alias', 'a: &x {b: 1}\nc: *x\n', ['c', 'd'], 2, 'a: &x {b: 1}\nc: {b: 1, d: 2}\n'],
])('edits %s and keeps the rest as it is', (_, text, path, value, edited) => {
  expect(withValue(text, path, value)).toBe(edited)
})

test('refuses an edit that an anchor would carry elsewhere', () => {
  expect(() => withValue('a: &x {b: 1}\nc: *x\n', ['a', 'd'], 2)).toThrow('without changing something else')
})
