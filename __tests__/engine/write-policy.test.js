import { expect, test } from 'vitest'
import { runSuite } from '../../src/index.ts'
import { configured } from '../support/config.js'
import { project } from '../support/project.js'

const resultOf = async ({ dir }, options) => (await runSuite({ dir, ci: false, ...options })).tests[0]

test.each([
  [{}, 'missing'],
  [{ regen: true }, 'missing'],
  [{ regen: true, force: true }, 'generated'],
])('beside an unused answer, a test with no oracle under %j is %s', async (options, status) => {
  const folder = project({ 'a.in': 'wrong\n', 'a.expected': 'right\n' })
  expect(await resultOf(folder, { program: 'cat', ...options })).toMatchObject({ status })
  expect(folder.exists('a.in.out')).toBe(status === 'generated')
})

test('an unused answer does not keep an oracle that exists from being regenerated', async () => {
  const folder = project({ 'a.in': 'new\n', 'a.in.out': 'old\n', 'a.expected': 'right\n' })
  expect(await resultOf(folder, { program: 'cat', regen: true })).toMatchObject({ status: 'updated' })
})

test.each([
  ['differs', '9.0', { regen: true }, 'failed'],
  ['is within the tolerance', '1.1', { regen: true, force: true }, 'passed'],
])('an oracle that its command reads is kept when the output %s', async (_, printed, options, status) => {
  const folder = configured(
    {
      command: `test -f ref.txt && echo ${printed}`,
      compare: { tolerance: 0.5 },
      outputs: { stdout: 'ref.txt' },
      copy: ['ref.txt'],
    },
    { 'ref.txt': '1.0\n' },
  )
  expect(await resultOf(folder, options)).toMatchObject({ status })
  expect(folder.read('ref.txt')).toBe('1.0\n')
})

test("regenerating replaces a README among a glob's oracles only while the program writes one", async () => {
  const suite = (command) =>
    configured(
      { cwd: '{work}', command: `mkdir out; echo 1 > out/a; ${command}`, outputs: { 'out/*': 'ref' } },
      { 'ref/a': '1\n', 'ref/README.md': 'old\n' },
    )
  const [writing, silent] = [suite('echo new > out/README.md'), suite('true')]
  expect(await resultOf(writing, { regen: true })).toMatchObject({ status: 'updated' })
  expect(await resultOf(silent, { regen: true })).toMatchObject({ status: 'failed' })
  expect([writing.read('ref/README.md'), silent.read('ref/README.md')]).toEqual(['new\n', 'old\n'])
})

test('regenerating never writes over an input that holds its expected lines', async () => {
  const input = 'print 4 // expect: 3\n'
  const folder = configured(
    { inputs: '*.lox', command: 'echo 4', outputs: { stdout: { pattern: '// expect: (.*)' } } },
    { 'a.lox': input },
  )
  expect(await resultOf(folder, { regen: true, force: true })).toMatchObject({ status: 'failed' })
  expect(folder.read('a.lox')).toBe(input)
})
