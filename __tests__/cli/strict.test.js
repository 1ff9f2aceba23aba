import { expect, test } from 'vitest'
import { project } from '../support/in-process.js'

const withOrphan = (yaml = '') =>
  project({
    'tests/oracle.yml': `program: cat\n${yaml}`,
    'tests/a.in': '1.0\n',
    'tests/a.in.out': '1.0\n',
    'tests/b.in': '2.0\n',
    'tests/b.in.out': '2.0\n',
    'tests/gone.in.out': '',
  })
const toStdout = (format) => (format === 'tap' ? ['--tap'] : [`--${format}`, '-'])

test.each([
  ['', [], 0],
  ['', ['--strict'], 1],
  ['', ['--strict', '--allow', 'orphan'], 0],
  ['', ['--strict', '--allow', 'unused-glob'], 1],
  ['', ['--allow', 'orfan'], 2],
  ['strict: true', [], 1],
  ['strict: true', ['--no-strict'], 0],
  ['strict: true\nallow: orphan', [], 0],
])('with %j in oracle.yml and %j, a warning gives exit code %i', async (yaml, flags, status) => {
  expect((await withOrphan(yaml).cli(['run', ...flags])).status).toBe(status)
})

test.each(['json', 'markdown', 'junit', 'tap', 'html'])(
  'a warning is in a green %s report',
  async (format) => {
    const { status, stdout } = await withOrphan().cli(['run', ...toStdout(format)])
    expect([status, stdout]).toEqual([0, expect.stringContaining('gone.in.out has no test')])
  },
)

test.each([
  ['markdown', /^### ❌/],
  ['junit', /<(failure|error) /],
  ['tap', /^Bail out! 1 warning fails/m],
])('a %s report of a run that only strict fails shows the failure', async (format, failure) => {
  const { status, stdout } = await withOrphan('strict: true').cli(['run', ...toStdout(format)])
  expect([status, stdout]).toEqual([1, expect.stringMatching(failure)])
})

test('report enforces and accepts the warnings of a stored run', async () => {
  const folder = withOrphan()
  await folder.cli(['run', '--json', 'lax.json'])
  await folder.cli(['run', '--strict', '--json', 'strict.json'])
  const statusOf = async (...args) => (await folder.cli(['report', ...args])).status
  expect([
    await statusOf('lax.json'),
    await statusOf('lax.json', '--strict'),
    await statusOf('strict.json'),
    await statusOf('strict.json', '--allow', 'orphan'),
  ]).toEqual([0, 1, 1, 0])
})

test('allowing a warning in a stored run does not excuse its failed test', async () => {
  const folder = withOrphan('strict: true').write({ 'tests/a.in': '9\n' })
  await folder.cli(['run', '--json', 'run.json'])
  expect((await folder.cli(['report', 'run.json', '--allow', 'orphan'])).status).toBe(1)
})

test.each([
  ['1e-9', 0],
  ['1', 1],
])('shards with tolerances 1e-9 and %s give a strict report exit code %i', async (tolerance, status) => {
  const folder = withOrphan('allow: orphan')
  await folder.cli(['run', '--tolerance', '1e-9', '--shard', '1/2', '--json', '1.json'])
  await folder.cli(['run', '--tolerance', tolerance, '--shard', '2/2', '--json', '2.json'])
  const merged = await folder.cli(['report', '1.json', '2.json', '--strict'])
  expect([merged.status, merged.output.includes('shards-differ')]).toEqual([status, status === 1])
})

test('a report opens with causes, formats, warnings and keys that a later release adds', async () => {
  const folder = withOrphan().write({ 'tests/a.in': '1.0' })
  await folder.cli(['run', '--json', 'run.json'])
  const later = folder
    .read('run.json')
    .replace('"final-newline"', '"upside-down"')
    .replace('"orphan"', '"new-worry"')
    .replace(/"as": ?"\w+"/, '"as":"parquet"')
    .replace('{', '{"extra":[1],')
  expect(later).toMatch(/new-worry.*upside-down|upside-down.*new-worry/s)
  const { status, output } = await folder.write({ 'later.json': later }).cli(['report', 'later.json'])
  expect([status, output.includes('new-worry')]).toEqual([1, true])
})
