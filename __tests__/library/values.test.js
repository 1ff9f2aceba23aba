import { pathToFileURL } from 'node:url'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { assertMatchesOracle, compare, compareFiles, explain, UsageError } from '../../dist/index.js'
import { project } from '../support/project.js'

const equal = async (...args) => (await compare(...args)).equal

describe('compare', () => {
  test.each([
    ['text', 'x 1.0\n', 'x 1.5\n'],
    ['bytes', Buffer.from('x 1.0\n'), new TextEncoder().encode('x 1.5\n').buffer],
    ['floats', Float64Array.of(9, NaN, 1).subarray(1), Float64Array.of(NaN, 1.5)],
    ['short floats', Float32Array.of(1), Float32Array.of(1.5)],
    ['signed bytes', Int8Array.of(-1), Int8Array.of(0)],
    ['pixels', Uint8ClampedArray.of(200), Uint8ClampedArray.of(201)],
    ['a list and a typed array', [1], Float64Array.of(1.5)],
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

  test('a string is not the number that it spells, but may be the text of an object', async () => {
    expect([await equal(1, '1'), await equal('null', null)]).toEqual([false, false])
    expect(await equal('{"a":1}', { a: 1 })).toBe(true)
  })

  test('text that UTF-8 would change is refused, and differs as JSON', async () => {
    await expect(compare('a\ud800', 'a\ud801')).rejects.toThrow('lone surrogate) at index 1')
    expect([await equal(['\ud800'], ['\ud801']), await equal('😀', '😀')]).toEqual([false, true])
  })

  test('bytes count as they were at the call', async () => {
    const actual = Buffer.from('b')
    const pending = equal('a', actual)
    actual.write('a')
    expect(await pending).toBe(false)
  })

  test('an array that was transferred away is refused', async () => {
    const array = Float64Array.of(1)
    structuredClone(array, { transfer: [array.buffer] })
    await expect(compare(array, array)).rejects.toThrow('has lost its memory')
  })

  test.each([
    [{ ignoreLines: /a/ }, '"ignoreLines" must be a list. Write [/a/].'],
    [{ comparater: () => true }, 'Did you mean "comparator"?'],
    [{ name: new URL('file:///a') }, 'not a URL'],
  ])('names the fix for %o', async (options, message) => {
    await expect(compare('a', 'a', options)).rejects.toThrow(message)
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
    [{ a: NaN }, 'holds NaN at "/a"'],
    [{ a: Float64Array.of(Infinity) }, 'holds Infinity at "/a/0"'],
    [[undefined], 'holds undefined'],
    [{ a: new Map() }, 'holds a Map'],
    [new (class Mesh {})(), 'is a Mesh'],
    [() => 1, 'is a function'],
    [cycle, 'circular'],
    [{ a: [{ when: new Date(NaN) }] }, 'holds an invalid Date at "/a/0/when"'],
    [Object.assign([1], { unit: 'm' }), 'is an array with the key "unit"'],
    [{ [Symbol('a')]: 1 }, 'a symbol as a key'],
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

describe('a comparator', () => {
  test('gets bytes whose buffer holds nothing else', async () => {
    const p = project({ a: 'a', b: 'b' })
    const comparator = (a, b) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer))
    expect([await equal('a', 'b', { comparator }), await equal('a', 'a', { comparator })]).toEqual([
      false,
      true,
    ])
    expect((await compareFiles(p.path('a'), p.path('b'), { comparator })).equal).toBe(false)
  })

  test('cannot change what the rules compare, or what is saved', async () => {
    const p = project({ oracle: 'ab' })
    const comparator = (...sides) => sides[0].sort() && sides[1].sort() && 'rules'
    expect(await equal('ab', 'ba', { comparator })).toBe(false)
    await assertMatchesOracle('ba', p.path('oracle'), { comparator, regen: true })
    expect(p.read('oracle')).toBe('ba')
  })

  test('that never answers is left behind when the signal fires', async () => {
    const controller = new AbortController()
    const comparator = () => new Promise(() => controller.abort(new Error('stopped')))
    await expect(compare('a', 'b', { comparator, signal: controller.signal })).rejects.toThrow('stopped')
  })
})

describe('assertMatchesOracle', () => {
  test('of two calls that record one oracle at once, the second is compared with the first', async () => {
    const p = project()
    const calls = ['A', 'B'].map((text) => assertMatchesOracle(text, p.path('a'), { ci: false }))
    expect((await Promise.allSettled(calls)).map(({ status }) => status)).toEqual(['fulfilled', 'rejected'])
    expect(p.read('a')).toBe('A')
  })

  test('takes a URL as a string, and refuses swapped arguments', async () => {
    const p = project({ a: 'A' })
    await assertMatchesOracle('A', pathToFileURL(p.path('a')).href, { ci: true })
    await expect(assertMatchesOracle('a', p.path('A\n'), { ci: false })).rejects.toThrow('the output first')
    expect(p.list()).toEqual(['a'])
  })

  test.each(['no', 'OFF', ' '])('ORACLE_REGRESS_REGEN=%s replaces nothing', async (value) => {
    const p = project({ a: 'A' })
    vi.stubEnv('ORACLE_REGRESS_REGEN', value)
    onTestFinished(() => vi.unstubAllEnvs())
    await expect(assertMatchesOracle('B', p.path('a'))).rejects.toThrow('does not match')
  })
})
