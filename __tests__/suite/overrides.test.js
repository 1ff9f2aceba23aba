import { expect, test } from 'vitest'
import { runSuite } from '../../src/index.js'
import { configured } from '../support/config.js'
import { project } from '../support/project.js'

const run = (p, options) => runSuite({ dir: p.dir, ci: true, ...options })
const byId = ({ tests }) => Object.fromEntries(tests.map(({ id, status }) => [id, status]))
const statuses = ({ tests }) => tests.map(({ status }) => status)
const SUITE = { inputs: '*.sh', command: 'sh {input}', outputs: { stdout: '{stem}.out' } }
const FILES = { 'a.sh': 'echo 1.01', 'a.out': '1.00\n', 'b.sh': 'echo 1.01', 'b.out': '1.00\n' }

test('an override applies to the tests that it names, and later ones win', async () => {
  const overrides = [{ match: 'b.sh', compare: { tolerance: 1e-6 } }]
  const report = await run(
    configured({ ...SUITE, overrides }, FILES, { overrides: [{ match: '*', compare: { tolerance: 0.1 } }] }),
  )
  expect([byId(report), report.warnings]).toEqual([{ 't/a.sh': 'passed', 't/b.sh': 'failed' }, []])
})

test("its rules win over an output's own", async () => {
  const outputs = { stdout: { oracle: '{stem}.out', compare: { tolerance: 0.1 } } }
  const p = configured(
    { ...SUITE, outputs, overrides: [{ match: 'b.sh', compare: { tolerance: 1e-6 } }] },
    FILES,
  )
  expect(statuses(await run(p))).toEqual(['passed', 'failed'])
})

test('in the flat layout too, a whole id names that test alone, and a value keeps its spelling', async () => {
  const p = project({
    'oracle.yml': 'program: printenv V\noverrides: [{ match: a.in, env: { V: 3.10 } }]\n',
    'a.in': '',
    'a.in.out': '3.10\n',
    'sub/a.in': '',
    'sub/a.in.out': '3.10\n',
  })
  expect(byId(await run(p))).toEqual({ 'a.in': 'passed', 'sub/a.in': 'failed' })
})

test('it may give a test another command, another oracle and a lock', async () => {
  const overrides = [
    { match: 'b.sh', command: '{program} 2', locked: true, outputs: { stdout: 'exact/{stem}.txt' } },
  ]
  const p = configured({ ...SUITE, overrides }, { ...FILES, 'exact/b.txt': '3\n', 'exact/gone.txt': '' })
  const report = await run(p, { program: 'echo', regen: true })
  expect([statuses(report), report.orphans]).toEqual([
    ['updated', 'failed'],
    ['b.out', 'exact/gone.txt'],
  ])
  expect([p.read('exact/b.txt'), p.read('exact/b.txt.bad')]).toEqual(['3\n', '2\n'])
})

test('a matrix key that only picks an override has an effect', async () => {
  const suite = {
    matrix: { mode: ['a', 'b'] },
    command: 'exit 0',
    exit: 0,
    overrides: [{ match: '*:mode=b', command: 'exit 3', exit: 3 }],
  }
  expect(await run(configured(suite))).toMatchObject({ result: 'passed', warnings: [] })
})

test.each([
  [
    { match: 't/c.sh', timeout: 1 },
    'unused-override',
    /oracle.yml:\d+: "t\/c.sh" in "overrides" names no test/,
  ],
  [{ match: 'a.sh', stdin: '{stem}.in' }, 'unused-stdin', /exists for no test/],
])('%j gets a warning', async (override, code, message) => {
  const { warnings } = await run(configured({ ...SUITE, overrides: [override] }, FILES))
  expect(warnings).toEqual([{ code, message: expect.stringMatching(message) }])
})

test.each([
  [{ timeout: 1 }, '"match" is missing'],
  [{ match: 'a.sh', matrix: { n: [1] } }, '"matrix" must be left out of an override'],
  [{ match: 'a.sh', outputs: { stdout: '{work}/out' } }, 'is in the scratch folder'],
  [{ match: 'a.sh', outputs: { stdout: 'b.out' } }, 'would both write the oracle'],
])('%j is refused', async (override, message) => {
  await expect(run(configured({ ...SUITE, overrides: [override] }, FILES))).rejects.toThrow(message)
})

const LOOSER = { oracle: '{stem}.out', compare: { tolerance: 0.1 } }

test.each([
  ['a copy that misses one', { outputs: { stdout: LOOSER } }, 1],
  ['the same, allowed', { outputs: { stdout: LOOSER }, allow: ['unused-override'] }, 0],
  ['a whole copy', { outputs: { stdout: LOOSER, stderr: '{stem}.err' } }, 0],
  ['fewer, with no rules', { outputs: { stdout: '{stem}.out' } }, 0],
  ['another oracle', { outputs: { stdout: { ...LOOSER, oracle: 'other.txt' } } }, 0],
])("an override warns only of an outdated copy of the suite's outputs: %s", async (_, override, count) => {
  const outputs = { stdout: '{stem}.out', stderr: '{stem}.err' }
  const p = configured({ ...SUITE, outputs, overrides: [{ match: 'a.sh', ...override }] }, FILES)
  const found = (await run(p)).warnings.filter(({ code }) => code === 'unused-override')
  expect(found.map(({ message }) => message)).toEqual(
    Array(count).fill(expect.stringMatching(/oracle.yml:\d+: .* without "stderr"/)),
  )
})
