import { describe, expect, test } from 'vitest'
import { configured } from '../support/in-process.js'

const STDOUT = { stdout: 'out' }

describe('combinations that share an oracle', () => {
  const suite = (command) => ({ matrix: { n: [4, 16, 2] }, command, outputs: STDOUT })

  test('the first records it, however slow, and the others must match', async () => {
    const p = configured(suite('[ {n} != 4 ] || sleep 0.3; [ {n} = 2 ] && echo off || echo right'))
    expect((await p.run(['-j', '3'])).statuses).toEqual({
      't:n=4': 'generated',
      't:n=16': 'passed',
      't:n=2': 'failed',
    })
    expect(p.list()).toEqual(['oracle.yml', 'out', 'out.n=2.bad', 'out.n=2.diffs'])
  })

  test('--regen cannot make them agree, nor can a follower alone rewrite it', async () => {
    const p = configured(suite('echo {n}'), { out: 'old\n' })
    expect((await p.run(['--regen', '-f', 't:n=2'])).statuses).toEqual({ 't:n=2': 'failed' })
    expect((await p.run(['--regen', '-j', '1'])).statuses).toEqual({
      't:n=4': 'updated',
      't:n=16': 'failed',
      't:n=2': 'failed',
    })
    expect(p.read('out')).toBe('4\n')
  })

  test('no follower records it when the first is in error', async () => {
    const p = configured(suite('echo x; [ {n} != 4 ]'))
    expect((await p.run()).statuses).toEqual({ 't:n=4': 'error', 't:n=16': 'missing', 't:n=2': 'missing' })
  })
})

test('a locked oracle is never written, and may serve several tests', async () => {
  const locked = (name, oracle) => ({
    name,
    locked: true,
    command: `echo ${name}`,
    outputs: { stdout: oracle },
  })
  const p = configured([locked('a', 'exact'), locked('b', 'exact'), locked('c', 'absent')], { exact: 'a\n' })
  expect((await p.run(['--regen', '--force'])).statuses).toEqual({ a: 'passed', b: 'failed', c: 'missing' })
  expect([p.read('exact'), p.exists('absent')]).toEqual(['a\n', false])
})

test('known failures do not fail the run, are not regenerated, and are reported when they pass', async () => {
  const p = configured(
    [
      { name: 'bug-a', command: 'echo wrong', outputs: STDOUT },
      { name: 'bug-b', command: 'exit 1' },
      { name: 'bug-c', command: 'true' },
    ],
    { out: 'right\n' },
    { 'known-failures': 'bug-*' },
  )
  const result = await p.run(['--regen'])
  expect(result).toMatchObject({
    status: 0,
    statuses: { 'bug-a': 'known-failure', 'bug-b': 'known-failure', 'bug-c': 'passed' },
  })
  expect(result.stdout).toContain('bug-c: it is listed in known-failures, but passes')
  expect(p.read('out')).toBe('right\n')
})

test('a pass on retry is flaky and leaves no failure files; a steady failure uses every try', async () => {
  const p = configured(
    [
      { name: 'flaky', command: '[ -e seen ] && echo ok; touch seen', outputs: STDOUT },
      { name: 'broken', command: 'echo x >> tries; false' },
    ],
    { out: 'ok\n' },
  )
  const { report, stdout } = await p.run(['--retries', '2'])
  expect(report.tests).toMatchObject([
    { status: 'error', attempts: 3 },
    { status: 'passed', attempts: 2, flaky: true },
  ])
  expect(stdout).toContain('flaky: flaky passed only on attempt 2')
  expect([p.read('tries'), p.exists('out.bad')]).toEqual(['x\nx\nx\n', false])
})

test('--bail skips what has not started', async () => {
  const p = configured([
    { name: 'a', command: 'false' },
    { name: 'b', command: 'true' },
  ])
  expect(await p.run(['--bail', '-j', '1'])).toMatchObject({
    status: 1,
    statuses: { a: 'error', b: 'skipped' },
  })
})

test('a run that regresses records none of its other outputs', async () => {
  const p = configured(
    { command: 'echo new; echo x > {work}/f', outputs: { stdout: 'out', f: 'f.ref' } },
    { out: 'old\n' },
  )
  expect((await p.run()).statuses).toEqual({ t: 'failed' })
  expect(p.exists('f.ref')).toBe(false)
})

test('rules that would keep nothing of a new oracle stop it being recorded, even in a known failure', async () => {
  const p = configured({
    command: 'echo x',
    compare: { 'only-lines': ['^energy'] },
    'known-failures': 't',
    outputs: STDOUT,
  })
  expect(await p.run()).toMatchObject({ status: 2, report: { tests: [{ status: 'error', error: 'rules' }] } })
  expect(p.exists('out')).toBe(false)
})

test.each([
  ['power 2', 'updated', 'power 2\n'],
  ['other 2', 'error', 'energy 1\n'],
])(
  'when the rules no longer fit the oracle, --regen with the output %j gives %s',
  async (output, status, oracle) => {
    const p = configured(
      { command: `echo ${output}`, compare: { 'only-lines': ['^power'] }, outputs: STDOUT },
      { out: 'energy 1\n' },
    )
    expect((await p.run()).statuses).toEqual({ t: 'error' })
    expect([(await p.run(['--regen'])).statuses, p.read('out')]).toEqual([{ t: status }, oracle])
  },
)

test.each([
  ['a stream', { command: 'echo new | tee out', outputs: STDOUT }, { out: 'old\n' }],
  ['one that did not exist', { command: 'echo new | tee out', outputs: STDOUT }, {}],
  [
    'a file of a glob',
    { command: 'echo new | tee ref/a > {work}/a', outputs: { '*': 'ref' } },
    { 'ref/a': 'old\n' },
  ],
])('a command that writes its own oracle cannot pass: %s', async (_, suite, files) => {
  const { status, report } = await configured(suite, files).run(['--retries', '1'])
  expect([status, report.tests[0].cause]).toEqual([2, expect.stringContaining('changed while the tests ran')])
})

describe('order', () => {
  test('tests run side by side', async () => {
    const meets = (name, other) => ({
      name,
      command: `touch ${name}; until [ -e ${other} ]; do sleep 0.02; done`,
      timeout: 30,
    })
    expect((await configured([meets('a', 'b'), meets('b', 'a')]).run(['-j', '2'])).status).toBe(0)
  })

  test('serial tests run in name order with nothing beside them', async () => {
    const logs = (name, serial) => ({
      name,
      serial,
      command: `echo ${serial ? name : 'p'} >> log; sleep 0.1; echo ${serial ? name : 'p'} >> log`,
    })
    const p = configured([logs('c', true), logs('b', false), logs('a', true), logs('d', false)])
    await p.run(['-j', '4'])
    expect(p.read('log').replaceAll('\n', '')).toBe('ppppaacc')
  })

  test.each(['--json', '--timings'])('the slowest start first, by the report that %s names', async (flag) => {
    const p = configured(['a', 'b', 'c'].map((name) => ({ name, command: `printf ${name} >> log` })))
    const { report } = await p.run()
    for (const [index, durationMs] of [5, 900, 70].entries()) report.tests[index].durationMs = durationMs
    await p.write({ 'old.json': JSON.stringify(report), log: '' }).cli(['-j', '1', flag, 'old.json'])
    expect(p.read('log')).toBe('bca')
  })
})
