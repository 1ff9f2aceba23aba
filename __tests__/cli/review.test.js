import { expect, test } from 'vitest'
import { project } from '../support/project.js'
import { onTerminal } from './terminal.js'

const PROMPT = '\n> '

/** After a run in which each test printed the second text, and its oracle held the first. */
async function failed(pairs, { files = {}, flags = [] } = {}) {
  const folder = project(files)
  for (const [name, [oracle, output]] of Object.entries(pairs)) {
    folder.write({
      [`tests/${name}.in`]: output,
      ...(oracle !== null && { [`tests/${name}.in.out`]: oracle }),
    })
  }
  expect((await folder.run(['--ci', '--program', 'cat', ...flags])).status).toBe(1)
  return folder
}

/** Types one answer at each prompt. */
async function review(folder, answers) {
  const terminal = onTerminal(folder, ['review'])
  const screens = []
  for (const answer of answers) {
    screens.push(await terminal.waitFor(PROMPT))
    terminal.type(typeof answer === 'function' ? await answer() : answer)
  }
  return { screens, raw: terminal.raw, ...(await terminal.ended()) }
}

test('accepts, rejects and skips', async () => {
  const folder = await failed({ a: ['1\n', 'one\n'], b: ['2\n', 'two\n'], c: ['3\n', 'three\n'] })
  const { screens, status, rest } = await review(folder, ['a', 'r', 's'])
  expect(screens[0]).toMatch(/\[1\/3\] a\.in\n.*\n {2}-1\n {2}\+one\n/s)
  expect([status, rest]).toEqual([0, 's\n\n1 accepted, 1 rejected, 1 skipped.\n'])
  expect(['a', 'b', 'c'].map((name) => folder.read(`tests/${name}.in.out`))).toEqual(['one\n', '2\n', '3\n'])
  expect(folder.list('tests').filter((name) => /bad|diffs/.test(name))).toEqual([
    'c.in.diffs',
    'c.in.out.bad',
  ])
})

test('decides a group with the same change at once, and no other', async () => {
  const folder = await failed({
    a: ['v1\nx\n', 'v2\nx\n'],
    b: ['v1\ny\n', 'v2\nwrong\n'],
    c: ['v1\nz\n', 'v2\nz\n'],
  })
  const { screens, rest } = await review(folder, ['A', 'q'])
  expect(screens[0]).toContain('The same change in 1 more output: c.in')
  expect(screens[1]).toContain('[3/3] b.in')
  expect(rest).toContain('2 accepted, 1 skipped.')
  expect((await folder.run(['--program', 'cat'])).statuses).toEqual({
    'a.in': 'passed',
    'b.in': 'failed',
    'c.in': 'passed',
  })
})

test('groups by a cause only where it explains every difference', async () => {
  const table = (scale, last = 3) => `x flux\n1 ${2 * scale}\n2 ${5 * scale}\n${last} ${7 * scale}\n`
  const pairs = {
    a: [table(1), table(-1)],
    b: [table(3), table(-3)],
    c: [table(4), table(-4, 9)],
    d: [table(5), `${table(-5)}diverged\n`],
  }
  const folder = await failed(pairs, { files: { 'tests/oracle.yml': 'compare: { tolerance: 0 }\n' } })
  expect((await review(folder, ['q'])).screens[0]).toContain('The same change in 1 more output: b.in\n')
})

test('does not take the up arrow for A, and leaves on Ctrl-C', async () => {
  const folder = await failed({ a: ['1\n', '2\n'], b: ['1\n', '2\n'] })
  expect(await review(folder, ['\x1b[A\x03'])).toMatchObject({ status: 130, rest: '\n\n2 skipped.\n' })
})

test("shows the failure under the run's tolerance, and more on request", async () => {
  const rows = (shift) =>
    Array.from({ length: 60 }, (_, row) => `${row * row + (row < 10 ? shift / 100 : shift)}\n`).join('')
  const folder = await failed({ a: [rows(0), rows(1)] }, { flags: ['--tolerance', '0.1'] })
  const { screens } = await review(folder, ['d', 'q'])
  expect(screens[0]).toContain('50 of 60 values differ')
  expect(screens.map((screen) => screen.includes('+3482'))).toEqual([false, true])
})

test('shows a first output as text, and never groups first outputs', async () => {
  const folder = await failed({ a: [null, 'new \x1b]0;title\x07\n'], b: [null, 'other\n'] })
  const { screens, raw } = await review(folder, ['a', 'q'])
  expect(screens[0]).toContain('| new \\e]0;title\\x07')
  expect(screens[0]).not.toContain('accept all')
  expect(raw()).not.toContain('\x1b]')
  expect([folder.exists('tests/a.in.out'), folder.exists('tests/b.in.out')]).toEqual([true, false])
})

test.each([
  ['a locked oracle', { files: { 'tests/oracle.yml': 'locked: true\n' } }, 'the oracle is locked'],
  ['the output of a crash', { flags: ['--program', 'cat; kill -SEGV $$'] }, 'the test ended in an error'],
])('will not accept %s', async (_, setup, reason) => {
  const folder = await failed({ a: ['1\n', '2\n'] }, setup)
  const { screens, rest } = await review(folder, ['aAs'])
  expect(screens[0]).toContain(`This cannot be accepted: ${reason}`)
  expect([rest, folder.read('tests/a.in.out')]).toEqual(['s\n\n1 skipped.\n', '1\n'])
})

test.each([
  ['tests/a.in.out.bad', 'the test has run again since this review began', '1\n'],
  ['tests/a.in.out', 'the oracle has changed since that run', 'unseen\n'],
])('refuses when %s changes while the question is open', async (file, reason, oracle) => {
  const folder = await failed({ a: ['1\n', '2\n'] })
  const { status, rest } = await review(folder, [() => folder.write({ [file]: 'unseen\n' }) && 'a'])
  expect(rest).toContain(`refused tests/a.in.out: ${reason}`)
  expect([status, folder.read('tests/a.in.out')]).toEqual([1, oracle])
})

test('says when there is nothing to review, or no terminal', async () => {
  const folder = project({ 'tests/a.in': '' })
  expect(await review(folder, [])).toMatchObject({
    status: 0,
    rest: expect.stringContaining('Nothing to review'),
  })
  expect(await folder.cli(['review'], { input: 'a' })).toMatchObject({
    status: 2,
    stderr:
      'oracle-regress: review needs a terminal. Without one, read the .diffs files and then run oracle-regress accept tests, with --filter to choose.\n',
  })
})
