import { expect, test } from 'vitest'
import { project } from '../support/in-process.js'

test('scripts run by interpreter, or by themselves, in the test folder', async () => {
  const p = project({
    'tests/Scripts/a.sh': 'echo "$0" "$@"; cat',
    'tests/Inputs/a.in': 'in\n',
    'tests/Args/a.args': "x 'y z'\n",
    'tests/Scripts/b.mjs': 'console.log(process.cwd())',
    'tests/Scripts/c': '#!/bin/sh\necho itself\n',
    'tests/Scripts/README.md': 'Not a test.',
  })
  expect((await p.run()).statuses).toEqual({ 'a.sh': 'generated', 'b.mjs': 'generated', c: 'generated' })
  expect(['a', 'b', 'c'].map((name) => p.read(`tests/Outputs/${name}.out`))).toEqual([
    './Scripts/a.sh x y z\nin\n',
    '<root>\n',
    'itself\n',
  ])
})

test('numbered inputs and args make several runs, and plain ones serve those that lack their own', async () => {
  const p = project({
    'tests/Scripts/a.sh': 'echo "$@" "$(cat)"',
    'tests/Scripts/a.b.sh': 'cat',
    'tests/Inputs/a.b.in': 'other script',
    'tests/Inputs/a.in': 'shared',
    'tests/Inputs/a.2.in': 'own',
    'tests/Args/a.1.args': 'one',
    'tests/Args/a.2.args': 'two',
  })
  expect(Object.keys((await p.run()).statuses)).toEqual(['a.b.sh', 'a.sh:1', 'a.sh:2'])
  expect(['a.1', 'a.2', 'a.b'].map((run) => p.read(`tests/Outputs/${run}.out`))).toEqual([
    'one shared\n',
    'two own\n',
    'other script',
  ])
})

test('a failure leaves its files in Outputs, and a pass removes them', async () => {
  const p = project({ 'tests/Scripts/a.sh': 'echo new', 'tests/Outputs/a.out': 'old\n' })
  expect((await p.run()).status).toBe(1)
  expect(p.list('tests/Outputs')).toEqual(['a.out', 'a.out.bad', 'a.out.diffs'])
  expect((await p.write({ 'tests/Scripts/a.sh': 'echo old' }).run()).status).toBe(0)
  expect(p.list('tests/Outputs')).toEqual(['a.out'])
})

test('stderr is an error even under --regen, is saved, and goes when it stops', async () => {
  const p = project({ 'tests/Scripts/a.sh': 'echo new; echo careful >&2', 'tests/Outputs/a.out': 'old\n' })
  const { report, status } = await p.run(['--regen'])
  expect(status).toBe(1)
  expect(report.tests[0]).toMatchObject({
    status: 'error',
    cause: 'wrote to stderr: careful',
    errFile: 'Errors/a.err',
  })
  expect([p.read('tests/Errors/a.err'), p.read('tests/Outputs/a.out')]).toEqual(['careful\n', 'old\n'])
  await p.write({ 'tests/Scripts/a.sh': 'echo old' }).run()
  expect(p.exists('tests/Errors/a.err')).toBe(false)
})

test('a nonzero status, and a script that cannot be run, are errors', async () => {
  const { report } = await project({
    'tests/Scripts/a.sh': 'exit 4',
    'tests/Scripts/b': 'echo no execute bit',
  }).run()
  expect(report.tests).toMatchObject([
    { status: 'error', cause: 'exit status 4, expected 0' },
    { status: 'error', cause: expect.stringContaining('is it executable?') },
  ])
})

test('--program overrides the interpreter', async () => {
  const p = project({ 'tests/Scripts/a.py': 'source text\n' })
  await p.run(['-p', 'cat'])
  expect(p.read('tests/Outputs/a.out')).toBe('source text\n')
})

test('two scripts that would share an oracle are refused before either runs', async () => {
  const p = project({ 'tests/Scripts/a.sh': 'touch ran', 'tests/Scripts/a.js': '' })
  const result = await p.run()
  expect(result).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"a.js" and "a.sh" would both write the oracle tests/Outputs/a.out'),
  })
  expect(p.exists('tests/ran')).toBe(false)
})
