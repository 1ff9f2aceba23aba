import fs from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { project } from '../support/in-process.js'

const SHOUT = 'cat "$@" | tr a-z A-Z'
const contents = (folder) => Object.fromEntries(folder.list().map((name) => [name, folder.read(name)]))
const configOf = (folder) => parse(folder.read('tests/oracle.yml'))

/** The same files for each name, which takes the place of % in their paths and texts. ^ is the name in capitals. */
function each(names, files) {
  const filled = (text, name) => text.replaceAll('%', name).replaceAll('^', name.toUpperCase())
  return Object.fromEntries(
    names.flatMap((name) => Object.entries(files).map((entry) => entry.map((text) => filled(text, name)))),
  )
}

function suite(script, files) {
  const tests = Object.entries(files).map(([path, text]) => [`tests/${path}`, text])
  return project({ solver: `#!/bin/sh\n${script}\n`, ...Object.fromEntries(tests) })
}

const abc = (files) => each(['a', 'b', 'c'], files)

test.each([
  ['a word after the name', SHOUT, abc({ '%.txt': '%\n', '%_results.txt': '^\n' })],
  [
    'a test that is named like a log',
    SHOUT,
    each(['a', 'a_log', 'b'], { '%.txt': '%\n', '%_results.txt': '^\n' }),
  ],
  [
    'folders with odd names',
    SHOUT,
    abc({ 'c++ (new) [1]/in/%.dat': '%\n', 'c++ (new) [1]/ref/%.txt': '^\n' }),
  ],
  ['a long ending', SHOUT, abc({ '%.c': '%\n', '%.reference_output': '^\n' })],
  ['endings that say nothing', SHOUT, abc({ '%.zig': '%\n', '%.zag': '^\n' })],
  ['those endings the other way round', SHOUT, abc({ '%.zag': '%\n', '%.zig': '^\n' })],
  ['a name before the input', SHOUT, abc({ '%.in': '%\n', 'benchmark.out.v2.inp=%.in': '^\n' })],
  ['numbers', SHOUT, each(['01', '02', '10'], { 'input%': 'x%\n', 'output%': 'X%\n' })],
  [
    'numbers in two folders',
    SHOUT,
    each(['1', '2', '3'], { 'input/input%.txt': 'x%\n', 'output/output%.txt': 'X%\n' }),
  ],
  ['a word that changes', SHOUT, abc({ '%_input.txt': '%\n', '%_output.txt': '^\n' })],
  ['endings that count', SHOUT, each(['1', '2', '3'], { 't.%': 'x%\n', 'output/t.%': 'X%\n' })],
  ['a mirrored tree', SHOUT, abc({ '%/x.dat': '%\n', 'expected/%/x.dat': '^\n' })],
  ['a folder for each test', SHOUT, abc({ '%/input': '%\n', '%/expected': '^\n' })],
  ['a folder with an input of any name', SHOUT, abc({ '%/%-rod.nml': '%\n', '%/expected.txt': '^\n' })],
  [
    'a folder of files that the program finds by itself',
    'cat mesh.dat flow.dat > sum.csv; cat flow.dat > flow.csv',
    abc({ '%/mesh.dat': '1\n', '%/flow.dat': '%\n', '%/ref/sum.csv': '1\n%\n', '%/ref/flow.csv': '%\n' }),
  ],
  ['a program that reads only its argument', 'tr a-z A-Z < "$1"', abc({ '%.in': '%\n', '%.out': '^\n' })],
  ['a program that reads only stdin', 'tr a-z A-Z', abc({ '%.dat': '%\n', '%.out': '^\n' })],
  [
    'a flat suite whose program wants an argument',
    'tr a-z A-Z < "$1"',
    abc({ '%.in': '%\n', '%.in.out': '^\n' }),
  ],
  [
    'scripts that may have stdin',
    'sh "$1"',
    { 'a.sh': 'echo a', 'a.ok': 'a\n', ...each(['b', 'c'], { '%.sh': 'cat', '%.in': '%\n', '%.ok': '%\n' }) },
  ],
  [
    'data as a second argument',
    'cat "$1" "$2"',
    abc({ '%.query': '?\n', '%.json': '%\n', '%.ok': '?\n%\n' }),
  ],
  [
    'inputs that name a file beside them',
    'cat "$(cat "$1")"',
    { ...abc({ '%.job': 'table', '%.ok': '1\n' }), table: '1\n' },
  ],
  [
    'a result file named after the job',
    'echo working; tr a-z A-Z < "$1.inp" > "$1.dat"',
    abc({ '%.inp': '%\n', '%.dat.ref': '^\n' }),
  ],
  [
    'a result file with a fixed name',
    'tr a-z A-Z < "$1" > fort.7',
    abc({ '%.nml': '%\n', 'ref/%.txt': '^\n' }),
  ],
  [
    'a program that writes where its oracle lies',
    'tr a-z A-Z < "$1" > "$(echo "$1" | sed s/mop$/out/)"',
    abc({ '%.mop': '%\n', '%.out': '^\n' }),
  ],
  ['errors in the oracles', 'cat "$1"; echo bad >&2; exit 3', abc({ '%.x': '%\n', '%.exp': '%\nbad\n' })],
  [
    'files for stderr, the exit status and arguments',
    'eval "file=\\$$#"; sh "$file" "$1"',
    {
      ...{ 'a.t': 'echo $1', 'a.args': 'word', 'a.stdout': 'word\n', 'b.stdout': 'b\n' },
      ...{ 'c.t': 'echo no >&2; exit 4', 'c.stderr': 'no\n', 'c.exitcode': '4\n' },
      ...{ 'b.t': 'echo b; echo hm >&2; exit 1', 'b.stderr': 'hm\n', 'b.exitcode': '1\n' },
    },
  ],
  [
    'further right answers',
    SHOUT,
    {
      ...abc({ 'sql/%.sql': '%\n', 'expected/%.out': '^\n' }),
      'expected/b.out': 'other\n',
      'expected/b_1.out': 'B\n',
    },
  ],
  ['expectations in comments', 'sh "$1"', abc({ '%.sh': 'echo % # expect: %\necho 2 # expect: 2\n' })],
])('adopts %s, with no warning and no file changed', async (_, script, files) => {
  const folder = suite(script, files)
  const before = contents(folder)
  const { stdout } = await folder.cli(['init', '--program', './solver'])
  expect(stdout).toContain('In a scratch copy, 3 of 3 tests passed.')
  const { 'tests/oracle.yml': config, ...after } = contents(folder)
  expect(Object.fromEntries(Object.entries(after).filter(([name]) => !name.startsWith('.git')))).toEqual(
    before,
  )
  expect(parse(config)).toMatchObject({ strict: true, shell: 'bash', suites: [expect.anything()] })
  expect(config).not.toContain('exclude')
  expect(await folder.cli(['--ci'])).toMatchObject({ status: 0, stdout: expect.stringContaining('3 passed') })
  const { statuses } = await folder.write({ solver: '#!/bin/sh\necho wrong\n' }).run(['--ci'])
  expect(Object.values(statuses)).not.toContain('passed')
})

test('keeps the answers as oracles, although only the last output of a wrong program would pass', async () => {
  const folder = suite('cat', abc({ '%.in': '%\n', '%.out': '%\n', '%.ans': '^\n' }))
  const { stdout } = await folder.cli(['init', '--program', './solver'])
  expect(stdout).toContain('0 of 3 tests passed.\na.in did not: ')
  expect(configOf(folder).suites).toMatchObject([{ outputs: { stdout: '{dir}/{stem}.ans' } }])
})

test('allows no exit status or stderr for a test that fails anyway', async () => {
  const folder = suite('sh "$1"', {
    ...abc({ '%.sh': 'echo %', '%.ok': '%\n' }),
    'c.sh': 'echo lost >&2; exit 9',
  })
  expect((await folder.cli(['init', '--program', './solver'])).stdout).toContain('2 of 3 tests passed.')
  expect(Object.keys(configOf(folder).suites[0])).toEqual(['inputs', 'command', 'cwd', 'outputs'])
})

test('expects an error of only the tests that print their oracle and end in one', async () => {
  const folder = suite('sh "$1"', {
    ...abc({ '%.sh': 'echo %', '%.ok': '%\n' }),
    ...{ 'b.sh': 'echo b; exit 2', 'c.sh': 'exit 1', 'c.ok': '' },
  })
  expect((await folder.cli(['init', '--program', './solver'])).stdout).toContain('2 of 3 tests passed.')
  folder.write({ 'tests/a.sh': 'echo a; exit 2' })
  expect((await folder.run(['--ci'])).statuses).toEqual({
    'a.sh': 'error',
    'b.sh': 'passed',
    'c.sh': 'error',
  })
})

test('finds which of the expected files in each folder the program gives', async () => {
  const folder = suite(
    SHOUT,
    abc({ '%/input.scss': '%\n', '%/expected.compressed.css': '-', '%/expected.css': '^\n' }),
  )
  const { stdout } = await folder.cli(['init', '--program', './solver'])
  expect(stdout).toContain('3 of 3 tests passed.')
  expect(stdout).toContain('a/expected.compressed.css')
})

test('checks every oracle of a test, even where one of them fails', async () => {
  const folder = suite(
    'echo hi; echo 1 > "$1.dat"',
    abc({ '%.inp': '', '%.log.ref': 'hi\n', '%.dat.ref': '1\n' }),
  )
  folder.write({ 'tests/b.dat.ref': '2\n' })
  expect((await folder.cli(['init', '--program', './solver {stem}'])).stdout).toContain(
    '2 of 3 tests passed.',
  )
  expect(configOf(folder).suites[0].outputs).toEqual({
    '{stem}.dat': '{dir}/{stem}.dat.ref',
    stdout: '{dir}/{stem}.log.ref',
  })
})

test('keeps what the program writes out of the project, even through a link', async () => {
  const outside = project({ data: 'kept' })
  const folder = suite(
    `echo x | tee log notes/a tests/shared/data > /dev/null; ${SHOUT}`,
    abc({ '%.in': '%\n', '%.ok': '^\n' }),
  )
  folder.write({ log: 'kept', 'notes/a': 'kept' })
  fs.symlinkSync(outside.dir, join(folder.dir, 'tests/shared'))
  expect((await folder.cli(['init', '--program', './solver'])).stdout).toContain('3 of 3 tests passed.')
  expect([folder.read('log'), folder.read('notes/a'), outside.read('data')]).toEqual(['kept', 'kept', 'kept'])
})

test('runs nothing with --no-try, and says that it guessed', async () => {
  const witness = project()
  const folder = suite(`touch '${witness.dir}/ran'`, abc({ '%.inp': '', '%.dat.ref': '' }))
  expect((await folder.cli(['init', '--program', './solver', '--no-try'])).stdout).toContain(
    'a guess from the names',
  )
  expect(witness.list()).toEqual([])
  expect(configOf(folder).suites).toMatchObject([{ outputs: { '{stem}.dat': '{dir}/{stem}.dat.ref' } }])
})

test('sets aside what a run would warn of, and names it', async () => {
  const folder = suite(SHOUT, { ...abc({ '%.c': '%\n', '%.ok': '^\n' }), 'lost.ok': '', 'helper.c': '' })
  fs.symlinkSync('../build/table.bin', join(folder.dir, 'tests/table.bin'))
  const { stdout } = await folder.cli(['init', '--program', './solver'])
  expect(stdout).toContain('found no input for lost.ok')
  expect(stdout).toContain('found no expected output for helper.c')
  expect((await folder.cli(['--ci'])).status).toBe(0)
})

test.each([[[]], [['--program', './solver']]])(
  'says what to do when nothing pairs up, given %j',
  async (flags) => {
    const folder = suite(SHOUT, abc({ '%.c': '%', '%.h': '' }))
    const { stdout } = await folder.cli(['init', ...flags])
    expect(stdout).toContain(
      'Found no tests in tests.\nNo file there is named like the expected output of another',
    )
    expect(folder.list()).not.toContain('tests/oracle.yml')
  },
)

test('names the Action, or says that its owner must be filled in', async () => {
  expect((await project().cli(['init'])).stdout).toContain(
    'replace "org" in .github/workflows/oracle-regress.yml',
  )
  const folder = project()
  expect(await folder.cli(['init', '--action', 'lab'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('OWNER/REPO'),
  })
  expect((await folder.cli(['init', '--action', 'lab/regress'])).stdout).not.toContain('"org"')
  expect(folder.read('.github/workflows/oracle-regress.yml')).toContain('uses: lab/regress@v1')
  expect(folder.read('tests/oracle.yml')).toContain('/lab/regress/v1/schemas/')
})
