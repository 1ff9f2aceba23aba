import { describe, expect, test } from 'vitest'
import { assertMatchesOracle, compare, compareFiles, explain, UsageError } from '../../dist/index.js'
import { project } from '../support/project.js'

const equal = async (...args) => (await compare(...args)).equal

describe('compare', () => {
  test.each([
    ['text', 'x 1.0\n', 'x 1.5\n'],
    ['bytes', Buffer.from('x 1.0\n'), new TextEncoder().encode('x 1.5\n').buffer],
    ['floats', Float64Array.of(9, NaN, 1).subarray(1), Float64Array.of(NaN, 1.5)],
    ['short floats', Float32Array.of(1), Float32Array.of(1.5)],
    ['integers', BigInt64Array.of(1n), BigInt64Array.of(2n)],
    ['JSON', { a: [1], b: 'x' }, { b: 'x', a: Float64Array.of(1.5), c: undefined }],
    ['numbers', 1, 1.5],
  ])('judges %s by the tolerance', async (_, expected, actual) => {
    expect(await equal(expected, expected)).toBe(true)
    expect(await equal(expected, actual)).toBe(false)
    expect(await equal(expected, actual, { tolerance: 0.1 })).toBe(false)
    expect(await equal(expected, actual, { tolerance: 1 })).toBe(true)
  })

  test('an array of another type differs', async () => {
    expect(explain(await compare(Float64Array.of(1), Float32Array.of(1)))).toContain('float64 to float32')
  })

  test('a name says how to read text', async () => {
    const options = { name: 'a.csv', fields: { time: 'ignore' } }
    expect(await compare('x,time\n1,2\n', 'x,time\n1,3\n', options)).toMatchObject({
      equal: true,
      as: 'table',
    })
  })

  test('explain says where values differ, and nothing of equal ones', async () => {
    expect(explain(await compare({ energy: 1 }, { energy: 2 }))).toMatch(/energy.*expected 1, got 2/)
    expect(explain(await compare('a', 'a'))).toBe('')
  })

  const cycle = []
  cycle.push(cycle)
  test.each([
    [undefined, 'is undefined'],
    [{ a: NaN }, 'holds NaN at "a"'],
    [{ a: Float64Array.of(Infinity) }, 'holds Infinity at "0"'],
    [[undefined], 'holds undefined'],
    [{ a: new Map() }, 'holds a Map'],
    [new (class Mesh {})(), 'is a Mesh'],
    [() => 1, 'is a function'],
    [cycle, 'circular'],
  ])('refuses what JSON would lose (%#)', async (value, message) => {
    await expect(compare(value, value)).rejects.toThrow(message)
    await expect(compare(null, value)).rejects.toThrow(UsageError)
  })
})

test('the oracle of a typed array is a NumPy file, and that of an object is JSON', async () => {
  const p = project()
  await assertMatchesOracle(Float64Array.of(1, 2), p.path('a.npy'), { ci: false })
  await assertMatchesOracle({ a: 1 }, p.path('a.json'), { ci: false })
  expect(await compareFiles(p.path('a.npy'), p.path('a.npy'), { tolerance: 1 })).toMatchObject({ as: 'npy' })
  expect(p.read('a.json')).toBe('{\n  "a": 1\n}\n')
  await expect(assertMatchesOracle(Float64Array.of(1, 3), p.path('a.npy'))).rejects.toThrow(
    /expected 2.*got 3/,
  )
})

describe('a RegExp', () => {
  test.each([
    { ignoreLines: [/^at/g] },
    { maskLines: [/^at/] },
    { onlyLines: [/^x/] },
    { masks: [/a\/\w/] },
    { masks: [{ regex: /a\/\w/ }] },
    { sections: [{ match: /^at/, ignore: true }] },
    { sections: [{ from: /^start/, to: /^at/, ignore: true }] },
  ])('works in %o', async (rules) => {
    expect(await equal('start\nat a/b\nx 1\n', 'start\nat a/c\nx 1\n', rules)).toBe(true)
    expect(await equal('start\nat a/b\nx 1\n', 'start\nat a/c\nx 2\n', rules)).toBe(false)
  })

  test('is refused with a flag that would be lost', async () => {
    await expect(compare('a', 'a', { ignoreLines: [/a/i] })).rejects.toThrow('has the flag i')
  })
})
