import { mkdirSync, symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { isRunning } from '../support/processes.js'
import { project, until } from '../support/project.js'

test('explains two files that differ', async () => {
  const { status, stdout } = await project({ a: 't v\n0 1.0\n', b: 't v\n0 1.5\n' }).cli([
    'compare',
    'a',
    'b',
    '--tolerance',
    '0.1',
  ])
  expect(status).toBe(1)
  expect(stdout).toBe(`b differs from a (as numeric)
  1 of 2 values differs
  first: line 2, column v at t = 0: expected 1.0, got 1.5 (absolute error 0.5, relative 0.5)

--- a
+++ b
@@ -1,2 +1,2 @@
 t v
-0 1.0
+0 1.5

`)
})

test('flags override the rules file, whose other rules stay', async () => {
  const folder = project({ a: '# x\n2.0\n', b: '2.5\n', 'rules.yml': 'tolerance: 0\nignore-lines: ["^#"]\n' })
  expect(await folder.cli(['compare', 'a', 'b', '--rules', 'rules.yml', '--tolerance', '1'])).toMatchObject({
    status: 0,
    stdout: 'b matches a (as numeric, using 50% of the tolerance)\n',
  })
})

test('compares folders file by file, and writes the result as JSON', async () => {
  const folder = project({
    'old/same.json': '{"a":1}',
    'new/same.json': '{ "a": 1.0 }',
    'old/deep/changed': 'a\n',
    'new/deep/changed': 'b\n',
    'old/.gone': '',
    'new/added': '',
  })
  symlinkSync('..', folder.path('new/deep/loop'))
  const { status, stdout } = await folder.cli(['compare', 'old', 'new', '--json', 'out/result.json'])
  expect(status).toBe(1)
  expect(stdout).toContain('4 files: 1 different, 1 missing, 1 extra, 1 the same\n')
  expect(JSON.parse(folder.read('out/result.json'))).toMatchObject({
    version: 1,
    equal: false,
    files: [
      { expected: 'old/.gone', status: 'missing' },
      { actual: 'new/added', status: 'extra' },
      { actual: 'new/deep/changed', status: 'differs', comparison: { summary: '1 of 1 line differs' } },
      { actual: 'new/same.json', status: 'same', comparison: { equal: true, as: 'json' } },
    ],
  })
})

test('--verbose shows the whole diff', async () => {
  const folder = project({ a: 'a\n'.repeat(200), b: 'b\n'.repeat(200) })
  expect((await folder.cli(['compare', 'a', 'b'])).stdout).toContain(
    'The diff is shortened; --verbose shows more.',
  )
  expect((await folder.cli(['compare', 'a', 'b', '--verbose'])).stdout.match(/^\+b$/gm)).toHaveLength(200)
})

test('reads a side from standard input', async () => {
  const folder = project({ a: '1.0\n' })
  const piped = async (input) =>
    (await folder.cli(['compare', 'a', '-', '--tolerance', '0.1'], { input })).status
  expect([await piped('1.05\n'), await piped('1.5\n')]).toEqual([0, 1])
})

test.each([
  [['a', 'gone'], 'Cannot read gone: it does not exist; check the path.'],
  [['a', 'empty'], 'empty is a folder, but a is a file. Give two files or two folders.'],
  [['empty', 'empty'], 'empty and empty hold no files, so nothing was compared. Check the paths.'],
  [['-', '-'], 'Only one side can come from standard input.'],
  [['a', 'a', '--tolerance', ''], 'It must be a number of 0 or more'],
  [['a', 'a', '--as', 'csv'], 'Allowed choices are auto, bytes, text, numeric, table, json, '],
  [
    ['a', 'a', '--rules', 'rules.yml'],
    'rules.yml:2: unknown key "relTolerance". Did you mean "rel-tolerance"?',
  ],
  [['a', 'a', '--json', 'a'], 'Cannot write a: it is one of the inputs; give --json another file.'],
])('refuses %j', async (args, message) => {
  const folder = project({ a: '1\n', 'rules.yml': 'as: text\nrelTolerance: 1\n' })
  mkdirSync(folder.path('empty'))
  const { status, stderr } = await folder.cli(['compare', ...args])
  expect(stderr).toContain(message)
  expect(status).toBe(2)
  expect(folder.read('a')).toBe('1\n')
})

test('Ctrl-C stops a filter and leaves no scratch files', async () => {
  const folder = project({ a: '1\n', 'rules.yml': 'filter: touch started; sleep 100\n' })
  const { child, done } = folder.start(['compare', 'a', 'a', '--rules', 'rules.yml'])
  await until(() => folder.exists('started'))
  child.kill('SIGINT')
  expect((await done).status).toBe(130)
  expect(folder.list('../tmp')).toEqual([])
})

test('a filter ends when the command is killed outright', async () => {
  const folder = project({ a: '1\n', 'rules.yml': 'filter: echo $$ > pid.tmp; mv pid.tmp pid; sleep 100\n' })
  const { child, done } = folder.start(['compare', 'a', 'a', '--rules', 'rules.yml'])
  await until(() => folder.exists('pid'))
  child.kill('SIGKILL')
  expect((await done).signal).toBe('SIGKILL')
  await until(() => !isRunning(Number(folder.read('pid'))))
})
