import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { Hdf5Library } from '../../../src/compare/formats/hdf5/hdf5-library.ts'
import { readHdf5 } from '../../../src/compare/formats/hdf5/read-hdf5.ts'
import { productOf, slabsOf } from '../../../src/compare/formats/hdf5/slabs.ts'
import { readNetcdfOrHdf5 as read } from '../../../src/compare/formats/netcdf/read-netcdf-or-hdf5.ts'
import { ByteSource } from '../../../src/compare/formats/reading/byte-source.ts'
import { comparisonOf, same } from '../sides.js'
import { expectVerdicts, fixture, fixturePath, readAll } from './readers.js'

const EXACT = { tolerance: 0 }
const types = (name) => fixture('hdf5-types', name)
const upTo = (count) => Array.from({ length: count }, (_, index) => index)
/** The same file in other bytes, so that it has to be read. */
const padded = (bytes) => Buffer.concat([bytes, Buffer.alloc(8)])

/** The values of each variable, or why they cannot be read. */
async function outcomes(source, reader = read) {
  const found = {}
  for (const { path, blocks } of (await reader(source)).variables) {
    try {
      found[path] = []
      for await (const block of blocks()) found[path].push(...block)
    } catch (error) {
      found[path] = `${error.kind}: ${error.detail}`
    }
  }
  return found
}

test.each(['hdf5', 'hdf5-gz'])('the verdicts on %s', (kind) => expectVerdicts(kind))

test.each(['little', 'big'])('every type reads as h5py wrote it, %s-endian', async (name) => {
  expect(await readAll(read, types(name))).toMatchObject({
    long: { type: 'int64', values: [-(2n ** 63n), 2n ** 63n - 1n] },
    half: { type: 'float16', values: [0.0999755859375, -65504] },
    complex: { type: 'complex128', shape: [2], values: [1, -2, 0, 0.5] },
    bool: { type: 'bool', values: [1, 0] },
    scalar: { shape: [], values: [2.5] },
    nothing: { shape: [0], values: [] },
    colour: { typeName: 'enum', values: ['GREEN', 'RED', '7'] },
    fixed: { values: ['ab', '\udcff'] },
    text: { values: ['naïve', ''] },
    opaque: { values: ['00fe'] },
    'particles/id': { shape: [1, 2], values: [2n ** 53n + 1n, 2n] },
    'particles/mass': { values: [0.25] },
    'particles/ends/tag': { shape: [1, 2], values: ['a', 'bc'] },
    'particles/ends/at': { shape: [1, 2, 2], values: [1, 2, 3, 4] },
    'particles@origin/at': { values: [5, 6] },
    'named/name': { values: ['ion'] },
    'named/charge': { values: [2] },
    ragged: { shape: [3], values: [1.5, 2.5, 3.5] },
    'ragged/lengths': { isExact: true, values: [2, 0, 1] },
    'grid/t': { shape: [2, 3], dimensions: ['time', 'x'], values: upTo(6) },
    'grid/loop': { typeName: 'link', values: ['/grid'] },
    soft: { typeName: 'link', values: ['/grid/x'] },
    dangling: { values: ['/gone'] },
    type: { typeName: 'named type' },
    references: { values: ['/grid/x', ''] },
    virtual: { values: [0, 1, 2, 0, 1, 2] },
    '@history': { values: ['kept'] },
    '@steps': { shape: [], values: [3] },
  })
})

test('byte order, the width of strings and a user block do not matter', async () => {
  expect(await comparisonOf(types('big'), types('little'), EXACT)).toMatchObject({ equal: true, as: 'hdf5' })
})

test('the filters that are built into HDF5 are read', async () => {
  const values = { shape: [3, 4, 5], values: upTo(60) }
  expect(await readAll(read, types('filters'))).toMatchObject({
    gzip: values,
    szip: values,
    scaleoffset: values,
  })
})

test('a dataset of many slabs is read in order', async () => {
  const [{ blocks }] = (await read(new ByteSource({ bytes: types('large') }))).variables
  const written = []
  let position = 0
  for await (const block of blocks()) {
    for (let at = 0; at < block.length; at++) if (block[at] !== -1) written.push([position + at, block[at]])
    position += block.length
  }
  expect(written).toEqual([
    [0, 1],
    [1350 * 500 + 499, 2],
    [3 * 700 * 500 - 1, 3],
  ])
})

test('slabs cover any shape once, in order and in bounded size', () => {
  const axis = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 12 }))
  const cases = [fc.array(axis, { maxLength: 4 }), fc.boolean(), fc.constantFrom(8, 3e5, 5e6)]
  const property = fc.property(...cases, (axes, isChunked, valueBytes) => {
    const [shape, chunks] = [
      axes.map(([length]) => length),
      isChunked ? axes.map(([, chunk]) => chunk) : null,
    ]
    const flat = (indices) => indices.reduce((sum, index, at) => sum * shape[at] + index, 0)
    let next = 0
    for (const { start, count } of slabsOf(shape, chunks, valueBytes)) {
      expect(flat(start)).toBe(next)
      next += productOf(count)
      expect(flat(start.map((first, at) => first + count[at] - 1))).toBe(next - 1)
      expect(productOf(count) * valueBytes).toBeLessThanOrEqual(
        Math.max(48 << 20, productOf(chunks ?? []) * valueBytes),
      )
    }
    expect(next).toBe(productOf(shape))
  })
  fc.assert(property, { seed: 13, numRuns: 100 })
})

test('what is not supported fails by name, unless it is ignored or the bytes are the same', async () => {
  const bytes = types('unsupported')
  expect(await outcomes(new ByteSource({ bytes }))).toEqual({
    plain: [1.5],
    wide: 'unsupported: the type long double',
    packed: 'unsupported: the compression filter Zstandard',
    regions: 'unsupported: references to regions or to attributes',
  })
  expect(await same(bytes, bytes, EXACT)).toBe(true)
  expect(await same(bytes, padded(bytes), EXACT)).toBe(false)
  expect(
    await same(bytes, padded(bytes), { fields: { wide: 'ignore', packed: 'ignore', regions: 'ignore' } }),
  ).toBe(true)
})

test('no other file is read, though it lies beside this one', async () => {
  const source = new ByteSource({ path: fixturePath('hdf5-types', 'elsewhere') })
  expect(await outcomes(source)).toEqual({
    plain: [1.5],
    link: ['unsupported.h5:/plain'],
    external: 'unsupported: values that are stored in another file',
    virtual: 'unsupported: a virtual dataset whose values are in another file, unsupported.h5',
    orphan: 'corrupt: it is a virtual dataset, and its source gone is missing',
  })
  source.close()
})

test('the built command reads no other file either, even in its working folder', () => {
  const cli = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url))
  const cwd = dirname(fixturePath('hdf5-types', 'elsewhere'))
  const folder = mkdtempSync(join(tmpdir(), 'hdf5-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, 'output.h5'), padded(types('elsewhere')))
  const command = [cli, 'compare', 'elsewhere.h5', join(folder, 'output.h5'), '--tolerance', '0']
  expect(spawnSync(process.execPath, command, { cwd, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('values that are stored in another file'),
  })
})

test('a chunk that fails its checksum is named, and the other datasets are still read', async () => {
  const bytes = types('filters')
  bytes[bytes.indexOf('checksummed')] ^= 1
  expect(await outcomes(new ByteSource({ bytes }))).toMatchObject({
    checked: 'corrupt: a chunk fails its checksum or cannot be unpacked',
    gzip: upTo(60),
  })
})

test('a file on which the library loops for ever is stopped, and later files are read rightly', async () => {
  const bytes = types('strings')
  // An object of no size in the heap of strings.
  bytes.fill(0, bytes.indexOf('GCOL') + 16, bytes.indexOf('GCOL') + 32)
  const impatient = (source) => readHdf5(source, 0, new Hdf5Library(source, 2))
  expect(await outcomes(new ByteSource({ bytes }), impatient)).toEqual({
    text: 'past-limit: the HDF5 library was stuck on it for 2 seconds',
  })
  expect(await outcomes(new ByteSource({ bytes: types('strings') }))).toEqual({ text: ['one', 'two'] })
})

test('a crash of the library makes the file unreadable, and the next step gets a sound copy', async () => {
  const hdf5 = new Hdf5Library(new ByteSource({ bytes: types('strings') }))
  const names = ({ library, id }) => library.get_names(id, '/', false)
  const crash = (file) => {
    file.library.HEAPU8.fill(255)
    return names(file)
  }
  await expect(hdf5.run(crash)).rejects.toMatchObject({
    detail: expect.stringContaining('the HDF5 library crashed'),
  })
  expect(await hdf5.run(names)).toEqual(['text'])
})

test.each([
  ['', 'the output is cut short: it is empty'],
  ['Segmentation fault\n', 'the output is corrupt: it does not start as an HDF5 or NetCDF file does'],
])('the output %j is not read', async (output, message) => {
  expect((await comparisonOf(types('little'), output, EXACT)).cause).toEqual({ kind: 'unreadable', message })
})

test.each(['layouts', 'layouts-changed'])(
  'in %s, only the floats that are not IEEE are refused',
  async (name) => {
    const refused = (bits) => expect.stringMatching(`^unsupported: floats of ${bits} bits that are not IEEE`)
    expect(await outcomes(new ByteSource({ bytes: types(name) }))).toMatchObject({
      ...{ bfloat: refused(16), again: refused(16), 'pair/weight': refused(16), biased: refused(32) },
      ...{ 'pair/mass': [0], half: [1.5], single: [1.5] },
    })
  },
)

test('bfloat16 is refused in an attribute and in a named type', async () => {
  const bytes = types('layouts-changed')
  const only = (name) =>
    comparisonOf(bytes, padded(bytes), { fields: { '*': 'ignore', '@*': 'ignore', [name]: EXACT } })
  for (const name of ['@scale', 'shared'])
    expect((await only(name)).cause.message).toContain('such as bfloat16')
  expect((await only('@a0')).equal).toBe(true)
})

test.each([
  ['bfloat', 'bfloat cannot be read'],
  ['narrow', 'narrow[0]: expected'],
  ['date', 'from opaque NUMPY:<M8[s] to opaque NUMPY:<M8[ms]'],
])('a change to %s does not hide in bits that are misread', async (name, summary) => {
  const fields = { '*': 'ignore', '@*': 'ignore', [name]: { exactIntegers: false } }
  const comparison = await comparisonOf(types('layouts'), types('layouts-changed'), {
    relTolerance: 0.1,
    fields,
  })
  expect(comparison.summary).toContain(summary)
})

test('a name in Latin-1 is refused as such, and the file is not called corrupt', async () => {
  const bytes = Buffer.from(types('strings').toString('latin1').replace('text', 'tex\xe9'), 'latin1')
  const { cause } = await comparisonOf(bytes, padded(bytes), EXACT)
  expect(cause.message).toContain('not supported: a name that is not UTF-8')
})
