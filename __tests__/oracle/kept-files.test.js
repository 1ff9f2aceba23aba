import { execFileSync } from 'node:child_process'
import { rmSync, symlinkSync, utimesSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { acceptOutputs, runSuite } from '../../src/index.js'
import { configured } from '../support/config.js'
import { project, until } from '../support/project.js'

const FLAT = { 'oracle.yml': 'program: cat\n', 'a.in': '1\n', 'a.in.out': '1\n' }
const regenerate = (folder) => runSuite({ dir: folder.dir, regen: true })
const commitAll = ({ dir }) => {
  for (const args of ['init -q', 'add -A', '-c user.name=t -c user.email=t@example.org commit -qm files'])
    execFileSync('git', args.split(' '), { cwd: dir })
}

describe('regenerating keeps a file that a test reads', () => {
  test.each([
    [
      'data that a glob takes for an oracle',
      { cwd: '{work}', copy: 'case/*', command: 'echo 2 > new.txt', outputs: { '*.txt': 'case' } },
    ],
    [
      'a copied file',
      { cwd: '{work}', copy: 'case/mesh.txt', command: 'echo 2', outputs: { stdout: 'case/mesh.txt' } },
    ],
    ['its script', { command: 'sh case/mesh.txt', outputs: { stdout: 'case/mesh.txt' } }],
  ])('%s', async (_, suite) => {
    const folder = configured(suite, { 'case/mesh.txt': 'echo 1\n' })
    expect(await regenerate(folder)).toMatchObject({
      result: 'failed',
      tests: [{ cause: expect.stringContaining('case/mesh.txt is also') }],
    })
    expect(folder.read('case/mesh.txt')).toBe('echo 1\n')
  })

  test('but an oracle that a wildcard copies along with the data is rewritten', async () => {
    const suite = { cwd: '{work}', copy: 'case/*', command: 'cat in', outputs: { stdout: 'case/out' } }
    const folder = configured(suite, { 'case/in': '2\n', 'case/out': '1\n' })
    expect([(await regenerate(folder)).result, folder.read('case/out')]).toEqual(['passed', '2\n'])
  })
})

describe("a README among a glob's oracles", () => {
  const suite = { cwd: '{work}', command: 'mkdir out && echo 2 > out/a.txt', outputs: { 'out/': 'ref' } }
  const files = { 'ref/a.txt': '1\n', 'ref/gone.txt': '1\n', 'ref/README.md': 'Checked by hand.\n' }
  const reason = expect.stringContaining(
    'ref/README.md is among the oracles, but the program does not write it',
  )

  test('stops --regen until it is moved, and is kept', async () => {
    const folder = configured(suite, files)
    const report = await runSuite({ dir: folder.dir, regen: true, force: true })
    expect(report).toMatchObject({ result: 'failed', tests: [{ cause: reason }] })
    expect(folder.read('ref/README.md')).toBe('Checked by hand.\n')
    rmSync(folder.path('ref/README.md'))
    expect([(await regenerate(folder)).result, folder.list('ref')]).toEqual(['passed', ['a.txt']])
  })

  test('is kept by accept', async () => {
    const folder = configured(suite, files)
    await runSuite({ dir: folder.dir })
    const refused = (await acceptOutputs({ dir: folder.dir })).filter(({ outcome }) => outcome === 'refused')
    expect(refused).toMatchObject([{ remarks: [reason] }])
    expect(folder.read('ref/README.md')).toBe('Checked by hand.\n')
  })

  test('is rewritten if the program writes it', async () => {
    const command = 'mkdir out && echo new > out/README.md'
    const folder = configured({ ...suite, command }, { 'ref/README.md': 'old\n' })
    expect([(await regenerate(folder)).result, folder.read('ref/README.md')]).toEqual(['passed', 'new\n'])
  })
})

describe('a .bkp file', () => {
  const changed = { ...FLAT, 'a.in': '2\n' }
  const remark = expect.stringMatching(/the old oracle was not saved as .*a\.in\.out\.bkp/)
  const contents = (folder) => [folder.read('a.in.out'), folder.read('a.in.out.bkp')]

  test('that git tracks is kept by --regen', async () => {
    const folder = project({ ...changed, 'a.in.out.bkp': 'mine\n' })
    commitAll(folder)
    expect((await regenerate(folder)).tests).toMatchObject([{ status: 'updated', warnings: [remark] }])
    expect(contents(folder)).toEqual(['2\n', 'mine\n'])
  })

  test('that git tracks is kept by accept', async () => {
    const folder = project({ ...changed, 'a.in.out.bkp': 'mine\n' })
    commitAll(folder)
    await runSuite({ dir: folder.dir })
    expect(await acceptOutputs({ dir: folder.dir })).toMatchObject([
      { outcome: 'accepted', remarks: [remark] },
    ])
    expect(contents(folder)).toEqual(['2\n', 'mine\n'])
  })

  test('that is a link is not written through', async () => {
    const folder = project({ ...changed, 'thesis.tex': 'mine\n' })
    symlinkSync('thesis.tex', folder.path('a.in.out.bkp'))
    await regenerate(folder)
    expect(contents(folder)).toEqual(['2\n', 'mine\n'])
  })

  test('that an earlier run left is replaced', async () => {
    const folder = project(changed)
    commitAll(folder)
    folder.write({ 'a.in.out.bkp': '0\n' })
    await regenerate(folder)
    expect(contents(folder)).toEqual(['2\n', '1\n'])
  })
})

test("a glob's file that is a link to a locked oracle is not written through", async () => {
  const folder = configured(
    [
      { name: 'exact', command: 'echo 1', locked: true, outputs: { stdout: 'exact.txt' } },
      { name: 'fast', cwd: '{work}', command: 'echo 2 > o.txt', outputs: { '*.txt': 'ref' } },
    ],
    { 'exact.txt': '1\n', 'ref/README': '' },
  )
  symlinkSync('../exact.txt', folder.path('ref/o.txt'))
  expect([(await regenerate(folder)).result, folder.read('exact.txt')]).toEqual(['failed', '1\n'])
})

test('a run of one subfolder names the oracle.yml above it, and keeps its lock', async () => {
  const folder = project({
    'tests/oracle.yml': 'locked: true\n',
    'tests/sub/a.in': '2\n',
    'tests/sub/a.in.out': '1\n',
  })
  const { status, report } = await folder.run(['tests/sub', '-p', 'cat', '--regen'])
  expect([status, folder.read('tests/sub/a.in.out')]).toEqual([1, '1\n'])
  expect(report.warnings).toMatchObject([{ code: 'unread-config' }])
})

test.each([
  ['cp -p a.in a.in.out', 'failed'],
  ['chmod u+w a.in.out; echo y', 'passed'],
])('with equal sizes and times, a run of "%s" has %s', async (command, result) => {
  const folder = configured(
    { command: `${command}; cmp -s a.in a.in.out && cat a.in; true`, outputs: { stdout: 'a.in.out' } },
    { 'a.in': 'x\n', 'a.in.out': 'y\n' },
  )
  for (const name of ['a.in', 'a.in.out']) utimesSync(folder.path(name), 1e9, 1e9)
  expect((await runSuite({ dir: folder.dir })).result).toBe(result)
})

test('another run may regenerate a test that this one leaves out', async () => {
  const folder = configured(
    [
      { name: 'slow', command: 'touch started; until [ -e go ]; do sleep 0.02; done', exit: 0 },
      { name: 'quick', command: 'echo 2', outputs: { stdout: 'quick.out' } },
    ],
    { 'quick.out': '1\n' },
  )
  const slow = folder.cli(['-f', 'slow'])
  await until(() => folder.exists('started'))
  await folder.cli(['-f', 'quick', '--regen'])
  folder.write({ go: '' })
  expect([(await slow).status, folder.read('quick.out')]).toEqual([0, '2\n'])
})

test('failure files go once this platform has an oracle of its own', async () => {
  const folder = project({ ...FLAT, 'a.in': '2\n' })
  await runSuite({ dir: folder.dir })
  folder.write({ [`a.in.${process.platform}.out`]: '2\n' })
  expect((await runSuite({ dir: folder.dir })).result).toBe('passed')
  expect(folder.list().filter((name) => /\.(bad|diffs)$/.test(name))).toEqual([])
})

test('accept leaves an output that is older than its input', async () => {
  const folder = project({ ...FLAT, 'a.in': '2\n' })
  await runSuite({ dir: folder.dir })
  await new Promise((resolve) => setTimeout(resolve, 2100))
  folder.write({ 'a.in': '3\n' })
  expect((await folder.cli(['accept'])).output).toContain('older than its input')
  expect(folder.read('a.in.out')).toBe('1\n')
})

test('accept names a skipped test once, however many outputs it has', async () => {
  const suite = { cwd: '{work}', command: 'echo 2 | tee a.txt > b.txt', outputs: { '*.txt': 'ref' } }
  const folder = configured({ ...suite, 'known-failures': ['t'] }, { 'ref/a.txt': '1\n', 'ref/b.txt': '1\n' })
  await runSuite({ dir: folder.dir })
  expect((await folder.cli(['accept'])).stdout.match(/^skipped/gm)).toHaveLength(1)
})

test("a compiler's a.out is no expected output, and RUN_ID no sign of CI", async () => {
  const folder = project({ 'oracle.yml': 'program: cat\n', 'a.in': '1\n', 'a.out': '\x7fELF\x02\x01' })
  expect((await folder.run([], { env: { RUN_ID: '3' } })).statuses).toEqual({ 'a.in': 'generated' })
})

test("report does not take a shard's report for the file to write", async () => {
  const folder = project(FLAT)
  for (const index of [1, 2]) await folder.cli(['--shard', `${index}/2`, '--json', `${index}.json`])
  const before = folder.read('1.json')
  expect((await folder.cli(['report', '--json', '1.json', '2.json'])).stderr).toContain(
    'the report of a shard',
  )
  expect(folder.read('1.json')).toBe(before)
})

describe('prune keeps', () => {
  const config = (more) =>
    JSON.stringify({
      inputs: '*.dat',
      command: 'cat {input}',
      outputs: { stdout: 'ref/{stem}.txt' },
      ...more,
    })
  const CASE = { 'a.dat': '', 'ref/a.txt': '' }

  test("the oracle of another suite's test in a shared folder", async () => {
    const shared = config({ outputs: { stdout: '../ref/{stem}.txt' } })
    const folder = project({
      'fast/oracle.yml': shared,
      'slow/oracle.yml': shared,
      'fast/a.dat': '',
      'slow/b.dat': '',
      'ref/a.txt': '',
      'ref/b.txt': '',
    })
    expect((await folder.cli(['fast', '--strict'])).status).toBe(0)
    await folder.cli(['prune', 'fast', '--yes'])
    expect(folder.list('ref')).toEqual(['a.txt', 'b.txt'])

    folder.write({ 'ref/gone.txt': '' })
    expect((await folder.run(['fast'])).report.orphans).toEqual(['../ref/gone.txt'])
    expect((await folder.cli(['prune', 'fast', '--yes'])).stdout).toContain('Nothing to delete')
  })

  test('a tracked file whose input git never saw, but not one whose input was deleted', async () => {
    const folder = project({
      'oracle.yml': config(),
      ...CASE,
      'b.dat': '',
      'ref/b.txt': '',
      'ref/units.txt': '',
    })
    commitAll(folder)
    folder.remove('b.dat')
    await folder.cli(['prune', '--yes'])
    expect(folder.list('ref')).toEqual(['a.txt', 'units.txt'])
  })

  test('the oracles of inputs that are only sometimes fetched', async () => {
    const sometimes = config({ inputs: ['*.dat', 'big/*.dat'], allow: ['unused-glob'] })
    const folder = project({ 'oracle.yml': sometimes, ...CASE, 'ref/large.txt': '' })
    expect((await folder.cli(['prune', '--yes'])).stdout).toContain('matches nothing')
    expect(folder.exists('ref/large.txt')).toBe(true)
  })

  test("the file that one platform's oracle links to", async () => {
    const folder = project({ ...FLAT, 'old.in.out': '1\n' })
    symlinkSync('old.in.out', folder.path('a.in.darwin.out'))
    expect((await folder.cli(['prune', '--yes'])).stdout).toContain('an oracle is a link to it')
    expect(folder.exists('old.in.out')).toBe(true)
  })
})

describe("a file that a glob's test does not write is kept", () => {
  const writing = (name) => ({ cwd: '{work}', command: `echo 1 > ${name}` })

  test.each([
    ['beside the input', { '*.dat': '{dir}' }],
    ['below oracle.yml', { '**/*.dat': '.' }],
  ])('%s', async (_, outputs) => {
    const files = { 'rod/in.nml': '', 'rod/measured.dat': 'mine\n' }
    const folder = configured({ inputs: '*/in.nml', ...writing('new.dat'), outputs }, files)
    expect((await regenerate(folder)).result).toBe('failed')
    await acceptOutputs({ dir: folder.dir })
    expect(folder.read('rod/measured.dat')).toBe('mine\n')
  })

  test.each([
    ['in the folder that the test runs in', { cwd: 'rod' }, [], {}],
    ["beside another suite's input", {}, [{ name: 'b', inputs: 'rod/sub/*.nml', command: 'true' }], {}],
    ['beside another oracle.yml', {}, [], { 'rod/sub/oracle.yml': 'program: cat\n' }],
  ])('%s', async (_, settings, others, files) => {
    const own = { name: 'a', command: 'echo 1 > {work}/new.dat', outputs: { '**/*.dat': 'rod' }, ...settings }
    const folder = project({
      'oracle.yml': JSON.stringify({ suites: [own, ...others] }),
      'rod/sub/in.nml': '',
      'rod/sub/mesh.dat': 'mine\n',
      ...files,
    })
    const { tests } = await regenerate(folder)
    expect(tests[0].cause).toContain('rod/sub/mesh.dat is among the oracles')
    await acceptOutputs({ dir: folder.dir })
    expect(folder.read('rod/sub/mesh.dat')).toBe('mine\n')
  })

  test("if it is an oracle of another test's glob", async () => {
    const suites = [
      { name: 'a', ...writing('a.dat'), outputs: { '**/*.dat': 'ref' } },
      { name: 'b', ...writing('b.dat'), outputs: { '*.dat': 'ref/b' } },
    ]
    const folder = project({
      'oracle.yml': JSON.stringify({ suites }),
      'ref/a.dat': '1\n',
      'ref/b/b.dat': '1\n',
    })
    const { tests } = await regenerate(folder)
    expect(tests[0].cause).toContain('ref/b/b.dat is also an oracle of "b"')
    expect(folder.read('ref/b/b.dat')).toBe('1\n')
  })
})
