import { symlinkSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { runSuite } from '../../src/index.js'
import { project, until } from '../support/project.js'

const FLAT = { 'oracle.yml': 'program: cat\n', 'a.in': '1\n', 'a.in.out': '1\n' }
const suites = (...list) => ({ 'oracle.yml': JSON.stringify({ suites: list }) })
const run = (folder, options) => runSuite({ dir: folder.dir, ci: true, ...options })
const statusesOf = ({ tests }) => Object.fromEntries(tests.map(({ id, status }) => [id, status]))

describe('an ending does not make a failure file', () => {
  test('an oracle of stderr called NAME.in.err is kept and compared', async () => {
    const folder = project({
      ...suites({
        inputs: '*.in',
        command: 'cat {input} >&2',
        outputs: { stderr: '{input}.err' },
      }),
      'a.in': 'diverged\n',
      'a.in.err': 'no warnings\n',
    })
    expect(statusesOf(await run(folder, { ci: false }))).toEqual({ 'a.in': 'failed' })
    expect(folder.read('a.in.err')).toBe('no warnings\n')
  })

  test.each(['a.in.err', 'b.out.bad', 'a.in.out.diffs'])(
    'a passing run keeps the hand-written %s',
    async (name) => {
      const folder = project({ ...FLAT, [name]: 'mine\n' })
      expect((await run(folder)).result).toBe('passed')
      expect(folder.read(name)).toBe('mine\n')
    },
  )

  test('inputs that end in .bad and .err run', async () => {
    const folder = project({
      ...suites({ inputs: 'cases/*', command: 'cat {input}', outputs: { stdout: 'ref/{name}.out' } }),
      'cases/b.bad': '1\n',
      'cases/c.err': '1\n',
      'ref/b.bad.out': '1\n',
      'ref/c.err.out': '2\n',
    })
    expect(statusesOf(await run(folder))).toEqual({ 'cases/b.bad': 'passed', 'cases/c.err': 'failed' })
  })

  test('an output called rows.bad keeps its oracle', async () => {
    const folder = project(
      suites({ name: 'load', cwd: '{work}', command: 'echo 2 > rows.bad', outputs: { '*': 'ref' } }),
    )
    await run(folder, { ci: false })
    expect((await run(folder)).result).toBe('passed')
    expect(folder.list('ref')).toEqual(['rows.bad'])
  })

  test('a script whose name starts like README runs', async () => {
    const folder = project({
      'Scripts/ReadMesh.sh': 'exit 3\n',
      'Scripts/README.md': '',
      'Outputs/ReadMesh.out': '',
    })
    expect(Object.values(statusesOf(await run(folder)))).toEqual(['error'])
  })
})

describe('a file has one role', () => {
  test.each([
    [
      'an input that is its own oracle',
      {
        ...suites({
          inputs: ['*.yaml', 'b.json'],
          command: 'cat {input}',
          outputs: { stdout: '{stem}.json' },
        }),
        'a.yaml': '',
        'b.json': '1',
      },
      'b.json',
    ],
    [
      'oracle.yml as an oracle',
      suites({ name: 'a', command: 'echo', outputs: { stdout: 'oracle.yml' } }),
      'oracle.yml',
    ],
    [
      "an oracle where another test's output would go",
      suites(
        { name: 'a', command: 'echo', outputs: { stdout: 'x' } },
        { name: 'b', command: 'echo', outputs: { stdout: 'x.bad' } },
      ),
      'x.bad',
    ],
    [
      'a wildcard in the oracle of stdout',
      suites({ name: 'a', command: 'echo', outputs: { stdout: 'a*.out' } }),
      'a*.out',
    ],
  ])('%s is refused before anything is written', async (_, files, named) => {
    const folder = project(files)
    await expect(run(folder, { regen: true })).rejects.toThrow(named)
    expect(Object.fromEntries(folder.list().map((name) => [name, folder.read(name)]))).toEqual(files)
  })

  test('regenerating does not write through a link to an input', async () => {
    const folder = project({ 'oracle.yml': 'program: sed s/1/2/\n', 'a.in': '1\n' })
    symlinkSync('a.in', folder.path('a.in.out'))
    expect((await run(folder, { regen: true })).result).toBe('failed')
    expect(folder.read('a.in')).toBe('1\n')
  })

  test("a test that overwrites a later test's oracle fails the run", async () => {
    const folder = project({
      ...suites(
        { name: 'a', command: 'echo 999 > result.txt', exit: 0 },
        { name: 'b', command: 'echo 999', outputs: { stdout: 'result.txt' } },
      ),
      'result.txt': '1.5\n',
    })
    const report = await run(folder, { jobs: 1 })
    expect([report.result, statusesOf(report).b]).toEqual(['failed', 'error'])
  })
})

describe('recording', () => {
  test.each(['a.ans', 'a.expected', 'expected/a.txt'])('stops at %s, unless forced', async (answer) => {
    const folder = project({ 'oracle.yml': 'program: cat\n', 'a.in': '3 5\n', [answer]: '8\n' })
    const { status, output } = await folder.cli(['run', '.'])
    expect([status, folder.exists('a.in.out')]).toEqual([1, false])
    expect(output).toContain('oracle-regress init')
    await folder.cli(['run', '.', '--regen', '--force'])
    expect(folder.read('a.in.out')).toBe('3 5\n')
  })

  test.each(['TF_BUILD', 'TEAMCITY_VERSION'])('is off on a server that sets only %s', async (name) => {
    const folder = project({ 'oracle.yml': 'program: cat\n', 'a.in': '1\n' })
    const { statuses } = await folder.run(['.'], { env: { [name]: 'True' } })
    expect([statuses, folder.exists('a.in.out')]).toEqual([{ 'a.in': 'missing' }, false])
  })

  test('keeps an oracle that a retry matches', async () => {
    const program = 'if [ -f warm ]; then cat; else : > warm; echo glitch; fi\n'
    const folder = project({ ...FLAT, 'oracle.yml': 'program: sh program.sh\n', 'program.sh': program })
    await folder.run(['.', '--regen', '--retries', '2'])
    expect([folder.exists('warm'), folder.read('a.in.out')]).toEqual([true, '1\n'])
  })
})

test('accept names the output of an earlier run, and takes it only with --older', async () => {
  const folder = project({ ...FLAT, 'b.in': '2\n', 'b.in.out': '2\n' })
  await folder.run(['.', '--program', 'echo broken'])
  await folder.write({ 'a.in': 'revised\n' }).run(['.', '--filter', 'a.in'])
  expect((await folder.cli(['accept', '.'])).output).toMatch(/b\.in.*older than the last run/)
  expect([folder.read('a.in.out'), folder.read('b.in.out')]).toEqual(['revised\n', '2\n'])
  await folder.cli(['accept', '.', '--older'])
  expect(folder.read('b.in.out')).toBe('broken\n')
})

test('prune lists and keeps what it cannot show to be an oracle', async () => {
  const folder = project({
    ...suites({
      inputs: 'cases/*.nml',
      command: 'cat cases/mesh.dat',
      outputs: { stdout: 'cases/{stem}.dat' },
    }),
    'cases/a.nml': '',
    'cases/a.dat': 'mesh\n',
    'cases/mesh.dat': 'mesh\n',
    'cases/measured.dat': 'irreplaceable\n',
  })
  const before = folder.list()
  expect((await folder.cli(['prune', '.', '--yes'])).output).toContain('measured.dat')
  expect(folder.list()).toEqual(before)
})

test('a second run of the same test waits for the first', async () => {
  const folder = project({ 'a.in': '1\n' })
  const program = 'touch started; while [ ! -f go ]; do sleep 0.05; done; cat'
  const first = folder.start(['run', '.', '--program', program])
  await until(() => folder.exists('started'))
  const second = folder.start(['run', '.', '--program', 'cat'])
  await until(() => /waiting/i.test(second.seen.output))
  folder.write({ go: '' })
  expect([(await first.done).status, (await second.done).output]).toEqual([
    0,
    expect.stringContaining('1 passed'),
  ])
})

describe('limits', () => {
  test('a matrix of ten million combinations is refused, with its size', async () => {
    const matrix = Object.fromEntries([...'abcdefg'].map((key) => [key, [...'0123456789']]))
    const folder = project(suites({ name: 'm', command: 'echo {a}{b}{c}{d}{e}{f}{g}', matrix }))
    await expect(run(folder)).rejects.toThrow('10,000,000')
  })

  test('150 suites may share one anchor', async () => {
    const rows = Array.from({ length: 150 }, (_, n) => `  - { name: s${n}, command: x, compare: *tight }\n`)
    const yaml = `compare: &tight { rel-tolerance: 1e-9 }\nsuites:\n${rows.join('')}`
    const { stdout } = await project({ 'oracle.yml': yaml }).cli(['run', '.', '--list'])
    expect(stdout.match(/^s\d+/gm)).toHaveLength(150)
  })
})
