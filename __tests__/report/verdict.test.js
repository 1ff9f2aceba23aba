import { describe, expect, test } from 'vitest'
import { disputedOracle, isAcceptable, isRegenerable } from '../../src/report/acceptable.ts'
import { mergeNamedReports } from '../../src/report/merge.ts'
import { parseReport } from '../../src/report/read-report.ts'
import { isDrifting } from '../../src/report/verdict.ts'
import { withWarningSettings } from '../../src/report/warnings.ts'
import { reportOf } from './made-up-report.js'

const passed = (id) => ({ id, status: 'passed' })
const ORPHAN = { code: 'orphan', message: 'gone.in.out has no test' }
const shard = (index, settings = 'same') => ({ index, total: 2, suite: 'ids', settings })
const merged = (...reports) =>
  mergeNamedReports(reports.map((report, at) => ({ name: `${at}.json`, report })))
const mergedShards = (first, second) =>
  merged(
    reportOf([passed('a')], { shard: shard(1), ...first }),
    reportOf([passed('b')], { shard: shard(2), ...second }),
  )

describe('merged shards', () => {
  test.each([
    ['one has a warning', {}, { warnings: [ORPHAN] }, 'passed'],
    ['one has a warning, and only the other is strict', { warnings: [ORPHAN] }, { strict: true }, 'failed'],
    ['one has a fault that belongs to no test', {}, { problems: ['An oracle changed.'] }, 'failed'],
    ['one is interrupted', { strict: true }, { result: 'interrupted', warnings: [ORPHAN] }, 'interrupted'],
  ])('where %s', (_, first, second, result) => {
    expect(mergedShards(first, second).result).toBe(result)
  })

  test.each([{ flags: ['--tolerance', '1'] }, { platform: 'darwin' }, { shard: shard(2, 'other') }])(
    'get a warning where only one has %j',
    (second) => {
      expect(mergedShards({}, second).warnings).toMatchObject([{ code: 'shards-differ' }])
    },
  )

  test('get no warning where an earlier release left the settings out of one', () => {
    expect(mergedShards({}, { shard: { index: 2, total: 2, suite: 'ids' } }).warnings).toEqual([])
  })

  test('are refused where none has a test', () => {
    expect(() => mergedShards({ tests: [] }, { tests: [] })).toThrow('no tests ran')
  })

  test('may come from different folders, but whole runs may not', () => {
    expect(mergedShards({}, { dir: 'other' }).result).toBe('passed')
    const runs = [reportOf([passed('a')]), reportOf([passed('b')], { dir: 'other' })]
    expect(() => merged(...runs)).toThrow('different test folders')
  })
})

describe('a stored run', () => {
  const STRICT = { result: 'failed', strict: true }

  test.each([
    ['only a warning failed it', { ...STRICT, warnings: [ORPHAN] }, 'passed'],
    ['it has another fault', { ...STRICT, warnings: [ORPHAN], problems: ['An oracle changed.'] }, 'failed'],
    ['it failed with no warning', STRICT, 'failed'],
    ['it failed without strict', { result: 'failed', warnings: [ORPHAN] }, 'failed'],
    ['it was interrupted', { ...STRICT, result: 'interrupted', warnings: [ORPHAN] }, 'interrupted'],
  ])('with its warning allowed, where %s', (_, more, result) => {
    expect(withWarningSettings(reportOf([passed('a')], more), { allow: ['orphan'] }).result).toBe(result)
  })

  test('does not become strict when one of its warnings is allowed', () => {
    const report = reportOf([passed('a')], { warnings: [ORPHAN] })
    expect(withWarningSettings(report, { allow: ['unused-glob'] }).result).toBe('passed')
  })

  test('is still interrupted when it is read back with an unfinished test', () => {
    const report = reportOf([{ id: 'a', status: 'skipped' }], { result: 'interrupted' })
    expect(parseReport(JSON.stringify(report), 'run.json').result).toBe('interrupted')
  })
})

const output = (status, more) => ({ name: 'stdout', oracle: 'a.out', status, ...more })
const BAD = { bad: 'a.bad' }

test.each([
  ['a changed output', 'failed', [output('failed', BAD)], true, true],
  ['no oracle', 'missing', [output('missing', BAD)], true, true],
  ['a file that is no longer written', 'failed', [output('failed', { removed: true })], true, true],
  ['no kept output', 'failed', [output('failed')], false, true],
  ['an error', 'error', [output('failed', BAD)], false, false],
  ['a locked oracle', 'failed', [output('failed', { ...BAD, locked: true })], false, false],
  ['an obstacle', 'failed', [output('failed', { ...BAD, obstacle: 'it is an input' })], false, false],
  [
    'one of two oracles locked',
    'failed',
    [output('failed', BAD), output('failed', { locked: true })],
    true,
    false,
  ],
  [
    'a locked oracle that matches',
    'failed',
    [output('failed', BAD), output('passed', { locked: true })],
    true,
    true,
  ],
])('what a report offers for a test with %s', (_, status, outputs, accept, regenerate) => {
  const result = { status, outputs }
  expect([isAcceptable(result), isRegenerable(result)]).toEqual([accept, regenerate])
})

test.each([
  ['offer the same output', output('failed', { ...BAD, outputSha256: 'new' }), undefined],
  ['offer different outputs', output('failed', { ...BAD, outputSha256: 'other' }), 'tests/a.out'],
  ['replace and match it', output('passed'), 'tests/a.out'],
  ['replace it and match another', output('passed', { oracle: 'b.out' }), undefined],
  ['replace it and end in an error', output('error'), undefined],
])('whether an oracle is disputed where two runs %s', (_, second, disputed) => {
  const reports = [output('failed', { ...BAD, outputSha256: 'new' }), second].map((one) =>
    reportOf([{ id: 'a', status: one.status, outputs: [one] }]),
  )
  expect([disputedOracle(reports), disputedOracle(reports.toReversed())]).toEqual([disputed, disputed])
})

test.each([
  ['passed', 0.8, false],
  ['passed', 0.81, true],
  ['failed', 0.81, false],
])('a test that has %s using %d of its tolerance is drifting: %s', (status, toleranceUsed, drifting) => {
  const outputs = [output('passed', { comparison: { toleranceUsed } }), output(status)]
  expect(isDrifting({ status, outputs })).toBe(drifting)
})
