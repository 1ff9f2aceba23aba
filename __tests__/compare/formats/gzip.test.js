import { readdirSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { auditContent } from '../../../src/compare/audit/audit-content.ts'
import { measureVariables } from '../../../src/compare/calibration/measure-variables.ts'
import { project } from '../../support/project.js'
import { comparisonOf, same } from '../sides.js'
import { npy } from './made-up-arrays.js'
import { expectVerdicts, fixture } from './readers.js'

const LOOSE = { relTolerance: 1e-9 }
const csv = (name, rules) =>
  comparisonOf(fixture('csv-gz', 'expected'), fixture('csv-gz', name), rules, { name: 'a.csv.gz' })

test('the verdicts on a gzipped array', () => expectVerdicts('npy-gz'))

test('the verdicts on a gzipped table', async () => {
  for (const name of ['same', 'noise'])
    expect(await csv(name, LOOSE)).toMatchObject({ equal: true, as: 'table' })
  for (const name of ['moved', 'nan', 'missing', 'cut'])
    expect((await csv(name, LOOSE)).equal, name).toBe(false)
  expect((await csv('moved', { fields: { temperature: { relTolerance: 0.01 } } })).equal).toBe(true)
})

test('with no tolerance the packed bytes decide, and what they hold explains', async () => {
  expect(await csv('same', {})).toMatchObject({
    equal: false,
    cause: { kind: 'encoding' },
    advice: ['tolerance: 0'],
  })
  expect(await csv('moved', {})).toMatchObject({ equal: false, worst: { column: 'temperature' } })
  expect(await csv('same', { as: 'bytes', tolerance: 0 })).toMatchObject({ equal: false, as: 'bytes' })
})

test('either side may be packed, and line rules look inside', async () => {
  expect(await same(gzipSync('1.0\n'), '1.00\n', LOOSE)).toBe(true)
  expect(await same('1.0\n', gzipSync('1.1\n'), LOOSE)).toBe(false)
  expect(await same(gzipSync('host a\nok\n'), gzipSync('host b\nok\n'), { ignoreLines: ['^host'] })).toBe(
    true,
  )
})

test('a further member, a wrong checksum and any cut all fail', async () => {
  const packed = gzipSync('1.5 2.5\n')
  expect(await same(packed, Buffer.concat([packed, gzipSync('3\n')]), LOOSE)).toBe(false)
  const damaged = Buffer.from(packed)
  damaged[damaged.length - 6] ^= 1
  expect((await comparisonOf(packed, damaged, LOOSE)).cause.message).toMatch(/^the output is corrupt/)
  expect(await same(damaged, damaged, LOOSE)).toBe(true)
  for (let length = 0; length < packed.length; length++) {
    expect(await same(packed, packed.subarray(0, length), LOOSE), `${length} bytes`).toBe(false)
  }
})

test.each(['Error: diverged\n', '\0\0Error', `${'\0'.repeat(300_000)}x`])(
  'bytes after the packed data fail: %#',
  async (tail) => {
    const packed = gzipSync('1.5 2.5\n')
    const { cause } = await comparisonOf(packed, Buffer.concat([packed, Buffer.from(tail)]), LOOSE)
    expect(cause.kind).toBe('unreadable')
  },
)

test('content too large to hold is unpacked in full', async () => {
  const side = (last) => gzipSync(npy(new Float64Array(600_000).with(-1, last)))
  expect((await comparisonOf(side(1), side(2), LOOSE)).worst.variable).toBe('array[599999]')
})

test('a comparison that times out leaves nothing unpacked behind', async () => {
  const endless = gzipSync(`${'a'.repeat(60)}!\n`.repeat(100_000))
  const p = project({
    'oracle.yml': `suites:
  - { name: a, inputs: '*.in', command: 'cat {input}', outputs: { stdout: '{stem}.gz' }, timeout: 2, compare: { ignore-lines: ['^(a+)+$'] } }
`,
    'a.in': endless,
    'a.gz': endless,
    '../temporary/keep': '',
  })
  const { stdout, stderr } = await p.run([], { env: { TMPDIR: p.path('../temporary') } })
  expect(stdout + stderr).toContain('the comparison timed out')
  expect(readdirSync(p.path('../temporary')).filter((name) => /^oracle-regress-\d+-/.test(name))).toEqual([])
})

test('audit and measurement look inside', async () => {
  const [expected, moved] = ['expected', 'moved'].map((name) => ({ bytes: fixture('npy-gz', name) }))
  expect(await auditContent(expected, LOOSE)).toMatchObject({ as: 'npy', values: { checked: 48 } })
  expect(await measureVariables(expected, moved, {})).toMatchObject([
    { field: 'array', count: 48, failures: 1 },
  ])
})
