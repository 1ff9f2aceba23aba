import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { Triggers } from '../../src/cli/handlers/watch/triggers.ts'
import { CLI, project, start, until } from '../support/project.js'
import { onTerminal } from './terminal.js'

const TESTS = { 'tests/a.in': 'a\n', 'tests/a.in.out': 'a\n', 'tests/z.in': 'z\n', 'tests/z.in.out': 'z\n' }
const WAITING = 'Ctrl-C stops.'
/** Longer than the watcher takes to react. A slow machine can only make a check after it more lenient. */
const LULL_MS = 700

/** Waits for a run to end, and until a change can no longer be taken for a part of it. */
async function nextRun(terminal) {
  const shown = await terminal.waitFor(WAITING)
  await sleep(LULL_MS)
  return shown
}

test('reruns on a change, failures first, and rings when the verdict flips', async () => {
  const folder = project({ ...TESTS, prog: '#!/bin/sh\ncat\n' })
  const terminal = onTerminal(folder, ['--watch', '--program', './prog', '--jobs', '1', '--verbose'])
  const bells = () => terminal.raw().split('\x07').length - 1
  expect([await nextRun(terminal), bells()]).toEqual([expect.stringContaining('2 passed'), 0])
  folder.write({ prog: '#!/bin/sh\ntr z y\n' })
  expect([await nextRun(terminal), bells()]).toEqual([expect.stringMatching(/Changed: prog.*1 failed/s), 1])
  terminal.type('\n')
  expect([await nextRun(terminal), bells()]).toEqual([
    expect.stringMatching(/failed +z\.in.*passed +a\.in/s),
    1,
  ])
  await folder.cli(['accept'])
  expect([await nextRun(terminal), bells()]).toEqual([expect.stringContaining('2 passed'), 2])
  terminal.type('\x03')
  expect((await terminal.ended()).status).toBe(130)
})

test("is not set off by its own files, the program's, or a log of its output", async () => {
  const folder = project({ ...TESTS, 'tests/z.in.out': 'wrong\n', 'tests/new.in': 'n\n' })
  const program = 'cat; date >> run.log; touch unique-$$; touch brief-$$; rm brief-$$'
  const args = [
    CLI,
    '--watch',
    '--stop-on-eof',
    '--program',
    program,
    '--json',
    'r.json',
    '--html',
    'out/r.html',
  ]
  const shell = ['-c', '"$@" > watch.log', 'sh', process.execPath, ...args]
  const { child, done } = start('sh', shell, { cwd: folder.dir, input: null })
  onTestFinished(() => child.stdin.end())
  await until(() => folder.exists('watch.log') && folder.read('watch.log').includes('No rerun for'))
  await sleep(2 * LULL_MS)
  child.stdin.end()
  await done
  const stdout = folder.read('watch.log')
  expect(stdout).toContain('1 generated')
  expect(stdout).not.toContain('Changed:')
})

test('reruns for an edit made while the tests run', async () => {
  const gate = project({ open: '' })
  const folder = project({ ...TESTS })
  const program = `cat; touch '${gate.path('reached')}'; until test -e '${gate.path('open')}'; do sleep 0.05; done`
  const terminal = onTerminal(folder, ['--watch', '--program', program, '--filter', 'a.in'])
  await nextRun(terminal)
  for (const name of ['open', 'reached']) gate.remove(name)
  terminal.type('\n')
  await until(() => gate.exists('reached'))
  folder.write({ 'tests/a.in': 'edited\n' })
  gate.write({ open: '' })
  expect(await terminal.waitFor('1 failed')).toContain('Changed: tests/a.in')
})

test('follows a program outside the working folder, and outlives a broken oracle.yml', async () => {
  const elsewhere = project({ prog: '#!/bin/sh\ncat\n' })
  const folder = project(TESTS)
  const terminal = onTerminal(folder, ['--watch', '--program', elsewhere.path('prog')])
  await nextRun(terminal)
  folder.write({ 'tests/oracle.yml': 'timeuot: 3\n' })
  expect(await nextRun(terminal)).toContain('unknown key "timeuot"')
  folder.remove('tests/oracle.yml')
  expect(await nextRun(terminal)).toContain('2 passed')
  elsewhere.write({ prog: '#!/bin/sh\necho\n' })
  expect(await terminal.waitFor(WAITING)).toContain('2 failed')
})

test('refuses --regen, and a suite that cannot run at all', async () => {
  const folder = project(TESTS)
  expect((await folder.cli(['--watch', '--regen', '--program', 'cat'])).stderr).toContain(
    'cannot be used with',
  )
  expect((await folder.cli(['nowhere', '--watch', '--program', 'cat'])).status).toBe(2)
})

test.each([
  ['a log that the first run creates', 'NCC', '---'],
  ['a file that one run makes and the next deletes', '.N.G', '.-.-'],
  ['a log left from before', 'CCC', 'R--'],
  ['a source saved during several runs', '.CCC.C', '.RRR.R'],
  ['a file that the program begins to write later', '.CCCCCC', '.RRRR--'],
])('tells edits from output: %s', (_, runs, expected) => {
  const triggers = new Triggers()
  const verdicts = [...runs].map((event) => {
    triggers.runStarted()
    if (event === '.') return '.'
    return triggers.isEdit({ path: 'f', isNew: event === 'N', isGone: event === 'G' }, true) ? 'R' : '-'
  })
  expect(verdicts.join('')).toBe(expected)
})
