import { createPatch } from 'diff'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { changedWords } from '../../../src/report/html/page/changed-words.ts'
import { diffRows } from '../../../src/report/html/page/diff-rows.ts'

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
    const rows = diffRows(hunks)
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
  expect(diffRows('@@ -1 +1 @@\n-a\n\\ No newline at end of file\n+a\n')).toEqual([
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
