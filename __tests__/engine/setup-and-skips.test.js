import { describe, expect, test } from 'vitest'
import { accept } from '../../src/engine/accept.ts'
import { auditSuite, runSuite } from '../../src/index.js'
import { renderJunit } from '../../src/report/junit.ts'
import { renderMarkdown } from '../../src/report/markdown/render-markdown.ts'
import { mergeNamedReports } from '../../src/report/merge.ts'
import { parseReport } from '../../src/report/read-report.ts'
import { renderTap } from '../../src/report/tap.ts'
import { viewOfReport } from '../../src/report/view/report-view.ts'
import { withWarningSettings } from '../../src/report/warnings.ts'
import { configured } from '../support/config.js'
import { until } from '../support/project.js'

const run = (p, options) => runSuite({ dir: p.dir, ci: false, ...options })
const statuses = ({ tests }) => tests.map(({ status }) => status)
const reread = (report) => parseReport(JSON.stringify(report), 'report.json')
const SUITE = { name: 't', inputs: '*.sh', command: 'sh {input}', outputs: { stdout: '{stem}.out' } }
const FILES = { 'a.sh': 'echo 1', 'a.out': '1\n', 'b.sh': 'echo 1', 'b.out': '1\n' }
const OTHER = { name: 'u', command: 'true' }

describe('setup', () => {
  test("it runs once, before the tests, in the test folder and with the suite's variables", async () => {
    const suite = {
      ...SUITE,
      setup: 'echo $V$IN >> log; mkdir build',
      env: { V: 1, IN: '{input}' },
      cwd: 'build',
      command: 'cat ../log',
      overrides: [{ match: 'b.sh', env: { V: 2 } }],
    }
    const p = configured(suite, FILES)
    expect([statuses(await run(p)), p.read('log')]).toEqual([['passed', 'passed'], '1\n'])
  })

  test('it runs for each value of a placeholder, and only for the chosen tests', async () => {
    const p = configured(
      [
        { ...SUITE, matrix: { n: [1, 2] }, setup: 'echo {n} >> log' },
        { ...OTHER, setup: 'echo u >> log' },
      ],
      FILES,
    )
    await run(p, { filter: ['t'] })
    expect(p.read('log')).toBe('1\n2\n')
  })

  test.each([
    ['echo no compiler >&2; exit 2', '"setup" failed: exit status 2: no compiler'],
    ['./absent', '"setup" failed: program not found: ./absent'],
    ['sleep 30', '"setup" failed: timed out after 0.5 s'],
  ])('after "%s" its tests are errors, known failures too, and nothing is written', async (setup, cause) => {
    const p = configured([{ ...SUITE, setup, timeout: 0.5, 'known-failures': 'b.sh' }, OTHER], {
      'a.sh': '',
      'b.sh': '',
    })
    const report = await run(p, { regen: true })
    expect([statuses(report), p.exists('a.out')]).toEqual([['error', 'error', 'passed'], false])
    expect(report.tests[0].cause).toContain(cause)
  })

  test('one that leaves a process behind is told so', async () => {
    const { tests } = await run(configured({ ...SUITE, setup: 'sleep 30 &' }, FILES))
    expect(tests[0].cause).toContain('"setup" failed: a background process still held its output')
  })

  test('one that writes an oracle fails the run', async () => {
    const p = configured({ ...SUITE, setup: 'echo 22 > a.out' }, { ...FILES, 'a.sh': 'echo 22' })
    expect((await run(p)).tests[0].cause).toContain('a.out changed while the tests ran')
  })

  test('a failure that the shell hides gets a warning', async () => {
    const { warnings } = await run(configured({ ...SUITE, setup: "sh -c 'exit 3' | cat" }, FILES))
    expect(warnings).toMatchObject([{ code: 'status-ignored', message: expect.stringContaining('"setup"') }])
  })

  test.each(['setup', 'requires'])('an interruption during %s is no verdict', async (key) => {
    const p = configured([{ ...SUITE, [key]: 'touch started; sleep 30' }, OTHER], FILES)
    const controller = new AbortController()
    const running = run(p, { signal: controller.signal })
    await until(() => p.exists('started'))
    controller.abort()
    const report = await running
    expect([report.result, report.tests.some(({ skippedBy }) => skippedBy)]).toEqual(['interrupted', false])
  })
})

describe('requires', () => {
  test.each([
    ['true', 'passed', undefined],
    ['./absent || true', 'passed', undefined],
    ['echo no GPU here; false', 'skipped', '"requires" failed: no GPU here'],
    ['test -f mesh', 'skipped', '"requires" failed: test -f mesh'],
    ['./absent', 'skipped', expect.stringContaining('not found')],
    ['./chek.sh', 'error', expect.stringContaining('its script ./chek.sh does not exist')],
    ['sh tools/chek.sh gpu', 'error', expect.stringContaining('its script tools/chek.sh does not exist')],
    ['test -f chek.sh && sh chek.sh', 'skipped', expect.stringContaining('test -f')],
    ['./a.sh', 'error', expect.stringContaining('a.sh')],
    ['if then', 'error', expect.stringContaining('syntax error')],
    ["sh -c 'kill -SEGV $$'", 'error', expect.stringContaining('SIGSEGV')],
  ])('after "%s" a test is %s', async (requires, status, cause) => {
    const p = configured([{ ...SUITE, requires, setup: 'touch built' }, OTHER], FILES)
    const { tests, result, orphans } = await run(p)
    expect([tests[0].status, tests[0].cause, orphans]).toEqual([status, cause, []])
    expect([result, p.exists('built')]).toEqual([
      status === 'error' ? 'failed' : 'passed',
      status === 'passed',
    ])
  })

  test('what a skipped test left in an earlier run is not accepted', async () => {
    const p = configured({ ...SUITE, requires: 'test -f gpu' }, { ...FILES, 'a.sh': 'echo 2', gpu: '' })
    await run(p)
    p.remove('gpu')
    await run(p)
    expect([await accept({ dir: p.dir }), p.read('a.out')]).toMatchObject([[{ outcome: 'skipped' }], '1\n'])
  })
})

describe('skip-exit', () => {
  const skipping = (files, keys) => configured({ ...SUITE, 'skip-exit': 77, ...keys }, { ...FILES, ...files })

  test.each([0, 'any', 'nonzero'])('with exit %s, the test is skipped and its oracle stays', async (exit) => {
    const p = skipping({ 'a.sh': 'echo needs MPI; exit 77' }, { exit })
    const { tests } = await run(p, { regen: true })
    expect(tests[0]).toMatchObject({
      status: 'skipped',
      skippedBy: 'skip-exit',
      cause: 'it skipped itself with exit status 77: needs MPI',
    })
    expect(p.read('a.out')).toBe('1\n')
  })

  test('it hides neither a failure on the first try nor a crash', async () => {
    const retried = skipping({ 'a.sh': 'test -f tried && exit 77; touch tried' }, { retries: 1 })
    const crashed = skipping({}, { command: "sh -c 'kill -SEGV $$' | sh -c 'exit 77'" })
    expect([statuses(await run(retried))[0], statuses(await run(crashed))[0]]).toEqual(['error', 'error'])
  })

  test('a status that "exit" expects is compared, with a warning', async () => {
    const report = await run(skipping({ 'a.sh': 'exit 77' }, { exit: [0, 77] }))
    expect([statuses(report), report.warnings]).toMatchObject([
      ['failed', 'passed'],
      [{ code: 'unused-setting' }],
    ])
  })

  test('an audit names both ways to skip', async () => {
    const { tests } = await auditSuite({ dir: skipping({}, { requires: 'true' }).dir })
    expect(tests[0].notes).toEqual(['it is skipped where "requires" fails', 'exit status 77 skips it'])
  })

  describe('in reports', () => {
    const some = () => skipping({ 'a.sh': 'echo "# TODO <gpu>"; exit 77' })
    const all = () => skipping({ 'a.sh': 'exit 77', 'b.sh': 'exit 77' })

    test('a run with some tests skipped passes in each, with the reason', async () => {
      const report = reread(await run(some()))
      expect(report.result).toBe('passed')
      expect(renderTap(report)).toMatch(
        /ok 1 - t\/a.sh # SKIP it skipped .*: \\# TODO <gpu>\nok 2 - t\/b.sh\n$/,
      )
      expect(renderJunit(report)).toMatch(/errors="0".*<skipped message="it skipped .*&lt;gpu&gt;"/s)
      expect(renderMarkdown(report)).toMatch(/✅ No regressions.*was skipped: .*1 skipped, 1 passed/s)
      expect(viewOfReport(report).headline).toBe('No regression in 2 tests')
    })

    test('a run with every test skipped fails in each, whatever its report claims', async () => {
      const { status, output, report: written } = await all().run()
      expect([status, output]).toEqual([1, expect.stringContaining('Every test was skipped')])
      const report = reread({ ...written, result: 'passed' })
      expect(report.result).toBe('failed')
      expect(renderTap(report)).toContain('Bail out! Every test was skipped')
      expect(renderJunit(report)).toContain('<error message="Every test was skipped')
      expect(renderMarkdown(report)).toContain('❌ Every regression test was skipped')
    })

    test('a test that was cut off still keeps a report from passing', async () => {
      const report = await run(some())
      const tests = report.tests.map((each) => ({ ...each, skippedBy: undefined }))
      expect(reread({ ...report, tests }).result).toBe('failed')
    })

    test('a strict run that failed only for a warning passes once that is allowed', async () => {
      const report = await run(some().write({ 'gone.out': '' }), { strict: true })
      expect([report.result, withWarningSettings(report, { allow: ['orphan'] }).result]).toEqual([
        'failed',
        'passed',
      ])
    })

    test.each([
      ['some', some, 'passed'],
      ['all', all, 'failed'],
    ])('shards that skip %s tests are judged together', async (_, make, result) => {
      const p = make()
      const shards = []
      for (const shard of ['1/2', '2/2'])
        shards.push({ name: shard, report: reread(await run(p, { shard })) })
      expect([shards[0].report.result, mergeNamedReports(shards).result]).toEqual(['passed', result])
    })
  })
})
