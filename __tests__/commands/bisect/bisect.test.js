import { existsSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { project, until } from '../../support/project.js'
import { repository } from './repository.js'

const UPPER = '#!/bin/sh\ntr a-z A-Z\n'
const BROKEN = '#!/bin/sh\ntr a-y A-Y\n'
const TESTS = { 'tests/a.in': 'a\n', 'tests/a.in.out': 'A\n', 'tests/z.in': 'z\n', 'tests/z.in.out': 'Z\n' }
const PROGRAM = ['--program', './up']
const BUILT = ['--program', './built', '--build', 'sh -n up && cp up built']

/** `up` breaks z.in at the third of six commits. */
function regressed() {
  const repo = repository()
  const good = repo.commit('Start', { ...TESTS, up: UPPER, '.gitignore': 'built\n' })
  repo.commit('Before')
  const culprit = repo.commit('Tidy the range', { up: BROKEN })
  for (const subject of ['After', 'Later', 'Latest']) repo.commit(subject)
  return { repo, good, culprit }
}

test('names the first bad commit and its author, by the failing tests alone', async () => {
  const { repo, good, culprit } = regressed()
  const seen = join(repo.dir, '..', 'seen')
  const { status, stdout, result } = await repo.bisect([
    '--good',
    good,
    '--program',
    `tee -a '${seen}' | ./up`,
  ])
  expect(result).toEqual({
    version: 1,
    tests: ['z.in'],
    outcome: 'found',
    commit: { sha: culprit, subject: 'Tidy the range', author: 'Test Author' },
  })
  expect(stdout).toContain(
    `The first bad commit is:\n  ${culprit.slice(0, 7)} Tidy the range (Test Author)\n`,
  )
  expect(status).toBe(0)
  expect(readFileSync(seen, 'utf8').match(/a/g)).toHaveLength(1)
})

test("leaves the user's tree, index, hooks and own bisection alone, even from a hook", async () => {
  const { repo, good, culprit } = regressed()
  repo.git('bisect', 'start', '--no-checkout', 'HEAD', good)
  repo.write({ staged: 'x', up: '#!/bin/sh\nexit 3\n', built: BROKEN }).write({
    '.git/hooks/post-checkout': `#!/bin/sh\ntouch '${repo.path('hook-ran')}'\n`,
  })
  repo.git('add', 'staged')
  const before = repo.state()
  const env = { GIT_DIR: repo.path('.git'), GIT_INDEX_FILE: repo.path('.git/index') }
  expect((await repo.bisect(['--good', good, ...BUILT], { env })).result.commit.sha).toBe(culprit)
  expect(repo.state()).toEqual(before)
})

test('finds a commit on a merged branch, from a subfolder', async () => {
  const repo = repository()
  const good = repo.commit('Start', {
    'code/up': UPPER,
    'code/tests/z.in': 'z\n',
    'code/tests/z.in.out': 'Z\n',
  })
  repo.git('switch', '--create', 'side')
  const culprit = repo.commit('On the side', { 'code/up': BROKEN })
  repo.commit('More on the side')
  repo.git('switch', 'main')
  repo.commit('On main')
  repo.git('merge', '--no-edit', 'side')
  const { result } = await repo.bisect(['--good', good, ...BUILT], { cwd: repo.path('code') })
  expect(result.commit.sha).toBe(culprit)
})

test('takes --bad, and ends that are neighbours', async () => {
  const { repo, culprit } = regressed()
  const { result } = await repo.bisect(['--good', `${culprit}~`, '--bad', culprit, ...PROGRAM])
  expect(result.commit.sha).toBe(culprit)
})

describe('commits that do not build', () => {
  const UNBUILDABLE = '#!/bin/sh\nif\n'

  test('are skipped', async () => {
    const repo = repository()
    const good = repo.commit('Start', { ...TESTS, up: UPPER })
    for (const subject of ['Break the build', 'Still broken', 'And still'])
      repo.commit(subject, { up: UNBUILDABLE })
    repo.commit('Mend the build', { up: UPPER })
    const culprit = repo.commit('Regress', { up: BROKEN })
    const { result, stdout } = await repo.bisect(['--good', good, ...BUILT])
    expect(result.commit.sha).toBe(culprit)
    expect(stdout).toMatch(/skip {2}the build failed\n +\| .*syntax error/i)
  })

  test.each([
    ['fail', UNBUILDABLE, BUILT],
    [
      'make no program, where an earlier build must not stand in',
      null,
      [...BUILT, '--build', 'cp up built || true'],
    ],
  ])('leave candidates when they %s', async (_, up, flags) => {
    const repo = repository()
    const good = repo.commit('Start', { ...TESTS, up: UPPER })
    const suspects = [repo.commit('Unbuildable', { up }), repo.commit('Regressed', { up: BROKEN })]
    repo.commit('After')
    const { result, status } = await repo.bisect(['--good', good, ...flags])
    expect(result.candidates.map(({ sha }) => sha)).toEqual(suspects)
    expect(status).toBe(1)
  })
})

describe("today's tests", () => {
  test('go over old commits, uncommitted ones too, and deleted arguments do not linger', async () => {
    const repo = repository()
    const old = {
      'tests/z.in': 'old\n',
      'tests/z.in.out': 'OLD\n',
      'tests/z.args': '>/dev/null',
      'tests/oracle.yaml': 'x: 1',
    }
    const good = repo.commit('Start', { ...old, [`tests/z.in.${process.platform}.out`]: 'OLD\n', up: UPPER })
    const culprit = repo.commit('Regress', { up: BROKEN })
    repo.commit('Drop the tests', { tests: null })
    repo.write({ ...TESTS, 'tests/oracle.yml': 'program: ./up\n' })
    expect((await repo.bisect(['--good', good])).result.commit.sha).toBe(culprit)
  })

  test("use each commit's own scripts in a tree", async () => {
    const repo = repository()
    const files = { 'tests/Inputs/up.in': 'z\n', 'tests/Outputs/up.out': 'Z\n', 'tests/Scripts/up.sh': UPPER }
    const good = repo.commit('Start', files)
    const culprit = repo.commit('Regress', { 'tests/Scripts/up.sh': BROKEN })
    repo.commit('After')
    expect((await repo.bisect(['--good', good])).result.commit.sha).toBe(culprit)
  })

  test("use each commit's own inputs where those are the scripts that run", async () => {
    const repo = repository()
    const config =
      'suites:\n  - { inputs: "*.sh", command: "sh -e {input}", outputs: { stdout: "{stem}.ref" } }\n'
    const good = repo.commit('Start', { 'oracle.yml': config, 'a b.sh': 'echo 1', 'a b.ref': '1\n' })
    const culprit = repo.commit('Regress', { 'a b.sh': 'echo 2' })
    expect((await repo.bisect(['--good', good])).result.commit.sha).toBe(culprit)
  })

  test('bring a script that is newer than the good commit', async () => {
    const { repo, good, culprit } = regressed()
    repo.commit('Add a test', { 'more/Scripts/z.sh': 'echo z | ../up', 'more/Outputs/z.out': 'Z\n' })
    expect((await repo.bisect(['more', '--good', good])).result.commit.sha).toBe(culprit)
  })

  test('never bring a program that lies beside oracle.yml, or that `copy` names', async () => {
    const repo = repository()
    const good = repo.commit('Start', { up: UPPER })
    const culprit = repo.commit('Regress', { up: BROKEN })
    repo.commit('Add tests', {
      'oracle.yml':
        'suites:\n  - { inputs: "*.txt", copy: up, cwd: "{work}", command: "./up < {input} > z.dat", outputs: { "*.dat": "ref/{stem}" } }\n',
      'z.txt': 'z\n',
      'ref/z/z.dat': 'Z\n',
    })
    expect((await repo.bisect(['.', '--good', good])).result.commit.sha).toBe(culprit)
  })

  test('are not written through a link that an old commit holds', async () => {
    const [repo, elsewhere] = [repository(), project({ 'z.out': 'precious\n' })]
    symlinkSync(elsewhere.dir, repo.path('ref'))
    const good = repo.commit('Start', { up: UPPER })
    const config = 'suites:\n  - { name: z, command: "echo z | ./up", outputs: { stdout: ref/z.out } }\n'
    repo.commit('Regress', { ref: null, up: BROKEN, 'oracle.yml': config, 'ref/z.out': 'Z\n' })
    await repo.bisect(['.', '--good', good])
    expect(elsewhere.read('z.out')).toBe('precious\n')
  })

  test('that never passed are left out', async () => {
    const { repo, good, culprit } = regressed()
    repo.write({ 'tests/new.in': 'n\n', 'tests/new.in.out': 'a wish\n' })
    const { result, stdout } = await repo.bisect(['--good', good, ...PROGRAM])
    expect(result).toMatchObject({ tests: ['z.in'], commit: { sha: culprit } })
    expect(stdout).toContain('left out, as not passing here: new.in')
  })
})

test.each([
  ['bad-passes', ['--good', 'HEAD~5', '--filter', 'a.in', ...PROGRAM], 'No test fails at the bad commit'],
  ['good-fails', ['--good', 'HEAD~2', ...PROGRAM], "Today's tests also fail at the good commit"],
  ['bad-untestable', ['--good', 'HEAD~5', '--program', './built'], 'give --build'],
  ['good-untestable', ['--good', 'HEAD~5', ...PROGRAM, '--build', 'grep a-y up'], '(the build failed)'],
])('blames nobody when %s', async (reason, flags, words) => {
  const { status, result } = await regressed().repo.bisect(flags)
  expect(result).toMatchObject({ outcome: 'inconclusive', reason, message: expect.stringContaining(words) })
  expect(status).toBe(1)
})

test('refuses ends that make no range', async () => {
  const { repo } = regressed()
  const said = async (...flags) => {
    const { status, stderr } = await repo.bisect([...flags, ...PROGRAM])
    return status === 2 && stderr
  }
  expect(await said('--good', 'nope')).toContain('--good nope names no commit in this repository.')
  expect(await said('--good=--all')).toContain('names no commit')
  expect(await said('--good', 'main')).toContain('are the same commit')
  expect(await said('--good', 'HEAD', '--bad', 'HEAD~')).toContain('Swap --good and --bad.')
  expect(await said(project(TESTS).path('tests'), '--good', 'HEAD~')).toContain('is outside the repository')
  repo.write({ '.git/shallow': `${repo.git('rev-parse', 'HEAD~')}\n` })
  expect(await said('--good', 'HEAD~5')).toContain('git fetch --unshallow')
})

test.each([
  ['SIGINT in a build', 'build', (child) => child.kill('SIGINT')],
  ['the end of stdin in a test', 'program', (child) => child.stdin.end()],
])('cleans up after %s', async (_, slow, interrupt) => {
  const { repo, good } = regressed()
  const before = repo.state()
  const pidFile = join(repo.dir, '..', 'pid')
  const hang = `echo $$ > '${pidFile}.new'; mv '${pidFile}.new' '${pidFile}'; exec sleep 600`
  const flags = [
    '--good',
    good,
    ...PROGRAM,
    `--${slow}`,
    hang,
    '--filter',
    'z.in',
    '--stop-on-eof',
    '--json',
    '-',
  ]
  const { child, done } = repo.start(['bisect', ...flags], { input: null })
  await until(() => existsSync(pidFile))
  interrupt(child)
  const { status, stdout } = await done
  expect([status, JSON.parse(stdout).reason]).toEqual([130, 'interrupted'])
  expect(repo.state()).toEqual(before)
  expect(() => process.kill(Number(readFileSync(pidFile, 'utf8')), 0)).toThrow('ESRCH')
})

test('--json never replaces an oracle, and leaves no earlier result behind a search that cannot start', async () => {
  const { repo, good } = regressed()
  const bisect = (from, file) => repo.cli(['bisect', '--good', from, ...PROGRAM, '--json', file])
  expect(await bisect(good, 'tests/a.in.out')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('give --json another file'),
  })
  expect(repo.read('tests/a.in.out')).toBe('A\n')
  expect([(await bisect(good, 'result.json')).status, repo.exists('result.json')]).toEqual([0, true])
  expect([(await bisect('no-such', 'result.json')).status, repo.exists('result.json')]).toEqual([2, false])
})
