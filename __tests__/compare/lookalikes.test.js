import { expect, test } from 'vitest'
import { comparisonOf, same } from './sides.js'

test.each(['p+30', 'P+4', 'b+30', 'L+30', 'f+30'])(
  'the tolerance applies to the whole of 1.5%s',
  async (power) => {
    expect(await same(`x 1.5${power}\n`, `x 1.6${power}\n`, { tolerance: 0.2 })).toBe(false)
    expect(await same(`x 1.5${power}\n`, `x 1.6${power}\n`, { relTolerance: 0.1 })).toBe(true)
  },
)

test.each([
  ['RA 12:34:56.78', false],
  ['ra = 12:34:56', false],
  ['RA (J2000): 12:34:56.78', false],
  ['Dec 12:34:56.78', false],
  ['Longitude: 12:34:56.78', false],
  ['28 Dec 12:34:56.780', true],
  ['spectra 12:34:56.78', true],
])('the timestamp mask hides %s: %s', async (line, hidden) => {
  expect(await same(line, line.replace('34', '35'), { masks: ['timestamp'] })).toBe(hidden)
})

test.each([
  ['M31 12:34:56.78', 'an angle'],
  ['t = 0.34 s', 'a simulated time'],
  ['crc 0x1234beef', 'a checksum'],
])('the advice to mask %s comes with a caution', async (line, result) => {
  const { cause } = await comparisonOf(line, line.replace('34', '35'))
  expect(cause.message).toContain(`check first that none is a result, such as ${result}`)
})

test('unordered is not advised where it would let a value move under another heading', async () => {
  const { cause } = await comparisonOf('Before\nx 1\nAfter\nx 2\n', 'Before\nx 2\nAfter\nx 1\n')
  expect(cause.kind).toBe('reordered')
  expect(cause.message).not.toContain('unordered')
})

test('a row with a missing value after a blank line is no new header', async () => {
  const table = (cpu) => `run,cpu\na,1\n\nb,NA\nc,${cpu}\n`
  expect(await same(table(2), table(3), { as: 'table', fields: { cpu: 'ignore' } })).toBe(true)
})

test('unordered on a JSON array names the rule that works', async () => {
  const { cause } = await comparisonOf('[1, 2]', '[2, 1]', { as: 'json', unordered: true })
  expect(cause.message).toContain('fields: { "": { unordered: true } }')
  expect(await same('[1, 2]', '[2, 1]', { as: 'json', fields: { '': { unordered: true } } })).toBe(true)
})

test.each([
  ['{"a": {"time": 1}}', { as: 'json', fields: { 'a.time': 'ignore' } }, '"/**/time" finds that key'],
  ['a,b\r1,2\r', { columns: 'by-name' }, 'a lone CR'],
])('a rule that does not fit %j says how to mend it', async (oracle, rules, mend) => {
  await expect(same(oracle, oracle, rules)).rejects.toThrow(mend)
})
