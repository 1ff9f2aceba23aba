import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { works } from '../support/processes.js'
import { CLI, project, ROOT, start } from '../support/project.js'

const ONE_FAILS = {
  'tests/a b.in': 'x 2\n',
  'tests/a b.in.out': 'x 1\n',
  'tests/ok.in': 'y\n',
  'tests/ok.in.out': 'y\n',
}

test('a pipe gets plain lines, then the failure with its files and next commands', async () => {
  const { stdout, stderr } = await project(ONE_FAILS).cli(['-p', 'cat', '-j', '1', '--tolerance', '0.5'])
  expect(stderr).toBe('')
  expect(stdout.replace(/[\d.]+ s\)/, 'T s)')).toMatchInlineSnapshot(`
    "failed    a b.in  1 of 1 value differs
    passed    ok.in

    FAILED a b.in
      1 of 1 value differs
      first: line 1, x: expected 1, got 2 (absolute error 1, relative 1)

      @@ -1,1 +1,1 @@
      -x 1
      +x 2

      oracle     tests/a b.in.out
      output     tests/a b.in.out.bad
      diff       tests/a b.in.diffs
      rerun      oracle-regress run tests --program cat --tolerance 0.5 --filter 'a b.in'
      regenerate oracle-regress run tests --program cat --tolerance 0.5 --filter 'a b.in' --regen

    1 failed, 1 passed (2 tests, T s)
    If the new output is right: oracle-regress accept tests
    "
  `)
})

test('the printed commands can be pasted', async () => {
  const p = project({
    ...ONE_FAILS,
    'bin/oracle-regress': `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`,
  })
  const { stdout } = await p.cli(['-p', 'cat | tr "q" \'$\''])
  const paste = (label) =>
    start('sh', ['-c', stdout.match(`${label} +(.*)`)[1]], {
      cwd: p.dir,
      env: { PATH: `${p.path('bin')}:${process.env.PATH}` },
    }).done
  expect(await paste('rerun')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1 failed (1 test'),
  })
  expect(await paste('regenerate')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('1 updated (1 test'),
  })
})

describe.runIf(works('python3', '-c', 'import pty'))('on a terminal', () => {
  const onTerminal = (env) =>
    start('python3', ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', process.execPath, CLI, '-p', 'cat'], {
      cwd: project(ONE_FAILS).dir,
      env: { TERM: 'xterm', ...env },
    }).done

  test('there is colour and a live line, and passes take no room', async () => {
    const { stdout } = await onTerminal({})
    expect(stdout).toContain('\x1b[31mfailed')
    expect(stdout).toContain('0/2  a b.in')
    expect(stdout).not.toMatch(/passed.*ok\.in/)
  })

  test('NO_COLOR turns colour off', async () => {
    const { stdout } = await onTerminal({ NO_COLOR: '1' })
    expect(stdout).toContain('FAILED a b.in')
    expect(stdout.split('\x1b').filter((code) => /^\[\d+m/.test(code))).toEqual([])
  })
})

test('--verbose traces command, input, output and status', async () => {
  const { stdout } = await project(ONE_FAILS).cli(['-p', 'tr y z', '-v', '-f', 'ok.in'])
  expect(stdout).toContain(
    '  command: tr y z\n  stdin tests/ok.in (2 bytes):\n    | y\n  stdout (2 bytes):\n    | z\n  exit status: 0\n',
  )
})

test('output stays text on a terminal and in an Actions log', async () => {
  const p = project({
    'tests/##[error]a.in': '\x1b]0;title\x07\n::add-mask::x\n##[error]y\nend\n',
    'tests/##[error]a.in.out': '\n::add-mask::x\n',
  })
  const { stdout } = await p.cli(['-p', 'cat', '-v'], { env: { GITHUB_ACTIONS: 'true' } })
  expect(stdout).toContain('add-mask')
  expect(stdout).not.toContain('\x1b')
  expect(stdout).not.toMatch(/^\s*::|##\[/m)
})

test('tests that fail by the same change are one group, and drift is flagged', async () => {
  const changed = (name) => ({
    [`tests/${name}.in`]: `v2\n${name}\n`,
    [`tests/${name}.in.out`]: `v1\n${name}\n`,
  })
  const p = project({
    ...changed('a'),
    ...changed('b'),
    ...changed('c'),
    'tests/d.in': '1.09\n',
    'tests/d.in.out': '1.00\n',
  })
  const { stdout } = await p.cli(['-p', 'cat', '--tolerance', '0.1'])
  expect(stdout.match(/^FAILED/gm)).toHaveLength(1)
  expect(stdout).toContain('The same change in 2 more tests: b.in, c.in')
  expect(stdout).toContain('drift: d.in uses 90% of its tolerance')
})

describe('report files', () => {
  test('the JSON report is in id order and holds no absolute path', async () => {
    const p = project(ONE_FAILS)
    const { stdout } = await p.cli([p.path('tests'), '-p', 'cat', '--json', '-'])
    expect(JSON.parse(stdout).tests.map(({ id }) => id)).toEqual(['a b.in', 'ok.in'])
    expect(stdout).not.toContain(p.dir)
  })

  test('an old report does not outlive a run that cannot start', async () => {
    const p = project(ONE_FAILS)
    expect((await p.cli(['-p', 'cat', '-f', 'ok.in', '--json', 'r.json'])).status).toBe(0)
    expect((await p.cli(['--json', 'r.json'])).status).toBe(2)
    expect(p.exists('r.json')).toBe(false)
  })

  test('one that cannot be written is said so, and turns no failure into anything else', async () => {
    const p = project(ONE_FAILS)
    const run = (id) => p.cli(['-p', 'cat', '-f', id, '--junit', 'tests'])
    expect(await run('ok.in')).toMatchObject({
      status: 2,
      stderr: 'oracle-regress: Cannot write tests: it is a folder, not a file.\n',
    })
    expect((await run('a b.in')).status).toBe(1)
  })
})

test('--version and --help', async () => {
  const p = project()
  expect((await p.cli(['--version'])).stdout).toBe(
    `${JSON.parse(readFileSync(`${ROOT}package.json`)).version}\n`,
  )
  expect(await p.cli(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') })
  expect(await p.cli(['--tolerence', '1'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean --tolerance?'),
  })
})
