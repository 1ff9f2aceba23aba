import { symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { project } from '../support/project.js'

const FILES = { 'tests/oracle.yml': 'program: cat\n', 'tests/a.in': '1\n', 'tests/a.in.out': '1\n' }

test.each([
  ['a missing file of timings', ['--timings', 'absent.json']],
  ['an unknown flag', ['--tolernace', '1']],
  ['a bad value', ['--jobs', 'many']],
  ['a missing folder', ['elsewhere']],
  ['a filter that matches nothing', ['--filter', 'nothing']],
])('no old report survives %s', async (_, mistake) => {
  const folder = project(FILES)
  const reports = ['--json', 'r.json', '--junit', 'r.xml', '--html', 'r.html', '--markdown', 'r.md']
  expect((await folder.cli(['run', ...reports])).status).toBe(0)
  expect((await folder.cli(['run', ...reports, ...mistake])).status).toBe(2)
  expect(folder.list()).toEqual(Object.keys(FILES).sort())
})

test('a file that is no report survives a run that stops early', async () => {
  const folder = project({ ...FILES, 'notes.md': '# Mine\n' })
  expect((await folder.cli(['run', '--markdown', 'notes.md', '--jobs', 'many'])).status).toBe(2)
  expect(folder.read('notes.md')).toBe('# Mine\n')
})

test.each(['tests/a.in', 'tests/a.in.out', 'tests/oracle.yml', 'link'])(
  '--json does not overwrite %s',
  async (file) => {
    const folder = project(FILES)
    symlinkSync('tests/a.in', folder.path('link'))
    const before = folder.read(file)
    const { status, stderr } = await folder.cli(['run', '--json', file])
    expect([status, folder.read(file)]).toEqual([2, before])
    expect(stderr).toContain('give --json another file')
  },
)

test('two reports do not share a file', async () => {
  const { status, stderr } = await project(FILES).cli(['run', '--json', 'r', '--junit', './r'])
  expect([status, stderr]).toEqual([2, expect.stringContaining('also the file of')])
})

test('report and compare do not overwrite what they read', async () => {
  const folder = project(FILES)
  await folder.cli(['run', '--json', 'r.json'])
  const report = folder.read('r.json')
  expect((await folder.cli(['report', 'r.json', '--markdown', 'r.json'])).status).toBe(2)
  expect((await folder.cli(['compare', 'tests/a.in.out', 'tests/a.in', '--json', 'tests/a.in'])).status).toBe(
    2,
  )
  expect([folder.read('r.json'), folder.read('tests/a.in')]).toEqual([report, '1\n'])
})
