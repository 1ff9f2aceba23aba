// Uses every export and option of release 1.0.0, and prints what it sees. It runs beside the three projects.
import { readFileSync, writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import {
  type AssertOptions,
  assertMatchesOracle,
  type Comparator,
  type CompareOptions,
  type Comparison,
  compareFiles,
  type OutputResult,
  type Report,
  type Rules,
  type RunOptions,
  runSuite,
  type Status,
  type TestResult,
  UsageError,
} from 'oracle-regress'

const show = (label: string, value: unknown): void => console.log(`${label}: ${JSON.stringify(value)}`)

/** The name of the error that `work` rejects with. */
function ending(work: Promise<unknown>): Promise<string> {
  return work.then(
    () => 'resolved',
    (error: Error) => (error instanceof UsageError ? `instance of ${error.name}` : error.name),
  )
}

function compareTexts(expected: string, actual: string, options?: CompareOptions): Promise<Comparison> {
  writeFileSync('expected.txt', expected)
  writeFileSync('actual.txt', actual)
  return compareFiles('expected.txt', 'actual.txt', options)
}

const RULES: readonly (readonly [Rules, string, string, string])[] = [
  [{ as: 'bytes' }, 'a\n', 'a\n', 'a\r\n'],
  [{ as: 'text' }, 'a\n', 'a\r\n', 'b\n'],
  [{ as: 'numeric' }, '1.0', '1.00', '1.1'],
  [{ as: 'table' }, 'a,b\n1,2\n', 'a,b\n1.0,2\n', 'a,b\n1,3\n'],
  [{ as: 'json' }, '{"a":1,"b":2}', '{"b":2,"a":1}', '{"a":2,"b":2}'],
  [{ as: 'auto', tolerance: 0.01 }, '0.30', '0.31', '0.32'],
  [{ relTolerance: 0.01 }, '200.0', '202.0', '203.0'],
  [{ lastDigit: 1 }, '3.14', '3.15', '3.16'],
  [{ peakTolerance: 0.01 }, '100.0\n0.0\n', '100.0\n0.5\n', '100.0\n2.0\n'],
  [{ tolerance: 1, exactIntegers: true }, '1 1.0', '1 2.0', '2 1.0'],
  [{ fields: { a: { tolerance: 1 }, b: 'ignore' } }, 'a b\n1 2\n', 'a b\n2 9\n', 'a b\n3 2\n'],
  [{ masks: ['timestamp', 'duration', 'uuid', 'address', 'ansi'] }, 'took 1 ms', 'took 2 ms', 'lost 1 ms'],
  [{ masks: [{ regex: 'pid \\d+' }, { timestamp: '%Y_%j' }] }, 'pid 1 2015_028', 'pid 2 2016_100', 'pid 1'],
  [{ ignoreLines: ['^#'] }, '# a\n1\n', '1\n', '2\n'],
  [{ maskLines: ['^#'] }, '# a\n1\n', '# b\n1\n', '1\n'],
  [{ onlyLines: ['^E'] }, 'a\nE 1\n', 'E 1\nb\n', 'a\nE 2\n'],
  [{ unordered: true }, 'a\nb\n', 'b\na\n', 'a\na\n'],
  [{ filter: 'tr A-Z a-z' }, 'a\n', 'A\n', 'b\n'],
  [{ checker: 'grep -q -f {expected} {actual}' }, 'a\n', 'bab\n', 'b\n'],
]
for (const [rules, expected, close, far] of RULES) {
  const [passing, failing] = [
    await compareTexts(expected, close, rules),
    await compareTexts(expected, far, rules),
  ]
  show(JSON.stringify(rules), [passing.equal, failing.equal, failing.as])
}

const flipped = await compareTexts('t u\n1 -2.5\n2 -3.5\n3 -4.5\n', 't u\n1 2.5\n2 3.5\n3 4.5\n', {
  tolerance: 0.1,
})
show('cause', [flipped.cause?.kind, flipped.cause?.message, flipped.summary])
show('values', [flipped.values?.compared, flipped.values?.differing])
for (const at of [flipped.first, flipped.worst]) {
  show('difference', [at?.line, at?.column, at?.expected, at?.actual, at?.absoluteError, at?.relativeError])
}
show('suggestion', [flipped.suggestion?.tolerance, flipped.suggestion?.relTolerance])
show('diff', [flipped.diff, flipped.diffTruncated ?? false, typeof flipped.signature])
show(
  'plots',
  flipped.plots?.map((plot) => [plot.column, plot.rows, plot.lines, plot.expected, plot.actual, plot.bound]),
)
show('path', (await compareTexts('{"a":[1]}', '{"a":[2]}', { as: 'json' })).first?.path)
show('tolerance used', (await compareTexts('1.0', '1.5', { tolerance: 1 })).toleranceUsed)
const { binary } = await compareTexts('a\0b', 'a\0cd')
show('binary', [binary?.expectedSize, binary?.actualSize, binary?.offset])

const sameSize: Comparator = (expected, actual) => expected.length === actual.length
const explained: Comparator = async (expected, actual) => ({
  equal: (await sameSize(expected, actual)) === true,
  message: 'the sizes differ',
})
show('comparator', (await compareTexts('a', 'b', { comparator: sameSize })).equal)
show('message', (await compareTexts('a', 'bc', { comparator: explained })).summary)
show('signal', await ending(compareTexts('a', 'b', { signal: AbortSignal.abort() })))
show('absent file', await ending(compareFiles('absent.txt', 'actual.txt')))
// @ts-expect-error A tolerance is a number.
show('wrong option', await ending(compareTexts('a', 'b', { tolerance: 'small' })))

const ASSERTIONS: readonly (readonly [string | Uint8Array, AssertOptions])[] = [
  ['1.0\n', { ci: true }],
  ['1.0\n', { ci: false }],
  [Buffer.from('1.1\n'), { tolerance: 0.2, signal: new AbortController().signal }],
  ['2.0\n', { comparator: sameSize }],
  ['2.0\n', {}],
  ['2.0\n', { regen: true }],
]
for (const [actual, options] of ASSERTIONS) {
  show('assertion', await ending(assertMatchesOracle(actual, 'oracles/value.txt', options)))
}
await assertMatchesOracle('2.0\n', pathToFileURL('oracles/value.txt'))
show('oracle', readFileSync('oracles/value.txt', 'utf8'))

const FAILS: Readonly<Record<Status, boolean>> = {
  passed: false,
  failed: true,
  error: true,
  generated: false,
  missing: true,
  updated: false,
  'known-failure': false,
  skipped: false,
}
const ofOutput = (output: OutputResult): unknown[] => [
  output.name,
  output.oracle,
  output.status,
  output.bad,
  output.diffs,
]
const ofTest = (test: TestResult): unknown[] => [
  test.id,
  test.status,
  FAILS[test.status],
  test.error,
  test.exitCode,
  test.attempts,
  ...test.outputs.map(ofOutput),
]

async function run(label: string, options: RunOptions): Promise<Report> {
  const report = await runSuite(options)
  const { version, result, dir, counts, shard, orphans, tests } = report
  show(label, [version, result, dir, counts.total, shard?.index, shard?.total, orphans, ...tests.map(ofTest)])
  return report
}

const flat: RunOptions = { baseDir: 'flat', dir: 'tests', program: 'CHANGE=noise ./model', ci: true, jobs: 1 }
const rod: RunOptions = { ...flat, ids: ['rod.in'] }
const ended: string[] = []
await run('within tolerance', {
  ...flat,
  tolerance: 0.001,
  timeout: 60,
  onResult: ({ id }) => ended.push(id),
})
show('ended', ended.sort())
await run('filter of ids', { ...flat, filter: 'r*', relTolerance: 0.001 })
await run('filter as a rule', { ...flat, filter: ['e*'], compare: { filter: 'cut -c 1-4' } })
await run('other rules', {
  ...rod,
  as: 'numeric',
  lastDigit: 4,
  peakTolerance: 1e-9,
  exactIntegers: true,
  masks: ['uuid'],
  ignoreLines: ['note'],
  maskLines: ['arguments'],
  onlyLines: ['.'],
  unordered: true,
})
await run('fields', { ...rod, fields: { 1: { tolerance: 0.001 } } })
await run('checker', { ...rod, checker: 'grep -q ROD {actual}' })
await run('comparator', { ...rod, comparator: explained })
await run('retries', { ...rod, retries: 1 })
await run('largest output', { ...rod, maxOutput: 4 })
await run('shard', { ...flat, shard: '2/2', tolerance: 0.001 })
const failedBefore: Report = {
  version: 1,
  result: 'failed',
  dir: 'tests',
  flags: [],
  platform: 'linux',
  startedAt: '2026-01-01T00:00:00.000Z',
  durationMs: 5,
  counts: {
    total: 1,
    passed: 0,
    failed: 1,
    error: 0,
    generated: 0,
    missing: 0,
    updated: 0,
    'known-failure': 0,
    skipped: 0,
  },
  tests: [{ id: 'rod.in', status: 'failed', durationMs: 5, outputs: [] }],
  orphans: [],
}
await run('earlier failure first, then bail', { ...flat, previous: failedBefore, bail: true })
await run('regenerate', { ...rod, regen: true })
await run('force', { ...rod, regen: true, force: true })
await run('interrupted', { dir: 'tree', signal: AbortSignal.abort() })
show('no tests', await ending(runSuite()))
