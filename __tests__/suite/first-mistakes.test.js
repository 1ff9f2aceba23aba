import { expect, test } from 'vitest'
import { runSuite } from '../../src/index.js'
import { defaultDir } from '../../src/suite/load-suite.js'
import { project } from '../support/project.js'

test.each([
  ['compare: {}\ncompare: {}', 'already set above'],
  ['compare: { ignore-lines: ["^\\d"] }', 'single quotes'],
  ['rel-tolerance: 1e-6', 'oracle.yml:2: unknown key "rel-tolerance". It is a comparison rule'],
  ['compare: []', '"compare" must be a mapping of keys to values, not a list'],
  ['compare:\n  - tolerance: 1', '"compare" must be a mapping of keys to values, not a list'],
])('the mistake in %j is named', async (settings, message) => {
  const { dir } = project({ 'oracle.yml': `program: cat\n${settings}\n`, 'a.in': '1\n' })
  await expect(runSuite({ dir })).rejects.toThrow(message)
})

test('no folder is chosen if several hold an oracle.yml', () => {
  const { dir } = project({ 'test/oracle.yml': '', 't/oracle.yml': '' })
  expect(() => defaultDir(dir)).toThrow('Several folders hold an oracle.yml: test, t.')
})

test('a converted report is not written over an oracle of its run', async () => {
  const folder = project({ 'oracle.yml': 'program: cat\n', 'a.in': '1\n', 'a.in.out': '1\n' })
  await folder.cli(['--json', 'run.json'])
  const { status, stderr } = await folder.cli(['report', 'run.json', '--html', 'a.in.out'])
  expect([status, folder.read('a.in.out')]).toEqual([2, '1\n'])
  expect(stderr).toContain('it is an oracle of that run')
})
