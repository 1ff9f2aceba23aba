// The Perl launcher runs a simple command in a shell that stays up. No test may be able to tell.
import { describe, expect, test } from 'vitest'
import { parseScript } from '../../src/process/sh/parse.ts'
import { isSimple } from '../../src/process/sh/simple-command.ts'
import { configured } from '../support/config.js'
import { isRunning, works } from '../support/processes.js'
import { project, until } from '../support/project.js'

const PERL = { env: { ORACLE_REGRESS_LAUNCHER: 'perl' } }
const hasResident = works('sh', '-c', 'readlink -f /bin/sh | grep -q dash && cat /proc/$$/task/$$/children')

/** One suite for each script, named a, b, c and so on, and run in that order by one worker. */
async function inTurn(scripts, suite = {}, options = PERL) {
  const names = scripts.map((_, index) => 'abcdef'[index])
  const p = configured(
    names.map((name) => ({ name, command: `./${name}`, outputs: { stdout: `${name}.out` }, ...suite })),
    Object.fromEntries(names.map((name, index) => [name, `#!/bin/sh\n${scripts[index]}\n`])),
  )
  return { p, ...(await p.run(['-j', '1'], options)) }
}

describe.runIf(hasResident)('a resident shell', () => {
  test.each([
    ['tr a-z A-Z', true],
    [`tr 'a $b' "c d" < /etc/passwd`, true],
    ['tr a b < no-such-file', false],
    ['tr a b > out', false],
    ['tr a b | cat', true],
    ['tr a b | no-such-program', false],
    ['tr $A b', false],
    ['tr "$A" b', false],
    ['tr a *', false],
    ['A=b tr a b', false],
    ['tr a b\ncd /', false],
    ["'cd' /", false],
    ['printf x', false],
    ['no-such-program', false],
    ['/etc/passwd', false],
  ])('%j is simple: %s', (command, expected) => {
    expect(isSimple(parseScript(command), '/', process.env.PATH)).toBe(expected)
  })

  test('serves one test after another, each with its own status and output', async () => {
    const { p, report } = await inTurn(['echo $PPID', 'echo $PPID; exit 7', 'echo $PPID'], { exit: 'any' })
    expect(report.tests.map(({ exitCode }) => exitCode)).toEqual([0, 7, 0])
    expect(new Set(['a', 'b', 'c'].map((name) => p.read(`${name}.out`))).size).toBe(1)
    expect(isRunning(p.read('a.out'))).toBe(false)
  })

  test('shows a program what sh -c does, whatever the last one did', async () => {
    const look =
      'env | grep -v LAUNCHER | sort; ls /proc/self/fd; grep -E "^Sig(Blk|Ign)" /proc/self/status; grep flags /proc/self/fdinfo/1 | grep -c "4001$" || true'
    const spoil = `perl -e 'use Fcntl; fcntl STDOUT, F_SETFL, O_NONBLOCK'`
    const { p, status } = await inTurn([look, spoil, look], {}, { env: { ORACLE_REGRESS_LAUNCHER: 'spawn' } })
    expect(status).toBe(0)
    expect((await p.run(['-j', '1'], PERL)).output).toContain('3 passed')
  })

  test.each([
    ['never ends', "trap '' TERM; echo $$ > pid; sleep 300", 'error'],
    ['leaves a child holding its output', 'sleep 300 & echo $! > pid', 'generated'],
    ['leaves a quiet child', 'sleep 300 >/dev/null 2>&1 & echo $! > pid', 'generated'],
    ['kills its group', 'echo $$ > pid; kill -TERM 0', 'error'],
    ['kills its parent', 'echo $$ > pid; kill -KILL $PPID; sleep 300', 'error'],
    ['crashes', 'echo $$ > pid; ulimit -c 0; kill -SEGV $$', 'error'],
    ['prints without end', 'echo $$ > pid; exec yes', 'error'],
  ])('leaves nothing of a program that %s for the next to meet', async (_, script, status) => {
    const gone = 'ps -o stat= -p "$(cat pid)" | grep -v Z || echo gone'
    const { p, statuses } = await inTurn([script, gone], { timeout: 3, 'max-output': '1MB' })
    expect([statuses, p.read('b.out')]).toEqual([{ a: status, b: 'generated' }, 'gone\n'])
  })

  test('follows a change of folder or environment, and a folder that was made anew', async () => {
    const show = (name, more) => ({ name, command: '../show', outputs: { stdout: `${name}.out` }, ...more })
    const p = configured(
      [
        show('a', { cwd: 'x', env: { V: '1' } }),
        show('b', { cwd: 'x' }),
        show('c', { cwd: 'y' }),
        show('d', { cwd: 'y' }),
      ],
      {
        'x/f': 'x',
        'y/f': 'y',
        show: '#!/bin/sh\necho "$(cat f)$V"; d=$PWD; cd ..; rm -r "$d"; mkdir "$d"; echo new > "$d/f"\n',
      },
    )
    await p.run(['-j', '1'], PERL)
    expect(['a', 'b', 'c', 'd'].map((name) => p.read(`${name}.out`))).toEqual([
      'x1\n',
      'new\n',
      'y\n',
      'new\n',
    ])
  })

  test('ends with its program when the command is killed outright', async () => {
    const p = project({ 'tests/a.in': '', prog: '#!/bin/sh\necho $$ $PPID > pids; exec sleep 300\n' })
    const { child, done } = p.start(['-p', './prog'], PERL)
    await until(() => p.exists('pids') && p.read('pids').endsWith('\n'))
    const pids = p.read('pids').trim().split(' ')
    expect(pids.map(isRunning)).toEqual([true, true])
    child.kill('SIGKILL')
    await done
    await until(() => !pids.some(isRunning))
  })
})
