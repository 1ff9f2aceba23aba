import { createHash } from 'node:crypto'
import { crc32, deflateSync } from 'node:zlib'
import fc from 'fast-check'
import { PNG } from 'pngjs'
import { expect, test } from 'vitest'
import { auditContent, checkRules } from '../../../src/compare/index.ts'
import { comparisonOf, same } from '../sides.js'
import { fixture } from './readers.js'

const against = (name, rules) => comparisonOf(fixture('png', 'expected'), fixture('png', name), rules)
const EXACT = { pixels: {} }

function chunk(name, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(name), Buffer.from(data), Buffer.alloc(4)])
  bytes.writeUInt32BE(data.length)
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4)
  return bytes
}

/** `data` is the rows as they are stored, each after its filter byte. */
function png(data, { width = 2, height = 1, depth = 8, colour = 0, interlace = 0, ...chunks } = {}) {
  const header = Buffer.of(0, 0, 0, 0, 0, 0, 0, 0, depth, colour, 0, 0, interlace)
  header.writeUInt32BE(width)
  header.writeUInt32BE(height, 4)
  const all = { IHDR: header, ...chunks, IDAT: deflateSync(Buffer.from(data)), IEND: [] }
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    ...Object.entries(all).map((each) => chunk(...each)),
  ])
}

test.each([
  ['same', EXACT, true],
  ['same', { tolerance: 0 }, true],
  ['noise', EXACT, false],
  ['noise', { tolerance: 5, relTolerance: 1 }, false],
  ['noise', { pixels: { tolerance: 1 } }, true],
  ['noise', { pixels: { share: 0.99 } }, false],
  ['moved', { pixels: { tolerance: 39 } }, false],
  ['moved', { pixels: { tolerance: 40 } }, true],
  ['moved', { pixels: { share: 0.02 } }, false],
  ['moved', { pixels: { share: 1 / 48 } }, true],
  ['nan', { pixels: { tolerance: 254 } }, false],
  ['missing', { pixels: { tolerance: 254, share: 0.9 } }, false],
  ['cut', { pixels: { tolerance: 254, share: 0.9 } }, false],
])('%s under %j passes: %s', async (name, rules, equal) => {
  expect(await against(name, rules)).toMatchObject({ equal, as: 'png' })
})

test('with no rule the bytes decide, and the pixels explain', async () => {
  expect(await against('same', {})).toMatchObject({ equal: false, advice: ['tolerance: 0'] })
  expect(await against('noise', {})).toMatchObject({ equal: false, advice: ['pixels: { tolerance: 1 }'] })
  const moved = await against('moved', {})
  expect(moved.summary).toBe('1 of 48 pixels differs, by up to 40 levels of 255')
  expect(moved.worst).toEqual({
    variable: 'pixel[x=3, y=2]',
    expected: 'rgb(80, 80, 96)',
    actual: 'rgb(120, 120, 136)',
  })
  expect(moved.advice).toBeUndefined()
})

test('"pixels" leaves text exact, and may not allow everything', async () => {
  expect(await same('1.0\n', '1.00\n', { pixels: { tolerance: 2 } })).toBe(false)
  expect(() => checkRules({ pixels: { tolerance: 255 } })).toThrow('below 255')
  expect(() => checkRules({ pixels: { share: 1 } })).toThrow('below 1')
})

test('the audit says what may move', async () => {
  const { values, notes } = await auditContent(
    { bytes: fixture('png', 'expected') },
    { pixels: { share: 0.1 } },
  )
  expect(values.checked).toBe(48)
  expect(notes).toContain('any 4 pixels may change altogether')
})

test.each([
  ['two bits', png([0, 0b01110000], { depth: 2 })],
  ['sixteen bits', png([0, 85, 85, 255, 255], { depth: 16 })],
  ['a palette', png([0, 0b10000000], { depth: 1, colour: 3, PLTE: [255, 255, 255, 85, 85, 85] })],
  ['interlacing', png([0, 85, 0, 255], { interlace: 1 })],
  ['alpha', png([0, 85, 255, 255, 255], { colour: 4 })],
])('the same greys stored with %s are equal', async (_, other) => {
  expect(await same(png([0, 85, 255]), other, EXACT)).toBe(true)
  expect(await same(png([0, 86, 255]), other, EXACT)).toBe(false)
})

test('the last of sixteen bits counts, and so does a transparent colour', async () => {
  expect(await same(png([0, 9, 0, 9, 0], { depth: 16 }), png([0, 9, 0, 9, 1], { depth: 16 }), EXACT)).toBe(
    false,
  )
  const keyed = png([0, 85, 255], { tRNS: [0, 85] })
  expect(await same(keyed, png([0, 85, 255]), EXACT)).toBe(false)
  expect(await same(keyed, png([0, 85, 0, 255, 255], { colour: 4 }), EXACT)).toBe(true)
})

test.each([
  ['too few pixels', png([0, 0]), 'less than its declared size'],
  ['too many pixels', png([0, 0, 0, 0]), 'damaged'],
  ['frames', png([0, 0, 0], { acTL: [0, 0, 0, 2, 0, 0, 0, 0] }), 'not supported: animation'],
  ['a second image', Buffer.concat([png([0, 0, 0]), png([0, 1, 1])]), 'more bytes follow'],
  ['a huge size', png([0, 0, 0], { width: 1e5, height: 1e5 }), 'past a limit'],
  ['an unknown filter', png([9, 0, 0]), 'cannot be decoded'],
])('an output with %s fails, and says so', async (_, output, reason) => {
  const { cause } = await comparisonOf(png([0, 0, 0]), output, EXACT)
  expect(cause).toEqual({ kind: 'unreadable', message: expect.stringContaining(reason) })
})

test('no cut passes, and a flipped bit only outside the pixels', async () => {
  const whole = fixture('png', 'expected')
  const pixelsStart = whole.indexOf('IDAT') - 4
  const property = fc.asyncProperty(fc.noBias(fc.nat(whole.length - 1)), fc.nat(7), async (at, bit) => {
    expect(await same(whole, whole.subarray(0, at), EXACT)).toBe(false)
    const flipped = Buffer.from(whole)
    flipped[at] ^= 1 << bit
    if (await same(whole, flipped, EXACT)) expect(at >= 33 && at < pixelsStart).toBe(true)
  })
  await fc.assert(property, { seed: 13, numRuns: Number(process.env.FUZZ_RUNS ?? 150) })
})

test('the copies for the report stay small, and keep a single failing pixel', async () => {
  const size = { width: 500, height: 400 }
  const data = createHash('shake128', { outputLength: 4 * 500 * 400 }).digest()
  const oracle = PNG.sync.write({ ...size, data }, { filterType: 0 })
  data[4 * (500 * 123 + 77)] ^= 128
  const { images } = await comparisonOf(oracle, PNG.sync.write({ ...size, data }, { filterType: 0 }), EXACT)
  expect(images).toMatchObject({ expected: size, worst: { x: 77, y: 123 } })
  expect(JSON.stringify(images).length).toBeLessThan(201_000)
  const difference = PNG.sync.read(Buffer.from(images.difference, 'base64')).data
  expect(difference.filter((sample, at) => at % 4 === 3 && sample > 0)).toHaveLength(1)
})
