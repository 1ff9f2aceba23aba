import { readdirSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { vtkReader } from '../../../src/compare/formats/vtk/vtk-format.ts'
import { comparisonOf, same } from '../sides.js'
import { expectVerdicts, fixture, fuzzReader, readAll } from './readers.js'

const readVtk = vtkReader('as declared')
const encoded = (name) => fixture('vtk-encodings', name)
const ENCODINGS = readdirSync(new URL('fixtures/vtk-encodings/', import.meta.url)).filter(
  (name) => name.includes('-') && !name.includes('lz4'),
)
const EXACT = { tolerance: 0 }

const legacy = (body, title = 'plate') => `# vtk DataFile Version 3.0\n${title}\nASCII\n${body}\n`
const line = (values, type = 'float', title = undefined) =>
  legacy(
    `DATASET STRUCTURED_POINTS\nDIMENSIONS 3 1 1\nPOINT_DATA 3\nSCALARS u ${type}\nLOOKUP_TABLE default\n${values}`,
    title,
  )
const edited = (name, from, to) => {
  const text = encoded(name).toString('latin1')
  expect(text).toMatch(from)
  return Buffer.from(text.replace(from, to), 'latin1')
}

test.each(['vtk-legacy', 'vtu', 'vti'])('the verdicts on %s files', (kind) => expectVerdicts(kind))

test('a mesh reads as it was written', async () => {
  expect(await readAll(readVtk, encoded('mesh-legacy-binary-4'))).toMatchObject({
    '@type': { values: ['UnstructuredGrid'] },
    points: { shape: [6, 3], type: 'float32' },
    'cells/connectivity': { values: [0, 1, 4, 3, 1, 2, 5], isExact: true },
    'cells/offsets': { values: [4, 7] },
    'cells/types': { values: [9, 5] },
    'point_data/wall heat': { values: [0, 0.25, 0.5, 0.75, 1, 1.25] },
    'point_data/velocity@ComponentName0': { values: ['east'] },
    'point_data/flags': { values: [1, 0, 0, 1, 1, 0] },
    'cell_data/id': { values: [2n ** 62n, 2n ** 62n + 1n] },
    'field_data/names': { values: ['left side', '', 'é%'] },
  })
})

test('the arrays of a grid have its shape', async () => {
  expect(await readAll(readVtk, encoded('rectilinear-xml-base64-zlib'))).toMatchObject({
    'coordinates/x': { values: [0, 1, 4] },
    'point_data/velocity': { shape: [2, 3, 3], dimensions: ['y', 'x', 'component'] },
    'cell_data/id': { shape: [1, 2] },
  })
})

test.each(ENCODINGS)('%s equals the same data in another encoding', async (name) => {
  const other = name.includes('xml') ? 'legacy-ascii-4' : 'xml-base64-zlib'
  expect(await comparisonOf(encoded(`${name.split('-')[0]}-${other}`), encoded(name), EXACT)).toEqual({
    equal: true,
    as: 'vtk',
  })
})

test.each(ENCODINGS.filter((name) => /^mesh|image-legacy-ascii/.test(name)))('damaged copies of %s', (name) =>
  fuzzReader(
    vtkReader(/legacy-binary|xml-[^a]/.test(name) ? 'as declared' : 'printed floats'),
    encoded(name),
    { as: 'vtk' },
    { runs: 40 },
  ),
)

test.each([
  ['a point of a cell', 'mesh-legacy-ascii-4', '3 1 2 5', '3 1 2 4', '/cells/connectivity[6]'],
  ['a point of a cell', 'mesh-xml-ascii', ' 5\n', ' 4\n', '/cells/connectivity[6]'],
  ['the name of a component', 'mesh-xml-ascii', '"east"', '"west"', 'ComponentName0'],
  ['the type of an array', 'image-legacy-ascii-4', 'heat float', 'heat double', 'float64'],
  ['the extent', 'image-xml-base64-zlib', /Extent="0 2/g, 'Extent="1 3', 'extent['],
  ['the direction', 'image-xml-base64-zlib', 'Direction="1', 'Direction="-1', 'direction'],
])('no general tolerance hides a change of %s in %s', async (_, name, from, to, named) => {
  const comparison = await comparisonOf(encoded(name), edited(name, from, to), { tolerance: 5 })
  expect(comparison).toMatchObject({ equal: false, as: 'vtk', summary: expect.stringContaining(named) })
})

test('base64 is compared by value under rules for lines too, and never as text', async () => {
  const [oracle, masks] = [fixture('vti', 'expected'), ['timestamp']]
  const against = (name, more) =>
    comparisonOf(oracle, fixture('vti', name), { relTolerance: 1e-9, masks, ...more })
  expect(await against('noise')).toMatchObject({ equal: true, as: 'vtk' })
  expect(await against('moved')).toMatchObject({ equal: false, as: 'vtk' })
  expect(await against('moved', { fields: { temperature: 'ignore' } })).toMatchObject({ equal: true })
  const unreadable = (start) => edited('mesh-lz4', /(?<=\n +_)\w{4}/, start)
  expect(await same(unreadable('/12/'), unreadable('/13/'), { tolerance: 5 })).toBe(false)
})

test('a field of vectors is drawn one component at a time', async () => {
  const name = 'image-legacy-ascii-4'
  const { heatMaps } = await comparisonOf(encoded(name), edited(name, ' 1.625', ' 9'), EXACT)
  expect(heatMaps).toMatchObject([
    { slice: 'y=:, x=:, component=1', rows: { worst: 1 }, columns: { worst: 1 } },
  ])
})

describe('text files', () => {
  test('digits beyond those of a float count, and rounding to a float does not', async () => {
    expect(await same(line('1 2 1.000000001'), line('1 2 1.000000002'), { relTolerance: 1e-10 })).toBe(false)
    expect(
      await same(line('1 2 1.0000000596046'), line('1 2 1.0000000596047'), { relTolerance: 1e-10 }),
    ).toBe(true)
    expect(await same(line('1 2 1'), line('1 2 1.0000001'), { ulps: 1 })).toBe(true)
    expect(await same(line('1 2 1'), line('1 2 1.0000003'), { ulps: 1 })).toBe(false)
  })

  test('numbers may be spelt as C and Fortran print them', async () => {
    const read = async (values) =>
      (await readAll(readVtk, Buffer.from(line(values, 'double'))))['point_data/u'].values
    expect(await read('1.5D+01\r\n-nan 0.1-101')).toEqual([15, Number.NaN, 0.1e-101])
    expect(await read('-Inf +.5 2.')).toEqual([Number.NEGATIVE_INFINITY, 0.5, 2])
  })

  test('a change of just the tolerance passes, and no more', async () => {
    expect(await same(line('1 2 0.123'), line('1 2 0.124'), { tolerance: 0.001 })).toBe(true)
    expect(await same(line('1 2 0.123'), line('1 2 0.124000001'), { tolerance: 0.001 })).toBe(false)
  })

  test('every numeral reads as the nearest double', async () => {
    const numeral = fc.stringMatching(/^[-+]?(\d{1,17}\.?|\d{0,9}\.\d{1,12})([eE][-+]?[0-2]?\d)?$/)
    const words = fc.sample(numeral, { seed: 13, numRuns: 5000 })
    const file = legacy(`FIELD f 1\nu 1 ${words.length} double\n${words.join(' ')}`)
    expect((await readAll(readVtk, Buffer.from(file)))['field_data/u'].values).toEqual(words.map(Number))
  })

  test.each([
    ['unsigned_char', '256'],
    ['int', '1.5'],
    ['long', '9223372036854775808'],
    ['unsigned_long', '-1'],
    ['double', '1.2.3'],
    ['double', '-'],
    ['double', '1e+'],
  ])('a %s cannot be %s', async (type, word) => {
    const rules = { tolerance: 1e30, exactIntegers: true }
    const { cause } = await comparisonOf(line('1 2 0', type), line(`1 2 ${word}`, type), rules)
    expect(cause.kind).toBe('unreadable')
  })

  test('an array longer than a block keeps every value', async () => {
    const values = Array.from({ length: 60_000 }, (_, at) => at + 0.125)
    const file = legacy(`FIELD f 1\nu 1 ${values.length} double\n${values.join(' ')}`)
    expect((await readAll(readVtk, Buffer.from(file)))['field_data/u'].values).toEqual(values)
  })

  test('the title is compared, and its real numbers take the tolerance', async () => {
    const titled = (title) => line('1 2 3', 'float', title)
    const passes = (title, more) =>
      same(titled('step 4, t = 0.5'), titled(title), { tolerance: 1e-3, ...more })
    expect(await passes('step 4, t = 0.5001')).toBe(true)
    expect(await passes('step 4, t = 0.6')).toBe(false)
    expect(await passes('step 5, t = 0.5')).toBe(false)
    expect(await passes('step 5, t = 0.5', { fields: { '@title': 'ignore' } })).toBe(true)
  })

  test('rules for lines, an unknown dialect and a list of files are compared as text', async () => {
    const asText = { equal: true, as: 'numeric' }
    const [before, after] = [line('1 2 3'), line('1 2 3.01')]
    expect(await comparisonOf(before, after, { tolerance: 0.1, maskLines: ['plate'] })).toMatchObject(asText)
    expect(await comparisonOf(`${before}END`, `${after}END`, { tolerance: 0.1 })).toMatchObject(asText)
    const series = (time) => `<VTKFile type="Collection"><DataSet timestep="${time}" file="a.vtu"/></VTKFile>`
    expect(await comparisonOf(series(1.5), series(1.51), { tolerance: 0.1 })).toMatchObject(asText)
  })
})

test.each([
  ['LZ4', () => encoded('mesh-lz4'), 'not supported: the compressor vtkLZ4DataCompressor'],
  ['an overflow', () => edited('mesh-legacy-ascii-4', '0.75', '****'), '"****" stands where a number should'],
  ['a value too many', () => edited('mesh-legacy-ascii-4', '0.75', '0.75 1'), 'where a section should start'],
  ['a value too few', () => edited('mesh-xml-ascii', '0.75 1 ', '0.75 '), 'is 5, and should be 6'],
  ['a cell too long', () => edited('mesh-legacy-ascii-4', '3 1 2 5', '4 1 2 5'), 'declared number or size'],
  ['a huge count', () => edited('mesh-legacy-binary-4', 'POINTS 6', 'POINTS 99999999999'), 'past a limit'],
  ['a stray character', () => edited('mesh-xml-inline', /(?<=\n +\w{12})\w/, '!'), 'base64 is damaged'],
  ['an unknown element', () => edited('mesh-xml-raw', '<Points>', '<Extra a="1"/><Points>'), '<Extra>'],
  ['no ending', () => edited('mesh-xml-raw', '</VTKFile>', ''), 'cut short'],
  ['nothing', () => '', 'cut short'],
])('an output with %s fails, and says so', async (_, output, reason) => {
  const comparison = await comparisonOf(encoded('mesh-xml-raw'), output(), { tolerance: 1e9 })
  expect(comparison).toMatchObject({
    equal: false,
    cause: { kind: 'unreadable', message: expect.stringContaining(reason) },
  })
})

test('a table has its columns, and each piece of a file has its own variables', async () => {
  const read = (name) => readAll(readVtk, encoded(name))
  expect((await read('table'))['row_data/mass'].values).toEqual([1.5, 2.5])
  const pieces = await read('pieces')
  // Each half of the sphere has both poles, and three points on its side of the equator.
  const ys = (piece) =>
    pieces[`${piece}/points`].values.filter((_, at) => at % 3 === 1).map((y) => Math.round(2 * y) + 0)
  expect([ys('piece1'), ys('piece2')]).toEqual([
    [0, 0, 0, 1, 0],
    [0, 0, 0, -1, 0],
  ])
})

describe('a fraction in an array that is declared as integers', () => {
  const [whole, fraction] = [line('1 2 3', 'int'), line('1 2.00000001 3', 'int')]

  test('passes within the tolerance on either side, with a warning', async () => {
    const passes = { equal: true, as: 'vtk', warnings: [{ code: 'doubtful-type' }] }
    expect(await comparisonOf(whole, fraction, { tolerance: 1e-6 })).toMatchObject(passes)
    expect(await comparisonOf(fraction, whole, { fields: { u: { tolerance: 1e-6 } } })).toMatchObject(passes)
  })

  test('fails beyond the tolerance, and under exact-integers', async () => {
    expect(await same(whole, fraction, { tolerance: 1e-9 })).toBe(false)
    expect(await same(whole, fraction, { tolerance: 1e-6, exactIntegers: true })).toBe(false)
  })

  test('does not hide a change to an integer that no double holds', async () => {
    const sides = ['1 2 9007199254740992', '1 2.00000001 9007199254740993'].map((all) => line(all, 'long'))
    expect(await same(...sides, { tolerance: 1e-6 })).toBe(false)
  })
})
