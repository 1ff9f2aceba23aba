import { expect, test } from 'vitest'
import { readNpy } from '../../../src/compare/formats/npy/read-npy.ts'
import { comparisonOf, same } from '../sides.js'
import { npy } from './made-up-arrays.js'
import { expectVerdicts, fixture, fuzzReader, readAll } from './readers.js'

const EXACT = { tolerance: 0 }
const types = (name) => fixture('numpy-types', name)

test.each(['npy', 'npz'])('the verdicts on %s', (kind) => expectVerdicts(kind))

test('every type reads as numpy wrote it', async () => {
  expect(await readAll(readNpy, types('plain'))).toMatchObject({
    b: { type: 'int8', values: [-128, 127] },
    H: { type: 'uint16', values: [0, 65535] },
    l: { type: 'int64', values: [-(2n ** 63n), 2n ** 63n - 1n] },
    L: { type: 'uint64', values: [0n, 2n ** 64n - 1n] },
    bool: { type: 'bool', values: [1, 0] },
    half: { type: 'float16', values: [0.0999755859375, -65504, 2 ** -24, 1 / 0] },
    single: { values: [Math.fround(0.1), Number.NaN] },
    scalar: { shape: [], values: [2.5] },
    empty: { shape: [0, 3], values: [] },
    complex128: { shape: [2], values: [0.1, -3, 4, 0] },
    text: { values: ['', 'naïve', '𝜋'] },
    bytes: { values: ['a\0b', '\udcff'] },
    dates: { typeName: 'datetime64[ns]', isExact: true, values: [1577836800000000001n, -(2n ** 63n)] },
    'particles/mass': { shape: [2], values: [0.25, 0.5] },
    'particles/ends/tag': { shape: [2, 2], values: ['a', 'bc', 'a', 'bc'] },
    'particles/ends/at': { shape: [2, 2, 2], values: [1, 1, 1, 2, 2, 1, 2, 2] },
  })
})

test.each(['turned', 'zip64'])('the layout of %s.npz does not matter', async (name) => {
  expect(await comparisonOf(types('plain'), types(name), EXACT)).toMatchObject({ equal: true, as: 'npy' })
})

test('arrays of several blocks and tiles pair up in either order', async () => {
  const [rows, columns] = [2100, 2001]
  const values = Int32Array.from({ length: rows * columns }, (_, at) => at)
  const turned = values.map((_, at) => (at % rows) * columns + Math.floor(at / rows))
  const header = { descr: "'<i4'", shape: `(${rows}, ${columns})` }
  const against = () => same(npy(values, header), npy(turned, { ...header, fortran_order: 'True' }), EXACT)
  expect(await against()).toBe(true)
  turned[turned.length - 1]++
  expect(await against()).toBe(false)
})

test.each([
  [npy([1, 2]).subarray(0, -1), /is cut short: it has \d+ bytes, and should have \d+$/],
  [Buffer.alloc(0), /is cut short: it ends within its header/],
  [Buffer.from('Segmentation fault\n'), /is corrupt: it does not start as a .npy file does/],
  [Buffer.concat([npy([1, 2]), npy([3])]), /not supported: \d+ bytes after the array/],
  [npy([1, 2], { descr: "'|O'" }), /not supported: Python objects/],
  [npy([1, 2], { shape: '(99999999999, 99999999999)' }), /past a limit/],
  [npy([1, 2], { shape: '('.repeat(5000) }), /past a limit: more than 64 levels/],
  [npy([1, 2], { fortran_order: 'None' }), /is corrupt: its header cannot be read/],
])('a bad output fails and says why: %#', async (output, message) => {
  const { equal, cause } = await comparisonOf(npy([1, 2]), output, { tolerance: 1e9 })
  expect([equal, cause.kind]).toEqual([false, 'unreadable'])
  expect(cause.message).toMatch(message)
})

test('an unsupported member is named, passes by its bytes, and can be ignored', async () => {
  const oracle = types('unsupported')
  // The comment of an archive is no part of its files.
  const commented = Buffer.concat([oracle.subarray(0, -2), Buffer.from('\x01\x00!')])
  expect(await comparisonOf(oracle, oracle, EXACT)).toEqual({ equal: true, as: 'npy' })
  const { summary, diff } = await comparisonOf(oracle, commented, EXACT)
  expect(summary).toBe('objects and long cannot be read')
  expect(diff).toContain('long double')
  expect(await same(oracle, commented, { fields: { objects: 'ignore', long: 'ignore' } })).toBe(true)
})

test('a damaged member fails by its checksum, even within the tolerance', async () => {
  const damaged = Buffer.from(fixture('npz', 'expected'))
  damaged[damaged.indexOf('\n') + 1] ^= 1
  const { cause } = await comparisonOf(fixture('npz', 'expected'), damaged, { tolerance: 1 })
  expect(cause.message).toMatch(/the output is corrupt: its checksum does not match/)
})

test.each([
  ['npy', 'expected', [[128, 512]]],
  ['npy', 'same', [[128, 512]]],
  ['npz', 'expected', [[200, 560]]],
  ['npz', 'same', []],
  ['numpy-types', 'records', []],
  ['numpy-types', 'zip64', []],
])('damage to %s/%s is never a crash or a false pass', (kind, name, data) =>
  fuzzReader(readNpy, fixture(kind, name), { as: 'npy' }, { data, runs: 60 }),
)
