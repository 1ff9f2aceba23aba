import { symlinkSync, writeFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { project } from '../support/in-process.js'

const UPPER = ['-p', 'tr a-z A-Z']
const SHOW_ARGS = ['-p', "printf '[%s]'"]

describe('the life of an oracle', () => {
  test('it is generated, passes, fails twice untouched, and is regenerated with a backup', async () => {
    const p = project({ 'tests/a.in': 'one\n', 'tests/deep/b.in': 'two\n' })
    expect(await p.run(UPPER)).toMatchObject({
      status: 0,
      statuses: { 'a.in': 'generated', 'deep/b.in': 'generated' },
    })
    expect((await p.run(UPPER)).report.counts).toMatchObject({ total: 2, passed: 2 })

    for (const _ of [1, 2]) {
      expect(await p.run(['-p', 'tr a-n A-N'])).toMatchObject({ status: 1, statuses: { 'a.in': 'failed' } })
      expect(p.read('tests/a.in.out')).toBe('ONE\n')
    }
    expect(p.read('tests/a.in.out.bad')).toBe('oNE\n')
    expect(p.read('tests/a.in.diffs')).toContain('-ONE\n+oNE\n')

    const regenerated = await p.run(['-p', 'tr a-n A-N', '--regen', '-f', 'a.in'])
    expect(regenerated).toMatchObject({ status: 0, statuses: { 'a.in': 'updated' } })
    expect([p.read('tests/a.in.out'), p.read('tests/a.in.out.bkp')]).toEqual(['oNE\n', 'ONE\n'])
    expect(p.list('tests').filter((name) => name.startsWith('a.'))).toEqual([
      'a.in',
      'a.in.out',
      'a.in.out.bkp',
    ])
  })

  test.each([
    [[], { CI: 'true' }, 'missing'],
    [['--ci'], {}, 'missing'],
    [['--no-ci'], { CI: 'true' }, 'generated'],
    [['--regen'], { CI: 'true' }, 'generated'],
    [[], { CI: 'false' }, 'generated'],
  ])('with %j and %j an absent one is %s', async (flags, env, status) => {
    const p = project({ 'tests/a.in': 'x\n' })
    const result = await p.run([...UPPER, ...flags], { env })
    expect(result).toMatchObject({ status: status === 'missing' ? 1 : 0, statuses: { 'a.in': status } })
    expect(p.exists('tests/a.in.out')).toBe(status === 'generated')
    expect(p.exists('tests/a.in.out.bad')).toBe(status === 'missing')
  })

  test('--regen leaves one that matches within tolerance, unless forced', async () => {
    const p = project({ 'tests/a.in': '1.001\n', 'tests/a.in.out': '1.000\n' })
    const flags = ['-p', 'cat', '--tolerance', '0.01', '--regen']
    expect((await p.run(flags)).statuses).toEqual({ 'a.in': 'passed' })
    expect(p.read('tests/a.in.out')).toBe('1.000\n')
    expect((await p.run([...flags, '--force'])).statuses).toEqual({ 'a.in': 'updated' })
    expect(p.read('tests/a.in.out')).toBe('1.001\n')
  })

  test.each([
    ['', /is empty/],
    ['x = NaN\n', /holds NaN/],
  ])('recording %j warns', async (content, warning) => {
    const result = await project({ 'tests/a.in': content, 'tests/b.in': 'banana nano\n' }).run(['-p', 'cat'])
    expect(result.report.tests.map(({ warnings }) => warnings)).toEqual([
      [expect.stringMatching(warning)],
      undefined,
    ])
    expect(result.stdout).toMatch(warning)
  })
})

test('stdout and stderr arrive in true order, the status is ignored, and the folder is the caller’s', async () => {
  const p = project({
    'tests/a.in': '',
    'prog.sh': '#!/bin/sh\nfor i in 1 2; do echo o$i; echo e$i >&2; done\nexit 3\n',
  })
  const result = await p.run(['-p', './prog.sh'])
  expect(p.read('tests/a.in.out')).toBe('o1\ne1\no2\ne2\n')
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('exited with status 3') })
})

test('stdin goes in byte for byte', async () => {
  const bytes = Buffer.from([0xef, 0xbb, 0xbf, 0, 13, 10, 0xff, 13])
  const p = project({ 'tests/a.in': bytes })
  await p.run(['-p', 'cat'])
  expect(p.read('tests/a.in.out', null)).toEqual(bytes)
})

describe('an args file', () => {
  const words = "-n 'two words'\n# it's a comment\n\n\"größe\" a#b \\\nlast # so is this\n"
  test.each([
    ['plain', words],
    ['with a mark and CRLF', `\ufeff${words.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${words}`, 'utf16le')],
    ['in big-endian UTF-16', Buffer.from(`\ufeff${words}`, 'utf16le').swap16()],
  ])('%s gives the same words', async (_, content) => {
    const p = project({ 'tests/a.in': '', 'tests/a.args': content })
    await p.run(SHOW_ARGS)
    expect(p.read('tests/a.in.out')).toBe('[-n][two words][größe][a#b][last]')
  })

  test.each([
    [Buffer.from('-n\ngröße\n', 'latin1'), 'tests/a.args:2: the encoding is not UTF-8'],
    ["ok\nit's", "tests/a.args:2: a ' in the arguments is never closed"],
  ])('that cannot be read is refused by name', async (content, message) => {
    const result = await project({ 'tests/a.in': '', 'tests/a.args': content }).run(SHOW_ARGS)
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
  })
})

test('oracle.yml without suites gives its settings to the layout, and flags override them', async () => {
  const p = project({
    'tests/oracle.yml': 'program: cat\ncompare: { tolerance: 0.1 }\n',
    'tests/a.in': '1.05\n',
    'tests/a.in.out': '1.00\n',
  })
  expect((await p.run()).statuses).toEqual({ 'a.in': 'passed' })
  expect((await p.run(['--tolerance', '0.01'])).statuses).toEqual({ 'a.in': 'failed' })
  expect((await p.run(['-p', 'echo 7'])).statuses).toEqual({ 'a.in': 'failed' })
})

describe('links', () => {
  test('linked files and folders are tests, and a loop is not followed', async () => {
    const p = project({ 'tests/a.in': '', 'other/b.in': '', 'c.txt': '' })
    symlinkSync('../other', p.path('tests/linked'))
    symlinkSync('../c.txt', p.path('tests/c.in'))
    symlinkSync('.', p.path('tests/loop'))
    expect((await p.cli(['--list'])).stdout).toBe('a.in\nc.in\nlinked/b.in\n')
  })

  test('a broken one is an error, not a test fewer', async () => {
    const p = project({ 'tests/a.in': '' })
    symlinkSync('gone', p.path('tests/b.in'))
    expect(await p.run(UPPER)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('tests/b.in is a broken symbolic link'),
    })
  })
})

test.runIf(process.platform === 'linux')('a name that is not UTF-8 is refused', async () => {
  const p = project({ 'tests/a.in': '' })
  writeFileSync(
    Buffer.concat([Buffer.from(p.path('tests/caf')), Buffer.from([0xe9]), Buffer.from('.in')]),
    '',
  )
  expect(await p.run(UPPER)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is not UTF-8. Rename it.'),
  })
})
