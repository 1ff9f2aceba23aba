import { execFileSync } from 'node:child_process'
import { symlinkSync, utimesSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { runSuite } from '../../src/index.js'
import { project } from '../support/project.js'

const FLAT = { 'a.in': '1\n', 'a.in.out': '1\n' }
const TREE = { 'Scripts/a.sh': 'echo 1\n', 'Outputs/a.out': '1\n' }
const CASES = { 'cases/a.dat': '1\n', 'ref/a.txt': '1\n' }
const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'7'.repeat(64)}\nsize 11\n`
const suite = (keys) => ({
  ...CASES,
  'oracle.yml': JSON.stringify({
    suites: [
      { inputs: 'cases/*.dat', command: 'cat {input}', outputs: { stdout: 'ref/{stem}.txt' }, ...keys },
    ],
  }),
})
const flat = (yaml = '', files = {}) => ({ ...FLAT, 'oracle.yml': `program: cat\n${yaml}`, ...files })
const run = (folder, options) => runSuite({ dir: folder.dir, ci: true, ...options })

// Each row: the code, the mistake, words that the warning must have, the files, and any options.
const MISTAKES = [
  ['unused-glob', 'one of two inputs', 'lagre/*.dat', suite({ inputs: ['cases/*.dat', 'lagre/*.dat'] })],
  ['unused-glob', 'exclude', 'slow/*', suite({ exclude: 'slow/*' })],
  ['unused-stdin', 'a misspelt path', '{stem}.stdin', suite({ stdin: 'cases/{stem}.stdin' })],
  [
    'unused-args',
    'no such file',
    '{stem}.flags',
    suite({ command: 'cat {args} {input}', args: '{stem}.flags' }),
  ],
  ['unused-args', 'no {args}', '{args}', { ...suite({ args: '{stem}.flags' }), 'a.flags': '-n' }],
  ['unused-matrix-key', 'in no command', 'THREADS', suite({ matrix: { THREADS: [1, 4] } })],
  ['unused-known-failure', 'a misspelt id', 'Did you mean "a.in"?', flat('known-failures: [a.inn]')],
  ['known-failure-passes', 'a mended test', 'known', flat('known-failures: [a.in]')],
  [
    'unused-flag',
    'a suite of its own',
    '--tolerance 0',
    suite({ compare: { tolerance: 0.5 } }),
    { compare: { tolerance: 0 } },
  ],
  ['unused-flag', 'a time limit', '--timeout 5', suite({ timeout: 60 }), { timeout: 5 }],
  ['test-left-out', 'another case', 'B.DAT', { ...suite(), 'cases/B.DAT': '2\n' }],
  [
    'test-left-out',
    'a flat test beside Scripts/',
    'a.in is not run',
    { ...FLAT, 'Scripts/hello.sh': 'echo hello\n', 'Outputs/hello.out': 'hello\n' },
  ],
  [
    'test-left-out',
    'moved below the glob',
    'sub/b.dat is not run',
    {
      ...suite({ outputs: { stdout: '{input}.out' } }),
      'cases/a.dat.out': '1\n',
      'cases/sub/b.dat': '',
      'cases/sub/b.dat.out': '',
    },
  ],
  [
    'test-left-out',
    'a hidden script',
    '.b.sh is not run',
    { ...TREE, 'Scripts/.b.sh': '', 'Outputs/.b.out': '' },
  ],
  [
    'test-left-out',
    'a script in a subfolder',
    'Move it up',
    { ...TREE, 'Scripts/more/b.sh': '', 'Outputs/more/b.out': '' },
  ],
  ['test-left-out', 'an input that ends in .txt', 'only Inputs/a.in', { ...TREE, 'Inputs/a.txt': '' }],
  ['test-left-out', 'a further run in .dat', 'only Inputs/a.2.in', { ...TREE, 'Inputs/a.2.dat': '' }],
  ['test-left-out', 'arguments that end in .txt', 'only Args/a.args', { ...TREE, 'Args/a.txt': '' }],
  ['test-left-out', 'an input in capitals', 'only Inputs/a.in', { ...TREE, 'Inputs/a.IN.txt': '' }],
  [
    'test-left-out',
    'a tree below',
    'Run sub/ by itself',
    flat('', { 'sub/Scripts/b.sh': '', 'sub/Outputs/b.out': '' }),
  ],
  ['test-left-out', 'arguments named after the input', 'go in a.args', flat('', { 'a.in.args': '-n' })],
  ['test-left-out', 'arguments with no input', 'no input has its name', flat('', { 'b.args': '-n' })],
  ['test-left-out', 'an input saved by Notepad', 'b.in.txt is not run', flat('', { 'b.in.txt': '' })],
  [
    'unread-config',
    'saved by Notepad',
    'oracle.yml.txt is not read',
    { ...FLAT, 'oracle.yml.txt': '' },
    { program: 'cat' },
  ],
  [
    'orphan',
    'a deleted suite',
    'ref/b.txt has no test',
    { ...suite({ outputs: { stdout: 'ref/a.txt' } }), 'ref/b.txt': '' },
  ],
  [
    'orphan',
    'an oracle that ends in .err',
    'ref/gone.err has no test',
    { ...suite({ outputs: { stdout: 'ref/{stem}.err' } }), 'ref/a.err': '1\n', 'ref/gone.err': '' },
  ],
  ['expected-file-unused', 'an answer that differs', 'a.ans', flat('', { 'a.ans': '8\n' })],
  [
    'nested-config',
    'a folder with its own rules',
    'tight/oracle.yml',
    flat('', { 'tight/oracle.yml': 'program: cat\n', 'tight/b.in': '2\n', 'tight/b.in.out': '2\n' }),
  ],
  ['orphan', 'a deleted input', 'gone.in.out has no test', flat('', { 'gone.in.out': '' })],
  ['lfs-pointer', 'an input', 'git lfs pull', { ...suite({ command: 'echo 1' }), 'cases/a.dat': POINTER }],
  [
    'hidden-output',
    'in a compared folder',
    '.config',
    {
      'ref/main.txt': '1\n',
      'oracle.yml': JSON.stringify({
        suites: [
          {
            name: 'scaffold',
            cwd: '{work}',
            command: 'mkdir out && echo 1 > out/main.txt && echo 2 > out/.config',
            outputs: { 'out/': 'ref' },
          },
        ],
      }),
    },
  ],
  [
    'original-changed',
    'a template',
    'banner.tpl has changed',
    { ...suite({ 'copied-from': { 'cases/a.dat': 'banner.tpl' } }), 'banner.tpl': 'newer\n' },
  ],
]

describe.each(MISTAKES)('%s: %s', (code, _, words, files, options) => {
  test('passes with one warning, which strict enforces and allow accepts', async () => {
    const folder = project(files)
    const report = await run(folder, options)
    expect(report).toMatchObject({
      result: 'passed',
      warnings: [{ code, message: expect.stringContaining(words) }],
    })
    expect((await run(folder, { ...options, strict: true })).result).toBe('failed')
    expect(await run(folder, { ...options, strict: true, allow: [code] })).toMatchObject({
      result: 'passed',
      warnings: [],
    })
  })
})

test('a compared result that is older than its input gets a warning, until it is written again', async () => {
  const folder = project({
    ...suite({ command: undefined, outputs: { 'results/{stem}.txt': 'ref/{stem}.txt' } }),
    'results/a.txt': '1\n',
  })
  utimesSync(folder.path('results/a.txt'), new Date(2001, 0), new Date(2001, 0))
  expect((await run(folder)).warnings).toMatchObject([{ code: 'stale-result' }])
  folder.write({ 'results/a.txt': '1\n' })
  expect((await run(folder)).warnings).toEqual([])
})

test.each([
  ['the flat layout', flat()],
  ['a README and a licence', flat('', { 'README.md': '', LICENSE: '' })],
  ['the attribute files of macOS', flat('', { '._a.in': '', '._a.in.out': '' })],
  [
    'an input that a glob negates',
    { ...suite({ inputs: ['cases/*.dat', '!cases/b.dat'] }), 'cases/b.dat': '', 'ref/b.txt': '' },
  ],
  ['data that a script opens', { ...TREE, 'Scripts/a.sh': 'cat Inputs/*.txt\n', 'Inputs/a.txt': '1\n' }],
  ['data that arguments name', { ...TREE, 'Args/a.args': 'Inputs/a.txt', 'Inputs/a.txt': '' }],
  ["data beside a script's input", { ...TREE, 'Inputs/a.in': '', 'Inputs/a.csv': '' }],
  ['shared data and notes in Inputs/', { ...TREE, 'Inputs/mesh.txt': '', 'Inputs/a.md': '' }],
  ['a helper below Scripts/', { ...TREE, 'Scripts/lib/common.sh': '#!/bin/sh\n' }],
  ["data with an input's name", { ...suite(), 'data/a.dat': '' }],
  ['an answer that is the same', flat('', { 'a.ans': '1\n' })],
  ['an oracle for another platform', flat('', { 'a.in.aix.out': '2\n' })],
  ['an excluded folder with its own rules', flat('exclude: tight', { 'tight/oracle.yml': 'program: cat\n' })],
  ['a matrix key in env', suite({ matrix: { threads: [1, 4] }, env: { THREADS: '{threads}' } })],
  [
    'stdin for one test of two',
    { ...suite({ stdin: 'cases/{stem}.stdin' }), 'cases/b.dat': '', 'cases/b.stdin': '', 'ref/b.txt': '' },
  ],
  [
    'an original that has not changed',
    { ...suite({ 'copied-from': { 'cases/a.dat': 'banner.tpl' } }), 'banner.tpl': '1\n' },
  ],
])('no warning for %s', async (_, files) => {
  expect(await run(project(files), { strict: true })).toMatchObject({ result: 'passed', warnings: [] })
})

test('allow in one suite does not hide the same mistake in another', async () => {
  const one = (name, more) => ({ name, command: 'echo 1', matrix: { [name]: [1, 2] }, exit: 0, ...more })
  const suites = [one('knowing', { allow: ['unused-matrix-key'] }), one('careless')]
  const { warnings } = await run(project({ 'oracle.yml': JSON.stringify({ suites }) }))
  expect(warnings).toMatchObject([{ message: expect.stringContaining('careless') }])
})

test('a filtered run says nothing of files that no test uses', async () => {
  const folder = project(flat('', { 'gone.in.out': '' }))
  expect((await run(folder, { filter: ['a.in'] })).warnings).toEqual([])
})

test('a known failure given by its whole id excuses no other test', async () => {
  const files = { 'a.in.out': 'wrong\n', 'fast/a.in': '2\n', 'fast/a.in.out': 'wrong\n' }
  const { tests } = await run(project(flat('known-failures: [a.in]', files)))
  expect(tests.map(({ id, status }) => [id, status])).toEqual([
    ['a.in', 'known-failure'],
    ['fast/a.in', 'failed'],
  ])
})

test('a misspelt code is refused, with the nearest', async () => {
  await expect(run(project(flat('allow: [orfan]')))).rejects.toThrow('such as "orphan"')
})

test('a broken link where a folder of tests could be gets a warning', async () => {
  const folder = project(flat())
  symlinkSync('not-mounted', folder.path('big'), 'dir')
  expect((await run(folder)).warnings).toMatchObject([
    { code: 'test-left-out', message: expect.stringContaining('broken link') },
  ])
})

test.each([
  ['a hidden input', flat(), 'sub', { 'sub/.b.in': '', 'sub/.b.in.out': '' }, '.b.in is not run'],
  ['an input in capitals', suite({ inputs: '*/*.dat' }), 'more', { 'more/B.DAT': '' }, 'B.DAT is not run'],
  ['an input with no script', TREE, 'Inputs', { 'Inputs/b.in': '' }, 'b.in is not run'],
])('%s in a linked folder gets a warning', async (_, files, link, linked, words) => {
  const folder = project(files)
  symlinkSync(project(linked).path(link), folder.path(link), 'dir')
  expect((await run(folder)).warnings).toMatchObject([{ message: expect.stringContaining(words) }])
})

test('no warning for a linked folder that no glob reaches, or for one that is listed already', async () => {
  const folder = project({ ...suite(), 'cases/B.DAT': '' })
  symlinkSync(project({ 'oracle.yml': '' }).dir, folder.path('data'), 'dir')
  expect((await run(folder)).warnings).toHaveLength(1)

  const twice = project(flat('', { 'v1/b.in.txt': '' }))
  symlinkSync('v1', twice.path('latest'), 'dir')
  symlinkSync('..', twice.path('v1/up'), 'dir')
  expect((await run(twice)).warnings).toHaveLength(1)
})

test('the failure files of a test that is gone are no orphans', async () => {
  const files = { ...suite({ inputs: 'cases/*', outputs: { stdout: 'ref/{name}' } }), 'ref/a.dat': '1\n' }
  const folder = project({ ...files, 'cases/b.dat': '2\n', 'ref/b.dat': '3\n' })
  folder.remove('ref/a.txt')
  expect((await run(folder)).result).toBe('failed')
  for (const name of ['cases/b.dat', 'ref/b.dat']) folder.remove(name)
  expect(folder.list('ref')).toEqual(['a.dat', 'b.dat.bad', 'b.dat.diffs'])
  expect((await run(folder)).warnings).toEqual([])
})

test('a copy of the tests in a folder that git ignores gets no warning', async () => {
  const folder = project({ ...suite(), '.gitignore': 'build/\n', 'build/oracle.yml': '' })
  execFileSync('git', ['init', '-q'], { cwd: folder.dir })
  expect((await run(folder)).warnings).toEqual([])
})
