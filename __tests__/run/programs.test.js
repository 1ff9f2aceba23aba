import { statSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { configured } from '../support/config.js'
import { isRunning, works } from '../support/processes.js'
import { project, until } from '../support/project.js'

describe.each(['perl', 'spawn'])('with the %s launcher, a program that', (launcher) => {
  const env = { ORACLE_REGRESS_LAUNCHER: launcher }

  async function run(suite, files = {}, flags = []) {
    const p = configured({ outputs: { stdout: 'out' }, ...suite }, files)
    const { report, ...result } = await p.run(flags, { env })
    expect(p.list('../tmp')).toEqual([])
    return { p, ...result, test: report.tests[0] }
  }

  async function expectEnded(p, count) {
    const pids = p.read('pids').trim().split('\n')
    expect(pids).toHaveLength(count)
    await until(() => !pids.some(isRunning))
  }

  test('never ends is stopped, with its partial output kept and its oracle safe', async () => {
    const command = 'echo partial; sleep 300 & echo $! > pids; echo $$ >> pids; wait'
    const { p, status, test } = await run({ command, timeout: 1 }, { out: 'old\n' }, ['--regen'])
    expect([status, test]).toMatchObject([
      1,
      { status: 'error', error: 'timeout', cause: 'timed out after 1 s' },
    ])
    expect([p.read('out'), p.read('out.bad')]).toEqual(['old\n', 'partial\n'])
    await expectEnded(p, 2)
  })

  test('ignores SIGTERM is killed', async () => {
    const { p, test } = await run({
      command: "trap '' TERM; sleep 300 & echo $! > pids; echo $$ >> pids; wait",
      timeout: 1,
    })
    expect(test.error).toBe('timeout')
    await expectEnded(p, 2)
  })

  test('exits 0 with the right output when told to stop has still timed out', async () => {
    const { test } = await run(
      { command: "trap 'exit 0' TERM; echo ok; sleep 300 & wait", timeout: 1 },
      { out: 'ok\n' },
    )
    expect(test.error).toBe('timeout')
  })

  test('closes its output and goes on is still timed', async () => {
    expect((await run({ command: 'exec >&- 2>&-; sleep 300', timeout: 1 })).test.error).toBe('timeout')
  })

  test('starts children in a process group of their own loses those too', async () => {
    const command = `perl -e 'setpgrp; $SIG{TERM} = "IGNORE"; sleep 300' & echo $! > pids; wait`
    const { p, test } = await run({ command, timeout: 1 })
    expect(test.error).toBe('timeout')
    await expectEnded(p, 1)
  })

  test('leaves a background child holding its output passes, with a warning', async () => {
    const { p, test } = await run({ command: 'sleep 300 & echo $! > pids; echo ok' }, { out: 'ok\n' })
    expect(test).toMatchObject({
      status: 'passed',
      warnings: [expect.stringContaining('background process')],
    })
    await expectEnded(p, 1)
  })

  test('leaves a quiet background child loses it', async () => {
    const { p, test } = await run(
      { command: 'sleep 300 >/dev/null 2>&1 & echo $! > pids; echo ok' },
      { out: 'ok\n' },
    )
    expect(test.status).toBe('passed')
    await expectEnded(p, 1)
  })

  test('leaves a daemon holding its output hangs nothing, and does not reach the next test', async () => {
    const daemon = `perl -e 'setpgrp; $| = 1; $SIG{TERM} = "IGNORE"; open F, ">ready"; sleep 1 until -e "next" or $n++ > 20; print "late"'`
    const p = configured(
      [
        { name: 'a', command: `${daemon} & until [ -e ready ]; do sleep 0.05; done`, exit: 0 },
        { name: 'b', command: 'touch next; sleep 1.5; echo b', outputs: { stdout: 'b' } },
      ],
      { b: 'b\n' },
    )
    expect((await p.run(['-j', '1'], { env })).statuses).toEqual({ a: 'passed', b: 'passed' })
  })

  test('never reads a large stdin passes', async () => {
    const { test } = await run({ command: 'echo ok', stdin: 'big' }, { big: Buffer.alloc(5e6), out: 'ok\n' })
    expect(test.status).toBe('passed')
  })

  test('fills stdin, stdout and stderr at once loses no byte', async () => {
    const big = Buffer.from(Array.from({ length: 3e6 }, (_, index) => (index * 7919) % 251))
    const { p, test } = await run(
      { command: 'tee /dev/stderr', stdin: 'big', outputs: { stdout: 'out', stderr: 'err' } },
      { big },
    )
    expect(test.status).toBe('generated')
    expect([p.read('out', null).equals(big), p.read('err', null).equals(big)]).toEqual([true, true])
  })

  test('opens its streams by name gets them whole and in order', async () => {
    const command = 'echo first; cat /dev/stdin > /dev/stdout; echo third > /dev/stderr; echo last'
    const { p } = await run({ command, stdin: 'in', stderr: 'merge' }, { in: 'second\n' })
    expect(p.read('out')).toBe('first\nsecond\nthird\nlast\n')
  })

  test.each([
    ['itself', 'echo ok; echo "bad index" >&2; kill -SEGV $$'],
    ['under the shell', `sh -c 'echo ok; echo "bad index" >&2; kill -SEGV $$'; exit $?`],
  ])('dies by a signal %s after the right output is an error', async (_, command) => {
    const { test, stdout } = await run(
      { command: `ulimit -c 0; ${command}`, exit: 'any', stderr: 'ignore' },
      { out: 'ok\n' },
    )
    expect(test).toMatchObject({
      status: 'error',
      signal: 'SIGSEGV',
      cause: 'killed by SIGSEGV (segmentation fault): bad index',
    })
    expect(stdout).toContain('bad index')
  })

  test.each(['stdout', 'stderr'])(
    'prints without end on %s is stopped, and leaves small files',
    async (stream) => {
      const command = `echo $$ > pids; exec yes ${stream === 'stderr' ? '>&2' : ''}`
      const { p, test } = await run({ command, stderr: 'ignore' }, {}, ['--max-output', '20MB'])
      expect(test).toMatchObject({
        status: 'error',
        cause: `${stream} passed the output limit of 20 MB (max-output sets it)`,
      })
      expect(statSync(p.path(test.errFile ?? 'out.bad')).size).toBeLessThan(600_000)
      expect(p.exists('out')).toBe(false)
      await expectEnded(p, 1)
    },
  )

  test('prints exactly the limit is within it', async () => {
    expect((await run({ command: 'printf 1234', 'max-output': 4 })).test.status).toBe('generated')
  })

  test.each([
    ['in the test folder', { command: 'true' }],
    ['copied into the scratch folder', { command: 'true', cwd: '{work}', copy: 'result' }],
    ['behind a link', { command: 'ln -s {root}/result {work}/result' }],
  ])('writes no output file while an old one lies %s is an error', async (_, suite) => {
    const { test } = await run({ ...suite, outputs: { result: 'out' } }, { result: '42\n', out: '42\n' })
    expect(test).toMatchObject({
      status: 'error',
      error: 'no-output',
      cause: expect.stringContaining('result was not written'),
    })
  })

  test.each([
    ['has a syntax error', 'echo "unclosed', 'the command has a syntax error'],
    ['is not found', './no-such-solver', 'program not found: ./no-such-solver'],
    ['is not found, early in a pipeline', 'no-such-solver | cat', 'program not found: no-such-solver'],
  ])('%s is an error even where the status is ignored, and records nothing', async (_, program, cause) => {
    const p = project({ 'tests/a.in': '', 'tests/b.in': '' })
    const { status, report } = await p.run(['-p', program, '-j', '1'], { env })
    expect(status).toBe(1)
    expect(report.tests).toMatchObject(
      Array(2).fill({ status: 'error', cause: expect.stringContaining(cause) }),
    )
    expect(p.exists('tests/a.in.out')).toBe(false)
  })

  test('changes its folder, environment and signals leaves the next test as it was', async () => {
    const look = 'pwd; umask; env | sort; trap; ulimit -n'
    const p = configured([
      { name: 'a', command: look, outputs: { stdout: 'before' } },
      {
        name: 'b',
        command: "cd /; export LEAK=1; umask 077; ulimit -n 50; trap '' INT TERM",
        env: { OWN: 'x' },
      },
      { name: 'c', command: look, outputs: { stdout: 'after' } },
    ])
    expect((await p.run(['-j', '1'], { env })).status).toBe(0)
    expect(p.read('after')).toBe(p.read('before'))
  })

  test('kills its own process group harms no other test', async () => {
    const p = configured([
      { name: 'a', command: 'kill -TERM 0' },
      { name: 'b', command: 'true' },
    ])
    expect((await p.run(['-j', '1'], { env })).statuses).toEqual({ a: 'error', b: 'passed' })
  })

  test('has a folder that is not there is an error of the environment', async () => {
    const { status, test } = await run({ command: 'true', cwd: 'gone' })
    expect([status, test.cause]).toEqual([2, 'cannot use gone: it does not exist; check the path'])
  })
})

test
  .runIf(process.platform === 'linux')
  .each([
    'env | sort',
    'env',
    'grep -E "^(Sig(Blk|Ign)|Umask)" /proc/self/status',
    'ls /proc/self/fd',
    'stat -L -c %F /dev/stdin /dev/stdout /dev/stderr',
    'echo a\\\\tb',
    'pwd',
    'yes | head -1',
  ])('both launchers show a test the same: %s', async (command) => {
  const p = configured({
    command,
    env: { OWN: 'ü\n', EMPTY: '' },
    compare: { unordered: true, 'ignore-lines': ['LAUNCHER'] },
    outputs: { stdout: 'out' },
  })
  const hostile = { PERL5OPT: '-Mnope', LC_ALL: 'C', PERL_UNICODE: 'SA', 'WITH-DASH': '1' }
  expect((await p.run([], { env: { ...hostile, ORACLE_REGRESS_LAUNCHER: 'spawn' } })).statuses).toEqual({
    t: 'generated',
  })
  expect((await p.run([], { env: { ...hostile, ORACLE_REGRESS_LAUNCHER: 'perl' } })).output).toContain(
    '1 passed',
  )
})

test.runIf(works('setsid', 'true'))(
  'the Perl launcher also ends a daemon that left its session',
  async () => {
    const p = configured({
      command: `setsid sh -c 'echo $$ > pid; exec sleep 300' >/dev/null 2>&1 & until [ -s pid ]; do sleep 0.05; done`,
    })
    expect((await p.run()).status).toBe(0)
    expect(isRunning(p.read('pid'))).toBe(false)
  },
)

test('a test that kills the Perl launcher is an error, and the next gets a new one', async () => {
  const p = configured([
    { name: 'a', command: 'kill -TERM $PPID; sleep 300' },
    { name: 'b', command: 'true' },
  ])
  expect((await p.run(['-j', '1'], { env: { ORACLE_REGRESS_LAUNCHER: 'perl' } })).statuses).toEqual({
    a: 'error',
    b: 'passed',
  })
})
