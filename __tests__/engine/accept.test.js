import { mkdirSync, symlinkSync } from 'node:fs'
import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { artifactPath } from '../../src/oracle/artifact-layout.ts'
import { configured, project } from '../support/in-process.js'

const STDOUT = { stdout: 'out' }

describe('from local files', () => {
  test('failed and missing outputs become oracles, narrowed by --filter', async () => {
    const p = project({ 'tests/a.in': 'new\n', 'tests/a.in.out': 'old\n', 'tests/b.in': 'b\n' })
    await p.run(['-p', 'cat', '--ci'])
    expect(await p.cli(['accept', '-f', 'a.in'])).toMatchObject({
      status: 0,
      stdout: 'accepted tests/a.in.out\n\n1 oracle changed.\n',
    })
    expect(p.exists('tests/b.in.out')).toBe(false)
    await p.cli(['accept'])
    expect(p.list('tests')).toEqual(['a.in', 'a.in.out', 'a.in.out.bkp', 'b.in', 'b.in.out'])
    expect((await p.cli(['accept'])).stdout).toContain('Nothing to accept')
    expect((await p.run(['-p', 'cat', '--ci'])).status).toBe(0)
  })

  test('a glob gains and loses files', async () => {
    const p = configured(
      { command: 'echo x > {work}/new.dat', outputs: { '*.dat': 'ref' } },
      { 'ref/gone.dat': '' },
    )
    await p.run()
    expect((await p.cli(['accept'])).status).toBe(0)
    expect(p.list('ref')).toEqual(['new.dat'])
  })

  test('of combinations that share an oracle, only the first is accepted', async () => {
    const p = configured({ matrix: { n: [1, 2] }, command: 'echo {n}', outputs: STDOUT }, { out: 'old\n' })
    await p.run()
    expect(await p.cli(['accept'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('t:n=1 records this oracle'),
    })
    expect(p.read('out')).toBe('1\n')
  })

  test('an oracle behind a link that leaves the project is refused', async () => {
    const p = configured(
      { command: 'echo new', outputs: { stdout: 'ref/out' } },
      { '../outside/out': 'old\n' },
    )
    mkdirSync(p.path('.git'))
    symlinkSync('../outside', p.path('ref'))
    await p.run()
    expect(await p.cli(['accept'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('outside the project'),
    })
    expect(p.read('../outside/out')).toBe('old\n')
  })
})

/** Runs a copy of the project as CI would, and packs what the Action would upload. */
async function artifactOf(files, flags = [], tamper = () => {}) {
  const ci = project(files)
  const { report } = await ci.run(['--ci', ...flags])
  const paths = report.tests.flatMap(({ outputs }) =>
    outputs.map(({ status, bad, oracle }) => (status === 'updated' ? oracle : bad)),
  )
  const entries = Object.fromEntries(
    paths.filter(Boolean).map((path) => [artifactPath(report.dir, path), ci.read(path, null)]),
  )
  tamper(report, entries)
  return { ...entries, 'report.json': Buffer.from(JSON.stringify(report)) }
}

function filesOf(suite, more = { out: 'old\n' }) {
  return { 'oracle.yml': JSON.stringify({ suites: [{ name: 't', outputs: STDOUT, ...suite }] }), ...more }
}

const under = (folder, entries) =>
  Object.fromEntries(Object.entries(entries).map(([name, bytes]) => [`${folder}/${name}`, bytes]))

describe('from an artifact', () => {
  const binary = filesOf(
    { command: "printf '\\000\\377'", outputs: { stdout: 'a:b?.bin' } },
    { 'a:b?.bin': 'old' },
  )

  test.each([
    ['a zip', [], (entries) => ({ got: zipSync(entries) })],
    ['a folder', [], (entries) => under('got', entries)],
    [
      'a folder of artifacts that agree',
      [],
      (entries) => ({ ...under('got/one', entries), ...under('got/two', entries) }),
    ],
    ['a regeneration', ['--regen'], (entries) => ({ got: zipSync(entries) })],
  ])('%s gives the oracle byte for byte, once', async (_, flags, pack) => {
    const p = project({ ...binary, ...pack(await artifactOf(binary, flags)) })
    expect(await p.cli(['accept', '--from', 'got'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('1 oracle changed'),
    })
    expect([...p.read('a:b?.bin', null)]).toEqual([0, 255])
    expect(await p.cli(['accept', '--from', 'got'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('already accepted'),
    })
  })

  const aimedAt = (oracle) => (report) =>
    Object.assign(report.tests[0].outputs[0], { oracle, oracleSha256: undefined })
  test.each([
    ['a path outside the project', aimedAt('../outside'), 'not one of its oracles'],
    ['a path that is no oracle', aimedAt('.github/workflows/ci.yml'), 'not one of its oracles'],
    [
      'a deletion of a plain oracle',
      (report) => Object.assign(report.tests[0].outputs[0], { removed: true }),
      'not one of its oracles',
    ],
    ['an unknown test', (report) => Object.assign(report.tests[0], { id: 'other' }), 'has no such test'],
    [
      'a redacted output',
      (_, entries) => Object.assign(entries, { 'out.bad': Buffer.from('***') }),
      'not what the test wrote',
    ],
    ['an absent output', (_, entries) => delete entries['out.bad'], 'is not in the artifact'],
  ])('%s is refused', async (_, tamper, message) => {
    const files = filesOf({ command: 'echo new' })
    const p = project({ ...files, got: zipSync(await artifactOf(files, [], tamper)) })
    expect(await p.cli(['accept', '--from', 'got'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(message),
    })
    expect([p.list('..'), p.read('out')]).toEqual([
      ['project/got', 'project/oracle.yml', 'project/out'],
      'old\n',
    ])
  })

  test('artifacts that disagree change nothing', async () => {
    const legs = await Promise.all(
      ['a', 'b'].map(async (leg) =>
        under(`got/${leg}`, await artifactOf(filesOf({ command: `echo ${leg}` }))),
      ),
    )
    const p = project(Object.assign(filesOf({ command: 'true' }), ...legs))
    expect(await p.cli(['accept', '--from', 'got'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('disagree on out'),
    })
    expect(p.read('out')).toBe('old\n')
  })

  test.each([
    [{}, 'it does not exist'],
    [{ got: 'not a zip' }, 'it is not a whole zip file'],
    [{ 'got/other.txt': '' }, 'it holds no report.json'],
    [{ 'got/report.json': '{"version":1}' }, 'is not a JSON report'],
  ])('%j is no artifact', async (files, message) => {
    const result = await project({ ...filesOf({ command: 'true' }), ...files }).cli([
      'accept',
      '--from',
      'got',
    ])
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
  })
})

describe.each(['local files', 'an artifact'])('from %s, accept refuses', (source) => {
  test.each([
    ['the output of a test in error', { command: 'echo partial; exit 1' }, 'old\n', 'ended in an error'],
    ['a locked oracle', { command: 'echo new', locked: true }, 'old\n', 'is locked'],
    [
      'an oracle that changed since the run',
      { command: 'echo new' },
      'edited\n',
      'has changed since that run',
    ],
  ])('%s', async (_, suite, oracleNow, message) => {
    const p = project(filesOf(suite))
    if (source === 'local files') await p.run()
    else p.write({ got: zipSync(await artifactOf(filesOf(suite))) })
    const result = await p
      .write({ out: oracleNow })
      .cli(['accept', ...(p.exists('got') ? ['--from', 'got'] : [])])
    expect(result).toMatchObject({ status: 1, stdout: expect.stringContaining(message) })
    expect(p.read('out')).toBe(oracleNow)
  })
})
