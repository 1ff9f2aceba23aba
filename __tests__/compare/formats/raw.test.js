import { expect, test } from 'vitest'
import { readRaw } from '../../../src/compare/formats/raw/read-raw.ts'
import { checkRules } from '../../../src/compare/rules/rules-schema.ts'
import { comparisonOf, same } from '../sides.js'
import { expectVerdicts, fixture, fuzzReader, readAll } from './readers.js'

const RECORDS = { fortran: true, type: ['int32', 'float64', 'float64', 'int32'] }
const against = (kind, name, raw) =>
  comparisonOf(fixture(kind, 'expected'), fixture(kind, name), { relTolerance: 1e-9, raw })
const bytesOf = (values) => Buffer.from(values.buffer)

test('the verdicts on Fortran records', () => expectVerdicts('fortran', { raw: RECORDS }))

test('the verdicts on raw values', async () => {
  expect(await against('raw', 'noise', {})).toMatchObject({ equal: true, as: 'raw' })
  for (const name of ['same', 'moved', 'nan', 'missing', 'cut']) {
    expect(await against('raw', name, {}), name).toMatchObject({ equal: false })
  }
  const read = async (name, raw) => (await readAll(readRaw, fixture('raw', name), { raw })).array.values
  expect(await read('same', { endian: 'big' })).toEqual(await read('expected', {}))
})

test('without the rule the bytes decide, and the failure suggests it', async () => {
  expect(await against('raw', 'noise')).toMatchObject({
    as: 'bytes',
    summary: expect.stringContaining('"raw"'),
  })
})

test('a shape gives indices in the order of the language', async () => {
  expect((await against('raw', 'moved', { shape: [8] })).worst.variable).toBe('array[2, 3]')
  expect((await against('fortran', 'moved', { ...RECORDS, shape: [8, 6] })).worst.variable).toBe(
    'record2[3, 2]',
  )
})

test('only the skipped bytes go unchecked', async () => {
  const raw = { type: 'uint8', skip: 2 }
  expect(await same('ab12', 'xy12', { raw })).toBe(true)
  expect(await same('ab12', 'ab22', { raw })).toBe(false)
  expect(await same('ab', 'a', { raw })).toBe(false)
})

test('long markers, split records, empty records and strings are read', async () => {
  const read = async (words, type) =>
    Object.values(await readAll(readRaw, bytesOf(words), { raw: { fortran: true, type } })).map(
      ({ values }) => values,
    )
  expect(await read(BigInt64Array.of(16n, 5n, 6n, 16n), 'int64')).toEqual([[5n, 6n]])
  expect(await read(Int32Array.of(-4, 5, 4, 8, 6, 7, -8, 0, 0), 'int32')).toEqual([[5, 6, 7], []])
  expect(await read(Int32Array.of(4, 0x64636261, 4), 'string')).toEqual([['abcd']])
  await expect(read(Int32Array.of(4, 5, 4, -4, 5, 4), 'int32')).rejects.toThrow('it ends within record 2')
  await expect(read(Int32Array.of(4, 5, 4, 4, 5, 8), 'int32')).rejects.toThrow(
    'the two markers of record 2 disagree',
  )
  await expect(read(Int32Array.of(4, 5, 4), 'float64')).rejects.toThrow(
    '4 bytes are no whole number of float64 values',
  )
})

test.each([
  [{ type: 'double' }, /float64/],
  [{ type: ['int32', 'float64'] }, /fortran: true/],
  [{ skip: -1 }, /whole number of bytes/],
  [{ endianness: 'big' }, /endian/],
])('%j is refused', (raw, message) => {
  expect(() => checkRules({ raw })).toThrow(message)
})

test.each(['expected', 'same'])('damage to the records of %s is never a crash or a false pass', (name) =>
  fuzzReader(readRaw, fixture('fortran', name), { as: 'raw', raw: RECORDS }, { data: [[20, 404]], runs: 60 }),
)

test.each([
  ['integers', Int32Array.of(4, 6), {}, ['doubtful-type']],
  ['negative integers', Int32Array.of(-1, -2), { type: 'float32' }, ['doubtful-type']],
  ['the other byte order', Float64Array.of(1, 0, 2.5), { endian: 'big' }, ['doubtful-type']],
  ['float32', Float32Array.from({ length: 8 }, (_, at) => 280 + at / 7), {}, ['doubtful-type']],
  ['true doubles', Float64Array.from({ length: 8 }, (_, at) => 280 + at / 7), {}, []],
  ['a skip over every value', Float64Array.of(1, 2), { skip: 16 }, ['nothing-checked']],
  ['true NaN and an underflow', Float64Array.of(Number.NaN, Number.NaN, 5e-324, 0), {}, []],
])('the warnings on %s read as floats', async (_, { buffer }, raw, codes) => {
  const { warnings = [] } = await comparisonOf(buffer, buffer, { relTolerance: 1e-9, raw })
  expect(warnings.map(({ code }) => code)).toEqual(codes)
})
