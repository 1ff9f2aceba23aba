import { symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { project } from '../support/project.js'
import { onTerminal } from './terminal.js'

const KEPT = { 'tests/a.in': '', 'tests/a.in.darwin.out': '', 'tests/a.in.out': '', 'tests/notes.out': '' }
const withOrphan = () => project({ ...KEPT, 'tests/gone.in.out': '' })
const LISTING = '1 oracle without a test:\n  tests/gone.in.out\n\n'

test('with --yes, deletes the oracles without a test and nothing else', async () => {
  const folder = withOrphan()
  expect(await folder.cli(['prune', '--yes'])).toMatchObject({
    status: 0,
    stdout: `${LISTING}Deleted 1 oracle.\n`,
  })
  expect(folder.list()).toEqual(Object.keys(KEPT))
  expect(await folder.cli(['prune'])).toMatchObject({ status: 0, stdout: 'Every oracle has a test.\n' })
})

test('without a terminal, only lists', async () => {
  const folder = withOrphan()
  const { status, stdout, stderr } = await folder.cli(['prune'], { input: 'y\n' })
  expect([status, stdout, folder.exists('tests/gone.in.out')]).toEqual([2, LISTING, true])
  expect(stderr).toContain('Add --yes')
})

test.each([
  ['y', {}, false],
  ['\r', {}, true],
  ['y', { 'tests/gone.in': 'put back while the question is open' }, true],
])('on a terminal, answered %j with %j', async (key, files, isKept) => {
  const folder = withOrphan()
  const terminal = onTerminal(folder, ['prune'])
  expect(await terminal.waitFor('[y/N] ')).toBe(`${LISTING}Delete? [y/N] `)
  folder.write(files)
  terminal.type(key)
  expect([(await terminal.ended()).status, folder.exists('tests/gone.in.out')]).toEqual([0, isKept])
})

test('deletes nothing outside the project, or when no test is found', async () => {
  const shared = project({ 'other.out': '' })
  const folder = project({ 'tests/Scripts/a.sh': '', 'empty/gone.in.out': '' })
  symlinkSync(shared.dir, folder.path('tests/Outputs'))
  expect((await folder.cli(['prune', '--yes'])).stdout).toContain('kept as outside the project')
  expect((await folder.cli(['prune', 'empty', '--yes'])).status).toBe(2)
  expect([shared.exists('other.out'), folder.exists('empty/gone.in.out')]).toEqual([true, true])
})
