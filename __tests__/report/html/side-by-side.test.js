import { createPatch } from 'diff'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { changedWords } from '../../../src/report/html/page/changed-words.ts'
import { readDiff } from '../../../src/report/read-diff.ts'
import { diffRows } from '../../../src/report/view/diff-rows.ts'
import { comparisonOf } from '../../compare/sides.js'

const marked = (...args) =>
  changedWords(...args).map((words) =>
    words
      .map(({ text, changed, agreeing }) =>
        changed ? `[${text.slice(0, agreeing)}|${text.slice(agreeing)}]` : text,
      )
      .join(''),
  )

test('every line of a diff keeps its side, its text and its number', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', '-c', '+d', '', '@@ -1 +1 @@'), {
    minLength: 1,
    maxLength: 30,
  })
  const property = fc.property(lines, lines, (expected, actual) => {
    const patch = createPatch('', `${expected.join('\n')}\n`, `${actual.join('\n')}\n`, '', '', {
      context: 1,
    })
    fc.pre(patch.includes('@@'))
    const hunks = patch.slice(patch.indexOf('@@'))
    const rows = diffRows(readDiff(hunks))
    for (const [side, source, signs] of [
      ['expected', expected, /^[- ]/gm],
      ['actual', actual, /^[+ ]/gm],
    ]) {
      const shown = rows.flatMap((row) => row[side] ?? [])
      expect(shown).toHaveLength(hunks.match(signs).length)
      for (const { number, text } of shown) expect(text).toBe(source[number - 1])
    }
  })
  fc.assert(property, { seed: 1 })
})

test('says which side lacks its final newline', () => {
  expect(diffRows(readDiff('@@ -1 +1 @@\n-a\n\\ No newline at end of file\n+a\n'))).toEqual([
    { kind: 'changed', expected: { number: 1, text: 'a' }, actual: { number: 1, text: 'a' } },
    { kind: 'note', text: 'Oracle: No newline at end of file' },
  ])
})

test.each([
  [
    'from the first digit that differs',
    ['E = 1.2345 eV', 'E = 1.2399 eV', true],
    ['E = [1.23|45] eV', 'E = [1.23|99] eV'],
  ],
  [
    'a whole number of another magnitude',
    ['1.5D+03 10', '1.5D+09 100', true],
    ['[|1.5D+03] [|10]', '[|1.5D+09] [|100]'],
  ],
  ['a sign, but not the padding it took', ['1  2.0', '1 -2.0', true], ['1  [|2.0]', '1 [|-2.0]']],
  ['padding in exact text', ['a b', 'a  b', false], ['a[| ]b', 'a[|  ]b']],
  ['both of two swapped columns', ['1 2 3', '1 3 2', true], ['1 [|2] [|3]', '1 [|3] [|2]']],
  ['only an inserted word', ['a c', 'a b c', true], ['a c', 'a [|b] c']],
])('marks %s', (_, args, sides) => {
  expect(marked(...args)).toEqual(sides)
})

test.each([
  ['a number within tolerance', '1.00 5.0\n', '1.01 7.0\n', {}, ['1.01 [|7.0]']],
  ['a number like one that fails', '1.0 1.0\n', '1.01 3.0\n', {}, ['1.01 [|3.0]']],
  ['such a number beside changed text', 'a 1.00 v2x\n', 'b 1.01 v3x\n', {}, ['[|b] 1.01 [|v3x]']],
  ['a masked time', '12:00:01 5.0\n', '13:30:02 7.0\n', { masks: ['timestamp'] }, ['13:30:02 [|7.0]']],
  ['an ignored cell', 'a,b\nx,5.0\n', 'a,b\ny,7.0\n', { as: 'table', fields: { a: 'ignore' } }, ['y,[|7.0]']],
  ['a line after a missing one', 'gone\nx 1.00 5.0\n', 'x 1.01 7.0\n', {}, ['x 1.01 [|7.0]']],
])('does not mark %s', async (_, expected, actual, rules, shown) => {
  const { diff, diffMarks } = await comparisonOf(expected, actual, { tolerance: 0.1, ...rules })
  const rows = diffRows(readDiff(diff), true, diffMarks).filter((row) => row.kind === 'changed' && row.actual)
  expect(rows.map((row) => marked(row.expected.text, row.actual.text, true, row.mark)[1])).toEqual(shown)
})

test('marks every change where the failing number is not in view', () => {
  const mark = { removed: 0, values: [{ expected: '5.0', actual: '7.0' }] }
  expect(marked('1.00 …', '1.01 …', true, mark)[1]).toBe('[1.0|1] …')
})
