import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { npy } from '../../compare/formats/made-up-arrays.js'
import { fixture } from '../../compare/formats/readers.js'
import { CONFIG, calibrate, rulesIn, statusAfter, suite } from './counting-program.js'

const section = (match, rules) => ({ sections: [{ match, ...rules }] })

test.each([
  ['rounding', 'echo "e 1.00000000000$n"', section('^e', { 'rel-tolerance': 2e-11 })],
  [
    'rounding beside a count',
    'echo "e 1.00000000000$n of 1000"',
    section('^e', { 'rel-tolerance': 2e-11, 'exact-integers': true }),
  ],
  [
    'a result named like memory',
    'echo "Memory kernel 3.00000$n"',
    section('^Memory kernel', { 'rel-tolerance': 7e-6 }),
  ],
  [
    'a result named like a timer',
    'echo "CPU load 3.00000$n"',
    section('^CPU load', { 'rel-tolerance': 7e-6 }),
  ],
  ['noise around zero', 'echo "residual $n.0e-16"', section('^residual', { tolerance: 2e-15 })],
  ['a last digit', 'echo "x 0.1522 -0.002$((n % 2))"', section('^x', { 'last-digit': 1 })],
  [
    'a last digit beside a short number',
    'echo "x 0.5 1.002$((n % 2))"',
    section('^x', { 'rel-tolerance': 1e-3 }),
  ],
  [
    'a named column',
    'echo "t u v"; echo "0.5 1.00000000000$n 2.5"',
    { fields: { u: { 'rel-tolerance': 2e-11 } } },
  ],
  ['the sign of zero', '[ $n = 2 ] && echo "e -0.0" || echo "e  0.0"', { tolerance: 0 }],
  ['shuffled rows', "seq 1 5 | tail -n +$n; seq 1 5 | head -n $n | sed '$d'", { unordered: true }],
])('covers %s, and leaves the other values exact', async (_, body, rules) => {
  const folder = suite(`${body}\necho "total is 4.62500000000000"`)
  expect(await calibrate(folder, '--write')).toMatchObject({ status: 0 })
  expect(rulesIn(folder)).toEqual(rules)
  await folder.write({ 'it.count': '0' }).run()
  expect((await folder.run()).status).toBe(0)
  expect(await statusAfter(folder, '4.62500000000000', '4.62500000000001')).toBe(1)
})

test('widens its own rule when the noise has grown', async () => {
  const folder = suite('echo "e 1.00000000000$n"')
  await calibrate(folder, '--write')
  folder.write({ it: folder.read('it').replace('00000000000$n', '00000000$n'), 'it.count': '0' })
  await calibrate(folder, '--write')
  expect(rulesIn(folder)).toEqual(section('^e', { 'rel-tolerance': 2e-8 }))
})

test.each([
  ['a filter', '    compare: { filter: gzip -dc }\n'],
  ['gzip', ''],
])('measures what lies behind %s', async (_, rules) => {
  const folder = suite('{ echo "e 4.62500000000$n"; date "+on %F"; } | gzip -n', undefined, CONFIG + rules)
  await folder.run()
  expect((await calibrate(folder, '--write')).status).toBe(0)
  expect(rulesIn(folder)).toMatchObject({ masks: ['timestamp'], sections: [{ match: '^e' }] })
  expect((await folder.run()).status).toBe(0)
  expect(await statusAfter(folder, '4.625', '4.626')).toBe(1)
})

test('gives rules to the rows of a table of names and values, not to its column', async () => {
  const body = 'printf "name,value\\nwall_time,0.$n\\nmass,2.50000000\\nenergy,-1.0000000$n\\n"'
  const folder = suite(body, undefined, CONFIG.replace('it.out', 'it.csv'))
  await folder.run()
  await calibrate(folder, '--write')
  expect(rulesIn(folder).sections).toEqual([
    { match: '^wall_time,', ignore: true },
    { match: '^energy,', 'rel-tolerance': 2e-7 },
  ])
  expect((await folder.run()).status).toBe(0)
  expect(await statusAfter(folder, '2.50000000', '2.50000001')).toBe(1)
})

test('gives a field of JSON its own tolerance', async () => {
  const body = `echo '[{"a": 1.00000000000'$n', "b": 2.5}]'`
  const folder = suite(body, undefined, CONFIG.replace('it.out', 'it.json'))
  await calibrate(folder, '--write')
  expect(rulesIn(folder)).toEqual({ fields: { '/*/a': { 'rel-tolerance': 2e-11 } } })
})

/** A program that writes each of these files in turn. */
const writing = (oracle, ...files) =>
  suite(`cat "$0.$((n % ${files.length}))"`, oracle).write(
    Object.fromEntries(files.map((bytes, index) => [`it.${index}`, bytes])),
  )
const array = (...values) => npy(Float64Array.from(values))

test.each(['netcdf4', 'hdf5'])('measures %s by variable', async (kind) => {
  const [expected, noise] = ['expected', 'noise'].map((name) =>
    fixture(kind, `${name}.${kind === 'hdf5' ? 'h5' : 'nc'}`),
  )
  const folder = writing(expected, expected, noise)
  expect(await calibrate(folder, '--write')).toMatchObject({ status: 0 })
  expect(Object.keys(rulesIn(folder))).toEqual(['fields'])
  for (const _ of [expected, noise]) expect((await folder.run()).status).toBe(0)
})

test.each([
  ['rounding', [1, 2], [1, 2 + 2 ** -40], { 'rel-tolerance': 5e-12 }],
  ['noise where it passes through zero', [-1, 1e-17, 1], [-1, -1e-17, 1], { 'peak-tolerance': 2e-16 }],
])('covers %s in an array', async (_, one, other, rules) => {
  const folder = writing(array(...one), array(...one), array(...other))
  await calibrate(folder, '--write')
  expect(parse(folder.read('oracle.yml')).suites[0].compare).toEqual({ fields: { array: rules } })
})

test.each([
  [
    'is unstable',
    [1, 2],
    [1, 2.5],
    /unstable it, stdout: array\[1\] moves between .*\n.*fields: { array: ignore }/,
  ],
  ['has changed', [1, 2.001], [1, 2 + 2 ** -40], /differs/],
])('proposes nothing for an array that %s', async (_, oracle, other, message) => {
  const folder = writing(array(...oracle), array(1, 2), array(...other))
  expect(await calibrate(folder, '--write')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(message),
  })
  expect(folder.read('oracle.yml')).toBe(CONFIG)
})

const NOISY = { 'rel-tolerance': 2e-11 }
const UUID = '1234567$n-1234-4234-8234-123456789abc'

test.each([
  [
    'yaml',
    `id: ${UUID}\nwall_time: 0.0$n\nsteps: 10\ne: 1.00000000000$n`,
    { '/id': 'ignore', '/wall_time': 'ignore', '/e': NOISY },
  ],
  [
    'xml',
    `<r id='${UUID}'><elapsed>0.0$n</elapsed><steps>10</steps><e>1.00000000000$n</e></r>`,
    { '/r/@id': 'ignore', '/r/elapsed': 'ignore', '/r/e': NOISY },
  ],
])('%s gets rules by field', async (as, text, fields) => {
  const folder = suite(`echo "${text}"`, undefined, `${CONFIG}    compare: { as: ${as} }\n`)
  expect((await calibrate(folder, '--write')).status).toBe(0)
  expect(rulesIn(folder)).toEqual({ as, fields })
  await folder.run(['--no-ci'])
  expect((await folder.run()).status).toBe(0)
  expect(await statusAfter(folder, /(?<=steps(: |>))10/, '11')).toBe(1)
})

test('an image that varies is unstable, and gets no rule', async () => {
  const folder = suite('cat $((n % 2)).png').write({
    '0.png': fixture('png', 'expected'),
    '1.png': fixture('png', 'noise'),
  })
  const { status, stdout } = await calibrate(folder, '--write')
  expect(stdout).toContain('unstable it, stdout: it does not repeat')
  expect([status, rulesIn(folder)]).toEqual([1, undefined])
})
