import { expect, test } from 'vitest'
import { runSuite } from '../../src/index.js'
import { configured } from '../support/config.js'

const run = (p, options) => runSuite({ dir: p.dir, ci: false, ...options })
const byId = ({ tests }) => Object.fromEntries(tests.map(({ id, status }) => [id, status]))
const SUITE = { inputs: 'cases/*/', command: 'cat {input}/in', outputs: { stdout: '{input}/out' } }
const FILES = { 'cases/a/in': '1\n', 'cases/a/out': '1\n', 'cases/b[1]/in': '2\n', 'cases/README': '' }

test.each([
  ['from the test folder', {}],
  ['in the folder', { cwd: '{input}', command: 'cat {input}/in' }],
  ['on a copy of the folder', { cwd: '{work}', copy: '{input}', command: 'cat {input}/in; rm {input}/in' }],
  ['on a copy of its files', { cwd: '{work}', copy: '{input}/*', command: 'cat in' }],
])('each folder is a test, run %s', async (_, keys) => {
  const p = configured({ ...SUITE, ...keys }, FILES)
  const report = await run(p)
  expect([byId(report), report.warnings]).toEqual([
    { 't/cases/a': 'passed', 't/cases/b[1]': 'generated' },
    [],
  ])
  expect([p.read('cases/b[1]/out'), p.read('cases/b[1]/in')]).toEqual(['2\n', '2\n'])
})

test.each([
  { exclude: 'cases/b*/' },
  { exclude: 'cases/b*' },
  { inputs: ['cases/*/', '!cases/b*/'] },
  { inputs: './cases/a/' },
])('%j leaves a folder out', async (keys) => {
  expect(byId(await run(configured({ ...SUITE, ...keys }, FILES)))).toEqual({ 't/cases/a': 'passed' })
})

test('the folders of oracles and of failure files are no tests', async () => {
  const p = configured(
    { ...SUITE, inputs: '*/', outputs: { stdout: 'ref/{name}.out' } },
    { 'a/in': '1\n', 'b/other': '' },
  )
  await run(p)
  const report = await run(p)
  expect([p.exists('Errors'), byId(report), report.warnings]).toEqual([
    true,
    { 't/a': 'passed', 't/b': 'error' },
    [],
  ])
  p.write({ 'ref/in': '' })
  expect((await run(p)).warnings).toMatchObject([{ code: 'test-left-out' }])
})

test('a hidden folder with an oracle gets a warning', async () => {
  const p = configured(SUITE, { ...FILES, 'cases/.c/in': '', 'cases/.c/out': '', 'cases/.cache/x': '' })
  expect((await run(p)).warnings).toMatchObject([{ message: expect.stringContaining('cases/.c is not run') }])
})

test('the oracle of a folder that is gone is an orphan', async () => {
  const p = configured({ ...SUITE, outputs: { stdout: 'ref/{name}.out' } }, { ...FILES, 'ref/gone.out': '' })
  expect((await run(p)).orphans).toEqual(['ref/gone.out'])
})

test('prune keeps the oracle of a folder that has only been moved', async () => {
  const files = { ...FILES, 'ref/gone.out': '', 'ref/moved.out': '', 'old/moved/in': '' }
  const p = configured({ ...SUITE, outputs: { stdout: 'ref/{name}.out' } }, files)
  expect((await p.cli(['prune', '--yes'])).output).toContain('old/moved may be its input')
  expect(p.list('ref')).toEqual(['moved.out'])
})

test('no oracle is recorded beside the expected output in the folder', async () => {
  const p = configured(SUITE, { ...FILES, 'cases/b[1]/expected.txt': '3\n' })
  expect(byId(await run(p))['t/cases/b[1]']).toBe('missing')
})

test('neither a regeneration nor a report takes a file of the folder', async () => {
  const p = configured({ ...SUITE, command: 'cp {input}/in {work}/out', outputs: { '*': '{input}' } }, FILES)
  expect((await run(p, { regen: true })).tests[0].cause).toContain('cases/a/in is also in the input folder')
  const other = configured(SUITE, FILES)
  expect((await other.cli(['--json', 'cases/a/in'])).status).toBe(2)
  expect([p.read('cases/a/in'), other.read('cases/a/in')]).toEqual(['1\n', '1\n'])
})

test('a folder is refused as stdin where it is the input, and gets a warning elsewhere', async () => {
  await expect(run(configured({ ...SUITE, stdin: '{input}' }, FILES))).rejects.toThrow('stdin must be a file')
  const { warnings } = await run(configured({ ...SUITE, stdin: 'cases' }, FILES))
  expect(warnings).toMatchObject([{ code: 'unused-stdin', message: expect.stringContaining('is a folder') }])
})

test('a glob does not make an oracle of an input that the program rewrites', async () => {
  const p = configured(
    { ...SUITE, cwd: '{work}', copy: '{input}/*', command: 'echo 2 >> in', outputs: { '*': '{input}' } },
    { 'cases/a/in': '1\n' },
  )
  expect((await run(p, { regen: true })).tests[0].cause).toContain('cases/a/in is also in the input folder')
  await p.cli(['accept'])
  expect(p.read('cases/a/in')).toBe('1\n')
})

test('a glob that finds only folders is told of the slash', async () => {
  const p = configured({ ...SUITE, inputs: 'cases/*' }, { 'cases/a/in': '' })
  await expect(run(p)).rejects.toThrow('write "cases/*/"')
})

test('a folder with an oracle that the glob does not reach gets a warning, unless it is left out on purpose', async () => {
  const files = { ...FILES, 'cases/a/deep/out': '', 'more/z/in': '', 'more/z/out': '', 'data/mesh': '' }
  const { warnings } = await run(configured(SUITE, files))
  expect(warnings.map(({ message }) => message).sort()).toEqual([
    expect.stringContaining('cases/a/deep is not run'),
    expect.stringContaining('more/z is not run'),
  ])
  const narrowed = { ...SUITE, inputs: ['cases/*/', '!more/'], exclude: 'cases/a/deep' }
  expect((await run(configured(narrowed, files))).warnings).toEqual([])
})
