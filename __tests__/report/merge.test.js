import { expect, test } from 'vitest'
import { project } from '../support/in-process.js'

async function sharded(oracleOfB = 'b') {
  const p = project({
    'tests/a.in': 'a',
    'tests/a.in.out': 'a',
    'tests/b.in': 'b',
    'tests/b.in.out': oracleOfB,
  })
  const runs = await Promise.all(
    [1, 2, 3].map((index) => p.cli(['-p', 'cat', '--shard', `${index}/3`, '--json', `${index}.json`])),
  )
  return { p, statuses: runs.map(({ status }) => status), merge: (...files) => p.cli(['report', ...files]) }
}

const ALL = ['1.json', '2.json', '3.json']
const edit = (p, file, change) => p.write({ [file]: JSON.stringify(change(JSON.parse(p.read(file)))) })

test('shards merge into one verdict, and an empty one is no error', async () => {
  const { p, statuses, merge } = await sharded('other')
  expect(statuses).toEqual([0, 1, 0])
  expect(await merge('3.json', '2.json', '1.json', '--json', 'all.json')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('FAILED b.in'),
  })
  const merged = JSON.parse(p.read('all.json'))
  expect(merged).toMatchObject({
    result: 'failed',
    counts: { total: 2 },
    tests: [{ id: 'a.in' }, { id: 'b.in' }],
  })
  expect(merged).not.toHaveProperty('shard')
})

test('a missing, repeated, foreign or broken shard is an error', async () => {
  const { p, merge } = await sharded()
  expect((await merge(...ALL)).status).toBe(0)
  await p.cli(['-p', 'cat', '--shard', '3/3', '-f', 'a.in', '--json', 'filtered.json'])
  await p.cli(['-p', 'cat', '--json', 'whole.json'])
  p.write({ 'cut.json': p.read('3.json').slice(0, 50), 'later.json': '{"version":2}' })
  for (const [files, message] of [
    [['1.json', '2.json'], 'Shard 3/3 is missing'],
    [[...ALL, '2.json'], 'Shard 2/3 is repeated'],
    [['1.json', '2.json', 'filtered.json'], 'different sets of tests'],
    [['1.json', 'whole.json'], 'split differently'],
    [['whole.json', 'whole.json'], 'The test "a.in" is repeated'],
    [['1.json', '2.json', 'cut.json'], 'cut.json is not a JSON report'],
    [['later.json'], 'a later format needs a later oracle-regress'],
    [['gone.json'], 'Cannot read gone.json'],
  ]) {
    expect(await merge(...files)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
  }
})

test('the verdict follows from the tests, not from what a report claims', async () => {
  const { p, merge } = await sharded('other')
  edit(p, '2.json', (report) => ({ ...report, result: 'passed' }))
  expect((await merge(...ALL)).status).toBe(1)
  edit(p, '2.json', (report) => ({ ...report, tests: [] }))
  expect((await merge(...ALL)).status).toBe(2)
})

test('an interrupted shard keeps the whole from passing', async () => {
  const { p, merge } = await sharded()
  edit(p, '1.json', (report) => ({ ...report, result: 'interrupted' }))
  expect((await merge(...ALL)).status).toBe(130)
})

test('a report that says "passed" of a run which skipped a test does not pass', async () => {
  const p = project({ 'tests/a.in': 'a', 'tests/a.in.out': 'a', 'tests/b.in': 'b', 'tests/b.in.out': 'b' })
  await p.cli(['-p', 'cat', '--json', 'r.json'])
  expect((await p.cli(['report', 'r.json'])).status).toBe(0)
  edit(p, 'r.json', (report) => ({
    ...report,
    tests: [report.tests[0], { ...report.tests[1], status: 'skipped', outputs: [] }],
  }))
  expect((await p.cli(['report', 'r.json'])).status).toBe(1)
})
