import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { project } from '../support/project.js'

const library = createRequire(import.meta.url)('../../dist/index.js')
const { acceptOutputs, compare, listTests, mergeReports, readReport, renderReport, runSuite } = library

function twoTests() {
  const p = project({
    'tests/a.in': '1.0\n',
    'tests/a.in.out': '1.1\n',
    'tests/b.in': '2\n',
    'tests/b.in.out': '3\n',
  })
  return { p, run: (options) => runSuite({ baseDir: p.dir, program: 'cat', ...options }) }
}

const statuses = ({ tests }) => tests.map(({ id, status }) => `${id} ${status}`)

test('tests and filter both choose tests, and listTests names them without a run', async () => {
  const { p, run } = twoTests()
  expect(await listTests({ baseDir: p.dir })).toEqual([
    { id: 'a.in', input: 'a.in' },
    { id: 'b.in', input: 'b.in' },
  ])
  expect(await listTests({ baseDir: p.dir, tests: 'b*' })).toHaveLength(1)
  expect(p.list()).toHaveLength(4)
  expect(statuses(await run({ tests: 'b*' }))).toEqual(['b.in failed'])
  expect(statuses(await run({ filter: ['a.in'] }))).toEqual(['a.in failed'])
})

test('a comparator learns the name, and can hand a file back to the rules', async () => {
  const { run } = twoTests()
  const comparator = (_expected, _actual, { name }) => name === 'b.in.out' || 'rules'
  expect(statuses(await run({ comparator }))).toEqual(['a.in failed', 'b.in passed'])
  const report = await run({ comparator, tolerance: 0.2 })
  expect(statuses(report)).toEqual(['a.in passed', 'b.in passed'])
  expect(report.warnings.map(({ code }) => code)).not.toContain('unused-flag')
})

test('a comparator keeps the default of its own third parameter', async () => {
  const comparator = (a, b, limit = 1) => !(Math.abs(a.length - b.length) > limit)
  expect((await compare('a', 'abc', { comparator })).equal).toBe(false)
})

test('acceptOutputs takes the outputs of the chosen tests only', async () => {
  const { p, run } = twoTests()
  await run()
  expect(await acceptOutputs({ baseDir: p.dir, tests: 'a.in' })).toMatchObject([
    { id: 'a.in', outcome: 'accepted' },
  ])
  expect(statuses(await run())).toEqual(['a.in passed', 'b.in failed'])
})

test('shards are merged, saved, read and rendered as the command does it', async () => {
  const { p, run } = twoTests()
  const shards = [await run({ shard: '1/2' }), await run({ shard: '2/2' })]
  expect(() => mergeReports(shards.slice(1))).toThrow('Shard 1/2 is missing')
  const merged = mergeReports(shards)
  expect(statuses(merged)).toEqual(['a.in failed', 'b.in failed'])
  p.write({ 'report.json': await renderReport(merged, 'json') })
  expect(readReport(p.path('report.json'))).toEqual(merged)
  for (const format of ['junit', 'html', 'markdown']) {
    const { stdout } = await p.cli(['report', 'report.json', `--${format}`, '-'])
    expect(await renderReport(merged, format)).toBe(stdout)
  }
  expect(await renderReport(merged, 'tap')).toContain('not ok 2')
})

test.each([
  ['runSuite', [null], 'Options must be an object'],
  ['runSuite', ['tests'], 'Options must be an object'],
  ['runSuite', [{ tests: [] }], '"tests" must be a glob'],
  ['runSuite', [{ tests: 'a', filter: 'sort' }], 'give only one'],
  ['runSuite', [{ previous: { tests: [null] } }], 'must be a report from runSuite'],
  ['auditSuite', [[]], 'Options must be an object'],
  ['listTests', [{ regen: true }], 'unknown key "regen"'],
  ['acceptOutputs', [{ test: 'a' }], 'Did you mean "tests"?'],
  ['compare', ['a', 'a', { fields: new Map() }], 'cannot take a Map'],
  ['compare', ['a', 'a', { name: 1 }], '"name" must be'],
  ['compareFiles', ['a', 'b', null], 'Options must be an object'],
  ['compareFiles', ['a', 'b', { signal: 1 }], 'must be an AbortSignal'],
  ['assertMatchesOracle', ['a'], 'The oracle must be a path'],
  ['explain', [Promise.resolve()], 'takes a comparison'],
  ['readReport', [0], 'takes a path'],
  ['mergeReports', [{}], 'takes a list'],
  ['mergeReports', [[{}]], 'reports[0] is not a JSON report'],
  ['renderReport', [Promise.resolve(), 'tap'], 'is a Promise'],
  ['renderReport', [{}, 'pdf'], 'one of json, junit'],
])('%s refuses %j', async (name, args, message) => {
  const call = (async () => library[name](...args))()
  await expect(call).rejects.toThrow(library.UsageError)
  await expect(call).rejects.toThrow(message)
})

test('onResult cannot change a verdict, and its later error rejects the run', async () => {
  const { run } = twoTests()
  const report = await run({ onResult: (result) => Object.assign(result, { status: 'passed' }) })
  expect(statuses(report)).toEqual(['a.in failed', 'b.in failed'])
  await expect(run({ onResult: () => Promise.reject(new Error('not saved')) })).rejects.toThrow('not saved')
})

test('a signal ends a run whose comparator never answers', async () => {
  const controller = new AbortController()
  const comparator = () => new Promise(() => controller.abort())
  expect((await twoTests().run({ comparator, signal: controller.signal })).result).toBe('interrupted')
})
