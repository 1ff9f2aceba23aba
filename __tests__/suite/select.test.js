import fc from 'fast-check'
import { expect, test } from 'vitest'
import { selectTests, shardOf } from '../../src/suite/select-tests.ts'

const IDS = [
  'heat/cases/rod.dat:n=10',
  'heat/cases/rod.dat:n=20',
  'heat/plate.dat:n=10',
  'a.in',
  'sub/a.in',
  'usage',
]
const plain = (id) => ({ id, outputs: [] })

test.each([
  ['heat', [0, 1, 2]],
  ['rod.dat', [0, 1]],
  ['*.dat', [0, 1, 2]],
  ['*n=10', [0, 2]],
  ['heat/**', [0, 1, 2]],
  ['*.in', [3, 4]],
  ['a.in', [3]],
  ['{usage,plate*}', [2, 5]],
])('the filter %s picks %j', (glob, picked) => {
  expect(selectTests(IDS.map(plain), { filter: [glob] }).map(({ id }) => IDS.indexOf(id))).toEqual(picked)
})

test('shards cover every test once, and differ in size by one at most', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 1, max: 9 }), (count, total) => {
      const tests = Array.from({ length: count }, (_, index) => plain(`t${index}`))
      const shards = Array.from({ length: total }, (_, index) => shardOf(tests, index + 1, total))
      expect(
        shards
          .flat()
          .map(({ id }) => id)
          .sort(),
      ).toEqual(tests.map(({ id }) => id).sort())
      const sizes = shards.map(({ length }) => length)
      expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1)
    }),
    { seed: 1 },
  )
})

test('tests that share an oracle stay in one shard', () => {
  const tests = [plain('a:1'), { id: 'a:2', outputs: [{ follows: { id: 'a:1' } }] }, plain('b'), plain('c')]
  expect([1, 2].map((index) => shardOf(tests, index, 2).map(({ id }) => id))).toEqual([
    ['a:1', 'a:2'],
    ['b', 'c'],
  ])
})
