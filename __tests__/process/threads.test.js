// Only the built command has worker threads: the source compares in its own.
import { describe, expect, test } from 'vitest'
import { configured } from '../support/config.js'
import { CLI, project, start, until } from '../support/project.js'

const BACKTRACKS = '^(\\w+\\s?)+:'
const LINE = 'Run finished for the alpha beta gamma delta epsilon zeta eta theta case'
const FILES = { in: `${LINE} 1.5\n`, out: `${LINE} 1.6\n`, 'quick.out': 'a\n' }
const stuck = (compare, more) => ({ command: 'cat in', compare, outputs: { stdout: 'out' }, ...more })

describe('a regular expression that backtracks without end', () => {
  test('ends at the time limit under every rule, and later comparisons still run', async () => {
    const rules = [
      { 'ignore-lines': [BACKTRACKS] },
      { 'only-lines': [BACKTRACKS] },
      { masks: [{ regex: BACKTRACKS }] },
      { 'mask-lines': [BACKTRACKS], filter: 'cat' },
    ]
    const suites = rules.map((compare, index) =>
      stuck(compare, { name: `a${index}`, timeout: 2, outputs: { stdout: `${index}.out` } }),
    )
    const later = { command: 'echo a; echo time', compare: { 'ignore-lines': ['time'] }, serial: true }
    const folder = configured([...suites, { name: 'b', ...later, outputs: { stdout: 'quick.out' } }], {
      ...FILES,
      ...Object.fromEntries(rules.map((_, index) => [`${index}.out`, FILES.out])),
    })
    const { tests } = (await folder.run(['--jobs', '4'])).report
    expect(tests).toMatchObject([
      ...rules.map((_, index) => ({
        status: 'error',
        cause: expect.stringMatching(`^${index}.out: the comparison timed out after 2 s. Simplify`),
      })),
      { status: 'passed' },
    ])
  })

  test('ends an audit at the time limit too', async () => {
    const folder = configured([stuck({ 'ignore-lines': [BACKTRACKS] }, { name: 'a', timeout: 1 })], FILES)
    const { auditSuite } = await import('../../dist/index.js')
    const { outputs } = await auditSuite({ dir: folder.dir })
    expect(outputs[0].error).toMatch(/^out: the audit timed out after 1 s. Simplify/)
  })

  test.each(['SIGINT', 'SIGTERM'])('stops at %s, with a report and the oracle as it was', async (signal) => {
    // With a job each, b ends well after the comparison of a has begun.
    const folder = configured(
      [
        stuck({ 'ignore-lines': [BACKTRACKS] }, { name: 'a', command: 'cat in; touch printed', timeout: 0 }),
        { name: 'b', command: 'until [ -e printed ]; do sleep 0.1; done; sleep 1; touch late', exit: 0 },
      ],
      FILES,
    )
    const { child, done } = folder.start(['--jobs', '2', '--regen', '--json', 'report.json'])
    await until(() => folder.exists('late'))
    child.kill(signal)
    expect((await done).status).toBe(130)
    expect(JSON.parse(folder.read('report.json')).tests[0]).toMatchObject({ id: 'a', status: 'skipped' })
    expect(folder.read('out')).toBe(FILES.out)
  })

  test('is refused as the pattern for arguments', async () => {
    const folder = configured(
      { inputs: 'in', args: { pattern: BACKTRACKS }, command: 'echo {args}', exit: 0 },
      FILES,
    )
    expect(await folder.run()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`in: the pattern "${BACKTRACKS}" was still searching after 5 s`),
    })
  })
})

test('a large comparison gets the verdict and the explanation that it would in the main thread', async () => {
  const column = (last) => `${'1.000000000000\n'.repeat(100_000)}${last}\n`
  const suite = { command: 'cat in', compare: { tolerance: 0.1 }, outputs: { stdout: 'out' } }
  const folder = configured(suite, { in: column(2.5), out: column(2) })
  const [threaded] = (await folder.run()).report.tests[0].outputs
  const inline = await folder.cli(['compare', 'out', 'in', '--tolerance', '0.1', '--json', '-'])
  expect(threaded.comparison).toMatchObject({ equal: false, worst: { line: 100_001 } })
  expect(threaded.comparison).toEqual(JSON.parse(inline.stdout).files[0].comparison)
})

test.each([
  ['tests', '', {}],
  ['spawned tests', '', { ORACLE_REGRESS_LAUNCHER: 'spawn' }],
  ['filters and threads', 'compare: { filter: cat, ignore-lines: [time] }', {}],
])('with too few file descriptors for the jobs, %s all still pass', async (_, config, env) => {
  const pairs = Array.from({ length: 40 }, (_, n) => [
    [`${n}.in`, `${n}\n`],
    [`${n}.in.out`, `${n}\n`],
  ])
  const folder = project({
    ...Object.fromEntries(pairs.flat()),
    'oracle.yml': `program: sleep 0.05; cat\n${config}\n`,
  })
  const words = ['-c', 'ulimit -n 64; exec "$@"', 'sh', process.execPath, CLI, '--jobs', '40']
  const { status, output } = await start('sh', words, { cwd: folder.dir, env }).done
  expect([status, output]).toEqual([0, expect.stringContaining('40 passed')])
})
