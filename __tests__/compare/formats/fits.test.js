import { expect, test } from 'vitest'
import { readFits } from '../../../src/compare/formats/fits/read-fits.ts'
import { comparisonOf, same } from '../sides.js'
import { expectVerdicts, fixture, fuzzReader, readAll } from './readers.js'

const EXACT = { tolerance: 0 }
const BLOCK = 2880
const types = (name = 'types') => fixture('fits-types', name)

function edited(from, to, name) {
  const text = types(name).toString('latin1')
  expect(text).toContain(from)
  return Buffer.from(text.replace(from, to.padEnd(from.length)), 'latin1')
}

test.each(['fits-image', 'fits-table'])('the verdicts on %s', (kind) => expectVerdicts(kind))

test('images, cards and both kinds of table read as astropy wrote them', async () => {
  expect(await readAll(readFits, types())).toMatchObject({
    PRIMARY: { type: 'uint16', shape: [2, 3], unit: 'adu', values: [0, 1, 2, 3, 4, 65535] },
    'PRIMARY@EXPTIME': { values: [1.5] },
    'PRIMARY@NCOMBINE': { values: [3n] },
    'PRIMARY@FLAT': { type: 'bool', values: [1] },
    'PRIMARY@OBJECT': { values: [`it's${' long'.repeat(20)}`] },
    'PRIMARY@ESO DET GAIN': { values: [2.5] },
    'PRIMARY@HISTORY': { values: ['first', 'second'] },
    'SCI,2': { typeName: 'packed int16', fills: [-899.5], values: [100.5, -899.5] },
    'EVENTS/flag': { type: 'bool', values: [1, 0] },
    'EVENTS/bits': { shape: [2, 10], values: [...'00000000100000000001'].map(Number) },
    'EVENTS/name': { shape: [2], values: ['ab', 'cdef'] },
    'EVENTS/count': { unit: 's', fills: [-1], values: [-1, 5] },
    'EVENTS/count@TUNIT': { values: ['s'] },
    'EVENTS/id': { type: 'uint64', values: [0n, 2n ** 64n - 1n] },
    'EVENTS/matrix': { shape: [2, 2, 3], values: Array.from({ length: 12 }, (_, at) => at) },
    'EVENTS/wave': { type: 'complex128', values: [1, -2, 0, 3] },
    'EVENTS/ragged': { values: [1.5, 2.5, 3.5] },
    'EVENTS/ragged/lengths': { values: [2, 1] },
    'HDU3/star': { values: ['Vega', 'Deneb'] },
    'HDU3/n': { values: [-3n, 12n] },
    'HDU3/flux': { values: [1.5e-30, 2] },
  })
})

test('random groups are their parameters and their arrays', async () => {
  expect(await readAll(readFits, types('groups'))).toMatchObject({
    'PRIMARY/parameters': { shape: [2, 1], values: [7, 8] },
    'PRIMARY/array': { shape: [2, 1, 2], values: [0, 1, 2, 3] },
  })
})

test.each([
  ['1.5000-130', 1.5e-130],
  ['     15000', 1.5],
  ['          ', Number.NaN],
])('"%s" in an ASCII table reads as in Fortran', async (text, value) => {
  expect((await readAll(readFits, edited('1.5000D-30', text)))['HDU3/flux'].values).toEqual([value, 2])
})

test.each([
  ['2024-01-01', '2025-02-02', true],
  ['array data type', 'another comment', true],
  ['HISTORY first', 'HISTORY other', false],
  ["'adu ", "'Jy  ", false],
  ['100.0', '100.1', false],
])('whether %s may become %s: %s', async (from, to, passes) => {
  expect(await same(types(), edited(from, to), EXACT)).toBe(passes)
})

test('an unknown extension is named', async () => {
  const foreign = edited("'IMAGE   '", "'FOREIGN '")
  expect((await comparisonOf(types(), foreign, EXACT)).cause.message).toContain('the extension type FOREIGN')
})

test('a file that lacks its last byte of padding is cut short, and bytes after its end count', async () => {
  expect((await comparisonOf(types(), types().subarray(0, -1), EXACT)).cause.message).toMatch(
    /^the output is cut short/,
  )
  expect(await same(types(), Buffer.concat([types(), Buffer.from('more')]), EXACT)).toBe(false)
  expect(await same(types(), Buffer.concat([types(), Buffer.alloc(BLOCK)]), EXACT)).toBe(true)
})

test('a header that was printed as lines is text', async () => {
  const printed = (time) => `${'SIMPLE  =                    T\n'.repeat(100)}EXPTIME = ${time}\n`
  expect(await comparisonOf(printed(1.5), printed(1.6), { tolerance: 0.2 })).toMatchObject({
    equal: true,
    as: 'numeric',
  })
})

test.each(['types', 'groups'])('damage to %s.fits is never missed and never crashes', (name) =>
  fuzzReader(readFits, types(name), { as: 'fits' }, { runs: 80, data: [[BLOCK, BLOCK + 12]] }),
)
