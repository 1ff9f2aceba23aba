import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { project } from '../support/in-process.js'
import { commitAll, freshClone } from './clone.js'

const sh = (body) => `#!/bin/sh\nset -e\n${body}\n`

async function record(folder, args, options) {
  const result = await folder.cli(['record', ...args], options)
  expect(result).toMatchObject({ status: 0, stderr: '' })
  return result
}

/** Returns the clone, in which every test has passed. */
async function replayElsewhere(folder) {
  for (const name of folder.list('tests'))
    expect(folder.read(`tests/${name}`)).not.toContain(dirname(folder.dir))
  const clone = freshClone(folder)
  expect(await clone.run(['--ci'])).toMatchObject({ status: 0 })
  return clone
}

test('checks a written file, which one left from an earlier run cannot stand in for', async () => {
  const folder = project({
    '.gitignore': '*.dat\n*.err\n',
    solve: sh('tr a-z A-Z < "$1" > "$2"; echo ok > run.err'),
    'in.dat': 'abc\n',
    'out.dat': 'ABC\n',
  })
  await record(folder, ['--', './solve', 'in.dat', 'out.dat'])
  expect(folder.list('tests/recorded/solve-in-out')).toEqual([
    'inputs/in.dat',
    'outputs/out.dat',
    'outputs/run.err.txt',
    'stdout.txt',
  ])
  const clone = (await replayElsewhere(folder)).write({ solve: sh('echo ok > run.err'), 'out.dat': 'ABC\n' })
  expect((await clone.run()).report.tests[0].cause).toContain('out.dat was not written')
})

test('finds the files that the command does not name, and no others', async () => {
  const others = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`other/${index}.txt`, 'x']))
  const folder = project({
    ...others,
    solve: sh('cat .rc data/table.txt > out/sum; cat optional 2>/dev/null || true'),
    '.rc': '1\n',
    'data/table.txt': '2\n',
    optional: '3\n',
    'out/old': '',
  })
  await record(folder, ['--', './solve'])
  expect(folder.list('tests/recorded/solve/inputs')).toEqual(['.rc', 'data/table.txt', 'optional'])
  await replayElsewhere(folder)
})

test('saves each input as it was before the run', async () => {
  const folder = project({
    step: sh('cat "$1" >> state; echo done >> "$1"; cat "$2"; rm "$2"'),
    state: 'start\n',
    job: 'one\n',
    once: 'x\n',
  })
  await record(folder, ['--name', 'step', '--', './step', 'job', 'once'])
  expect([folder.read('state'), folder.read('job')]).toEqual(['start\none\n', 'one\ndone\n'])
  expect(folder.read('tests/recorded/step/inputs/state')).toBe('start\n')
  await replayElsewhere(folder)
})

test('sees an output that is given an old date', async () => {
  const folder = project({ solve: sh('echo 1 > out; touch -t 200102030405 out') })
  for (const name of ['new', 'again']) await record(folder, ['--name', name, '--', './solve'])
  expect(['new', 'again'].map((name) => folder.read(`tests/recorded/${name}/outputs/out`))).toEqual([
    '1\n',
    '1\n',
  ])
})

test('keeps apart the calls of a script that rewrites one input', async () => {
  const folder = project({ solve: sh('cat input.nml') })
  for (const cells of ['10', '20']) await record(folder.write({ 'input.nml': cells }), ['--', './solve'])
  await replayElsewhere(folder)
})

test.each([
  ['a script', ['node', 'lib/main.mjs'], 'lib/value.mjs'],
  ['a script with no extension', ['sh', 'value'], 'value'],
  ['a script that another one runs', ['sh', '-c', 'node lib/main.mjs | cat'], 'lib/value.mjs'],
])('runs %s from the project, never from a copy', async (_, words, source) => {
  const files = { 'lib/main.mjs': "import './value.mjs'", 'lib/value.mjs': 'console.log(1)', value: 'echo 1' }
  const folder = project(files)
  await record(folder, ['--name', 'it', '--', ...words])
  const clone = (await replayElsewhere(folder)).write({ [source]: files[source].replace('1', '2') })
  expect((await clone.run()).statuses).toEqual({ it: 'failed' })
})

test('takes a committed file from the project, unless --input asks for a copy', async () => {
  const folder = project({ 'rules/a b.txt': '1\n' })
  commitAll(folder)
  await record(folder, ['--name', 'live', '--', 'cat', 'rules/a b.txt'])
  await record(folder, ['--name', 'saved', '--input', 'rules', '--', 'cat', 'rules/a b.txt'])
  const clone = (await replayElsewhere(folder)).write({ 'rules/a b.txt': '2\n' })
  expect((await clone.run()).statuses).toEqual({ live: 'failed', saved: 'passed' })
})

test('keeps every argument as text', async () => {
  const words = [
    '{name}',
    '{work}/x',
    '{args}{root}',
    '$(touch no)',
    '`id`',
    'a  b',
    '*',
    '',
    "it's",
    'a\nb',
    '\\n',
    '--',
    '#',
    '~',
    '/',
    'x'.repeat(5000),
  ]
  const folder = project({ show: sh('printf "[%s]" "$@"') })
  const { stdout } = await record(folder, ['--', './show', ...words])
  expect(stdout).toBe(words.map((word) => `[${word}]`).join(''))
  await replayElsewhere(folder)
})

test('copes with file names that look like globs, placeholders and streams', async () => {
  const folder = project({
    copy: sh(
      'for to in "b[1].x" "{name}" stdout .hid "new dir/(c)"; do mkdir -p "new dir"; cat "$1" > "$to"; done',
    ),
    'a[1]{stem}.x': 'a\n',
  })
  await record(folder, ['--', './copy', 'a[1]{stem}.x'])
  const { report } = await (await replayElsewhere(folder)).run()
  expect(report.tests[0].outputs).toHaveLength(6)
})

test('stores no path of this machine', async () => {
  const folder = project({
    'bin/solve': sh('echo "$0 $1 $2 $3"; pwd; cat "$1" "$2" > "$(echo "$3" | cut -d= -f2)"'),
    'run/a.txt': 'a\n',
    '../far/b.txt': 'b\n',
  })
  commitAll(folder.write({ '.gitignore': 'run\n' }))
  const words = [
    folder.path('bin/solve'),
    folder.path('run/a.txt'),
    folder.path('../far/b.txt'),
    `--out=${folder.path('../far/c.txt')}`,
  ]
  await record(folder, ['../tests', '--name', 'it', '--', ...words], { cwd: folder.path('run') })
  expect(folder.read('tests/recorded/it/outputs/outside/c.txt')).toBe('a\nb\n')
  await replayElsewhere(folder)
})

test('records a call made in a temporary folder', async () => {
  const folder = project({ solve: sh('cat deck > result'), '../job/deck': 'a\n' })
  await record(folder, [folder.path('tests'), '--', folder.path('solve')], { cwd: folder.path('../job') })
  await replayElsewhere(folder)
})

test('runs a command in place where it needs the whole project', async () => {
  const folder = project({ a: '' })
  commitAll(folder)
  await record(folder, ['--', 'git', 'ls-files', 'a'])
  expect(folder.read('tests/oracle.yml')).toContain('cwd: ..\n')
  await replayElsewhere(folder)
})

test('saves variables, and runs a matrix against one oracle', async () => {
  const folder = project({ show: sh('echo "$UNITS $((N / N))"') })
  await record(folder, ['--env', 'UNITS', '--matrix', 'N=1,2', '--', './show'], { env: { UNITS: '1.10' } })
  expect((await folder.run(['--ci'])).statuses).toEqual({ 'show:N=1': 'passed', 'show:N=2': 'passed' })
})

test('runs the command once with --no-replay', async () => {
  const folder = project({ 'a.txt': 'a\n', count: sh('echo x >> "$TMPDIR/calls"; cat "$1"') })
  await record(folder, ['--no-replay', '--', './count', 'a.txt'])
  expect(folder.read('../tmp/calls')).toBe('x\n')
  await replayElsewhere(folder)
})

test('warns of output that a replay does not repeat', async () => {
  const { stderr } = await project().cli(['record', '-v', '--', 'node', '-p', 'Math.random()'])
  expect(stderr).toContain('stdout changed when the command was run again')
})

test('adds to oracle.yml without touching what is there, or inheriting what does not fit', async () => {
  const before =
    "# Ours\nexit: 4   # why\nstderr: merge\nstdin: x\nsuites:\n    -   name: cat # first\n        command: 'exit 4'\n"
  const folder = project({ 'tests/oracle.yml': `${before}\n# The end\ntimeout: 1.0e+2\n`, 'tests/x': 'x' })
  await record(folder, ['--', 'cat'])
  expect(folder.read('tests/oracle.yml').startsWith(before)).toBe(true)
  expect(folder.read('tests/oracle.yml').endsWith('\n\n# The end\ntimeout: 1.0e+2\n')).toBe(true)
  expect((await folder.run(['--ci'])).statuses).toEqual({ cat: 'passed', 'cat-2': 'passed' })
})

test.each([
  ['a flat suite', { 'tests/a.in': '' }, [], 'would hide its NAME.in tests'],
  ['a tree', { 'tests/Scripts/a.sh': '' }, [], 'would hide the tests in Scripts/'],
  ['inputs at the top', { 'tests/oracle.yml': 'inputs: "*.x"' }, [], 'would apply to the new test too'],
  ['a broken oracle.yml', { 'tests/oracle.yml': 'suits: []' }, [], 'Did you mean "suites"?'],
  ['a name that is a path', {}, ['--name', '../x'], 'cannot name a test'],
  ['a matrix of one', {}, ['--matrix', 'N=1'], 'two or more different values'],
  ['a command before "--"', {}, ['tests', 'touch'], 'Put the command after "--"'],
])('refuses %s before it runs anything', async (_, files, flags, message) => {
  const folder = project(files)
  const result = await folder.cli(['record', ...flags, '--', 'touch', 'ran'])
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
  expect(folder.list()).toEqual(Object.keys(files))
})

test('takes everything back when another suite would pick up its files', async () => {
  const files = {
    'b.in': '',
    'tests/a.in': '',
    'tests/oracle.yml': 'suites: [{inputs: "**/*.in", command: cat}]',
  }
  const folder = project(files)
  expect((await folder.cli(['record', '--', 'cat', 'b.in'])).stderr).toContain('Add "exclude: recorded/**"')
  expect(Object.fromEntries(folder.list().map((name) => [name, folder.read(name)]))).toEqual(files)
})

test('leaves out the files that --ignore names, and says which glob named none', async () => {
  const writes = 'mkdir -p chk deep; echo $$ | tee chk/0 deep/a.rst b.rst > /dev/null; echo 1 > result'
  const folder = project({ solve: `#!/bin/sh\n${writes}\n` })
  const ignores = ['*.rst', 'chk/', 'core'].flatMap((glob) => ['--ignore', glob])
  const { stderr } = await folder.cli(['record', 'my tests', '-v', ...ignores, '--', './solve'])
  expect(stderr).toContain('checks: stdout, result, exit status 0')
  expect(stderr).toContain('--ignore core matches no file')
  expect(stderr).toMatch(/oracle-regress calibrate 'my tests' --write\n$/)
  expect((await folder.run(['my tests'])).status).toBe(0)
})

test.each([{}, { 'tests/notes.txt': '' }])(
  'a bare command with no tests says how to start, in %j',
  async (files) => {
    const { status, stderr } = await project(files).cli([])
    expect(stderr).toMatch(/"oracle-regress init".*"oracle-regress record -- COMMAND"/)
    expect(status).toBe(2)
  },
)
