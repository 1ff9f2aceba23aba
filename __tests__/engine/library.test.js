import { AssertionError } from 'node:assert'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { assertMatchesOracle, runSuite, UsageError } from '../../dist/index.js'
import { configured } from '../support/config.js'
import { isRunning } from '../support/processes.js'
import { project, ROOT, start, until } from '../support/project.js'

const NEAR = { 'tests/a.in': '1.001 at 2020-01-02 03:04\n', 'tests/a.in.out': '1.000 at 2021-01-02 03:04\n' }

describe('runSuite', () => {
  test('takes rules in camel case, and resolves to the JSON report', async () => {
    const p = project(NEAR)
    const seen = []
    const options = { baseDir: p.dir, program: 'cat', masks: ['timestamp'] }
    const report = await runSuite({ ...options, relTolerance: 0.01, onResult: (result) => seen.push(result) })
    expect(report).toMatchObject({ version: 1, result: 'passed', dir: 'tests', tests: seen })
    expect(report).toStrictEqual(JSON.parse(JSON.stringify(report)))
    expect((await runSuite(options)).result).toBe('failed')
  })

  test('a comparator decides in place of the rules, and one that throws is an error', async () => {
    const options = { baseDir: project(NEAR).dir, program: 'cat' }
    expect((await runSuite({ ...options, comparator: (a, b) => a.length === b.length })).result).toBe(
      'passed',
    )
    const thrower = () => Promise.reject(new Error('no parser'))
    expect((await runSuite({ ...options, comparator: thrower })).tests[0]).toMatchObject({
      status: 'error',
      cause: expect.stringContaining('no parser'),
    })
  })

  test.each([
    [{ tolerence: 1 }, 'unknown key "tolerence". Did you mean "tolerance"?'],
    [{ tolerance: Number.NaN }, '"tolerance" must be a number of 0 or more'],
    [{ jobs: 0 }, '"jobs" must be a whole number of 1 or more, not 0.'],
    [{ ids: [] }, 'No tests are selected'],
  ])('rejects %j', async (options, message) => {
    const error = await runSuite({ baseDir: project(NEAR).dir, program: 'cat', ...options }).catch(
      (thrown) => thrown,
    )
    expect(error).toBeInstanceOf(UsageError)
    expect(error.message).toContain(message)
  })

  test('a signal stops the tests, and the result is not a pass', async () => {
    const p = configured({ command: 'echo $$ > pid; exec sleep 300' })
    const controller = new AbortController()
    const running = runSuite({ dir: p.dir, signal: controller.signal })
    await until(() => p.exists('pid') && p.read('pid') !== '')
    controller.abort()
    expect((await running).result).toBe('interrupted')
    expect(isRunning(p.read('pid'))).toBe(false)
    expect((await runSuite({ dir: p.dir, signal: controller.signal })).counts.skipped).toBe(1)
  })

  test('an error from onResult stops the other tests before it is thrown', async () => {
    const p = configured([
      { name: 'a', command: 'until [ -s pid ]; do sleep 0.02; done' },
      { name: 'b', command: 'echo $$ > pid; exec sleep 300' },
    ])
    const onResult = () => {
      throw new Error('mine')
    }
    await expect(runSuite({ dir: p.dir, jobs: 2, onResult })).rejects.toThrow('mine')
    expect(isRunning(p.read('pid'))).toBe(false)
  })

  test('prints nothing, sets no exit code and handles no signal', async () => {
    const script = `import { runSuite } from '${pathToFileURL(`${ROOT}dist/index.js`)}'
      const handlers = () => ['SIGINT', 'SIGTERM', 'exit'].map((name) => process.listenerCount(name)).join()
      const before = handlers()
      let during
      const { result } = await runSuite({ program: 'cat', onResult: () => (during = handlers()) })
      console.log(result, during === before)`
    const result = await start(process.execPath, ['--input-type=module', '-e', script], {
      cwd: project(NEAR).dir,
    }).done
    expect(result).toMatchObject({ status: 0, output: 'failed true\n' })
  })
})

describe('assertMatchesOracle', () => {
  test('records, passes within tolerance, explains a failure, and regenerates on request', async () => {
    const p = project()
    const oracle = p.path('ref/x.txt')
    await assertMatchesOracle('x 1.00\n', oracle, { ci: false })
    await assertMatchesOracle(Buffer.from('x 1.01\n'), pathToFileURL(oracle), { tolerance: 0.01 })

    const error = await assertMatchesOracle('x 1.50\n', oracle, { tolerance: 0.01 }).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(AssertionError)
    expect(error.message).toContain('expected 1.00, got 1.50')
    expect([p.read('ref/x.txt'), p.read('ref/x.txt.bad')]).toEqual(['x 1.00\n', 'x 1.50\n'])

    await assertMatchesOracle('x 1.50\n', oracle, { regen: true })
    expect([p.read('ref/x.txt'), p.list()]).toEqual(['x 1.50\n', ['ref/x.txt']])
  })

  test('an absent oracle fails in CI', async () => {
    const p = project()
    await expect(assertMatchesOracle('x', p.path('x.txt'), { ci: true })).rejects.toThrow(
      'there is no oracle',
    )
    expect(p.exists('x.txt')).toBe(false)
  })

  test('a promise is refused', async () => {
    await expect(assertMatchesOracle(Promise.resolve('x'), project().path('x'))).rejects.toThrow(
      'Await it first',
    )
  })
})
