import { expect, test } from 'vitest'
import { textAttribute, withConventions } from '../../../src/compare/formats/netcdf/conventions.ts'
import { readNetcdfOrHdf5 as read } from '../../../src/compare/formats/netcdf/read-netcdf-or-hdf5.ts'
import { comparisonOf, same } from '../sides.js'
import { arrays, compareArrays, variable } from './made-up-arrays.js'
import { expectVerdicts, fixture, fuzzReader, readAll } from './readers.js'

const EXACT = { tolerance: 0 }
const types = (name) => fixture('netcdf-types', name)

function replaced(bytes, from, to) {
  const copy = Buffer.from(bytes)
  Buffer.from(to, 'latin1').copy(copy, copy.indexOf(from, 0, 'latin1'))
  return copy
}

test.each(['netcdf-classic', 'netcdf-cdf5', 'netcdf4', 'netcdf-mixed'])('the verdicts on %s', (kind) =>
  expectVerdicts(kind),
)

test.each(['classic', 'netcdf4'])('the values of %s read as their attributes say', async (name) => {
  expect(await readAll(read, types(name))).toMatchObject({
    time: { dimensions: ['time'], unit: 'hours', values: [0, 6] },
    byte: { type: 'int8', dimensions: ['time', 'x'], fills: [], values: [-128, 0, 127, 1, 2, 3] },
    unsigned: { type: 'uint8', values: [255, 0, 1] },
    packed: { typeName: 'packed int16', fills: [-899.5], values: [0.5, 100.5, -899.5, 200.5, 300.5, 400.5] },
    gaps: { fills: [Math.fround(1e20), 9.969209968386869e36] },
    station: { shape: [2], dimensions: ['time'], values: ['ab', 'cdef'] },
    letters: { shape: [], values: [7] },
    '@title': { values: ['naïve'] },
    '@blank': { values: [''] },
    '@range': { type: 'int16', values: [1, 2] },
  })
})

test('classic NetCDF and NetCDF-4 with another history match, either way round', async () => {
  expect(await comparisonOf(types('classic'), types('netcdf4'), EXACT)).toMatchObject({
    equal: true,
    as: 'netcdf',
  })
  expect(await comparisonOf(types('netcdf4'), types('classic'), EXACT)).toMatchObject({
    equal: true,
    as: 'netcdf',
  })
})

test('a tolerance on packed values is in their unit, not in steps of the packing', async () => {
  const moved = replaced(types('classic'), '\0\x02\0\x03\0\x04', '\0\x03')
  expect(await same(types('classic'), moved, { tolerance: 99 })).toBe(false)
  expect(await same(types('classic'), moved, { tolerance: 100 })).toBe(true)
})

test('a renamed dimension fails', async () => {
  expect(await same(types('classic'), replaced(types('classic'), '\0\x01x', '\0\x01y'), EXACT)).toBe(false)
})

test('NetCDF-4 has groups, strings and enums', async () => {
  expect(await readAll(read, types('groups'))).toMatchObject({
    'ocean/name': { dimensions: ['x'], values: ['north', 'south'] },
    'ocean/cloud': { values: ['stratus', 'clear'] },
    'ocean@history': { values: ['kept'] },
  })
})

test('a lone record variable has no padding, and a streamed file has no count of records', async () => {
  const streamed = types('lone-record').fill(255, 4, 8)
  for (const bytes of [
    types('lone-record'),
    streamed.subarray(0, streamed.indexOf('\xff\xfe', 0, 'latin1') + 4),
  ]) {
    expect((await readAll(read, bytes)).short.values).toEqual([1, -2, 3])
  }
})

test('CDF-5 has unsigned and 64-bit integers', async () => {
  expect(await readAll(read, types('wide-records'))).toMatchObject({
    long: { shape: [2, 513], values: Array.from({ length: 1026 }, (_, at) => 2n ** 63n + BigInt(at)) },
    short: { values: [1, 40000] },
  })
})

test('a cut file fails even where the lost variable is ignored', async () => {
  const [whole, cut] = ['expected', 'cut'].map((name) => fixture('netcdf-classic', name))
  expect((await comparisonOf(whole, cut, { fields: { cell: 'ignore' } })).cause.message).toMatch(
    /^the output is cut short/,
  )
})

test.each([
  ['netcdf-types', 'classic', []],
  ['netcdf-cdf5', 'expected', [[-960, 0]]],
])('damage to %s/%s is never missed and never crashes', (kind, name, fromEnd) => {
  const bytes = fixture(kind, name)
  const data = fromEnd.map((range) => range.map((offset) => bytes.length + offset))
  return fuzzReader(read, bytes, { as: 'netcdf' }, { data })
})

test('records that were not written to a variable are fill values in NetCDF-4 too', async () => {
  const [classic, modern] = ['records-classic', 'records-netcdf4'].map((name) =>
    fixture('netcdf-types', name),
  )
  expect((await readAll(read, modern)).never).toMatchObject({ shape: [3], values: [-1, -1, -1] })
  expect(await comparisonOf(classic, modern, { tolerance: 0 })).toMatchObject({ equal: true })
})

test('a relative tolerance does not reach a date that is stored as an integer', async () => {
  const oracle = fixture('netcdf-types', 'records-classic')
  const later = Buffer.from(oracle)
  later.writeInt32BE(1700000600, oracle.indexOf(Buffer.from((1700000120).toString(16), 'hex')))
  expect((await comparisonOf(oracle, later, { relTolerance: 1e-6 })).summary).toContain('time[time=2]')
  expect((await comparisonOf(oracle, later, { fields: { time: { tolerance: 600 } } })).equal).toBe(true)
})

test('a key may ignore what only the output has, or what is never compared, with no warning', async () => {
  const fields = { early: 'ignore', '@history': 'ignore', erly: 'ignore' }
  const { warnings } = await comparisonOf(types('classic'), types('records-classic'), { fields })
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("'erly' matches nothing")])
})

/** A file with one variable, read as its attributes say. */
function withAttributes(values, attributes) {
  const held = Object.entries(attributes).map(([name, value]) =>
    typeof value === 'string'
      ? textAttribute(name, value)
      : { ...variable(name, [value]), values: Float64Array.of(value) },
  )
  return [withConventions(variable('v', values), held, true)]
}

test.each([
  ['seconds since 1970-01-01', 1.7e9, { relTolerance: 1e-6 }, ['28 minutes']],
  ['days since 1850-01-01', 60_000, { peakTolerance: 1e-6 }, ['86 minutes']],
  ['seconds since 1970-01-01', 1.7e9, { relTolerance: 1e-12 }, []],
  ['seconds since 2020-01-01', 3600, { relTolerance: 1e-6 }, []],
  ['seconds since 1970-01-01', 1.7e9, { relTolerance: 1e-6, fields: { v: { tolerance: 1 } } }, []],
  ['seconds', 1.7e9, { relTolerance: 1e-6 }, []],
])('a float in %s near %d under %j warns of %j', async (units, value, rules, shifts) => {
  const file = withAttributes([value - 60, value], { units })
  const { warnings } = await arrays(file, file, rules).audit('warnings')
  expect(warnings).toEqual(
    shifts.map((shift) => ({ code: 'wide-relative-tolerance', message: expect.stringContaining(shift) })),
  )
})

test.each([Float32Array, Float64Array])('a tolerance on a scaled %o is in its unit', async (Floats) => {
  const passes = async (attributes, rules) => {
    const sides = [1, 1.5].map((value) => withAttributes(Floats.of(value), attributes))
    return (await compareArrays(...sides, rules)).equal
  }
  expect(await passes({ scale_factor: 100 }, { tolerance: 49 })).toBe(false)
  expect(await passes({ scale_factor: 100 }, { tolerance: 50 })).toBe(true)
  expect(await passes({ add_offset: 999 }, { relTolerance: 1e-3 })).toBe(true)
  expect(await passes({ add_offset: -1 }, { relTolerance: 0.9 })).toBe(false)
})

test('two floats that overflow when they are scaled are not equal', async () => {
  const sides = [1e300, 2e300].map((value) => withAttributes([value], { scale_factor: 1e10 }))
  expect(await compareArrays(...sides, EXACT)).toMatchObject({ equal: false, cause: { kind: 'unreadable' } })
})
