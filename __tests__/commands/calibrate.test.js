import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { project } from '../support/project.js'

const NEXT_RUN = 'n=$(($(cat "$0.count" 2>/dev/null || echo 0) % 9 + 1)); echo $n > "$0.count"'
const CONFIG = 'suites:\n  - name: it\n    command: ./it\n    outputs: { stdout: it.out }\n'

/** A program in which `$n` counts the runs, so that what varies is the same every time. */
const program = (body) => `#!/bin/sh\n${NEXT_RUN}\n${body}\n`
const suite = (body, oracle, config = CONFIG) =>
  project({ 'oracle.yml': config, it: program(body), ...(oracle !== undefined && { 'it.out': oracle }) })
const rulesIn = (folder) => parse(folder.read('oracle.yml')).suites[0].compare
const calibrate = (folder, ...flags) => folder.cli(['calibrate', '--runs', '3', ...flags])
const regex = [{ regex: expect.any(String) }]

test.each([
  ['a date that is the same in every run', 'date +%F', '2001-02-03\n', { masks: ['timestamp'] }],
  ['the date of an oracle made today', 'date "+on %a %b %e %T %Y"', undefined, { masks: ['timestamp'] }],
  [
    'a date as Fortran gives it',
    'date "+date %Y%m%d %H%M%S.00$n"',
    'date 20010203 040506.789\n',
    { masks: regex },
  ],
  ['seconds since 1970', 'date "+at %s"', 'at 1000000000\n', { masks: regex }],
  ['a timer', 'echo "elapsed: 0.$n s"', 'elapsed: 12.5 s\n', { masks: ['duration'] }],
  ['an identifier', 'echo "job 1234567$n-1234-4234-8234-123456789abc"', undefined, { masks: ['uuid'] }],
  ['an address', 'echo "object at 0x7f00aa00$n"', undefined, { masks: ['address'] }],
  [
    'a table of timers',
    'echo "a: 0.$n s CPU"; echo "b: 1.$n s CPU"; echo "t 2.5 s"',
    undefined,
    { masks: regex },
  ],
  ['a process id', 'echo "[pid $$] ok"', '[pid 1] ok\n', { masks: regex }],
  [
    'shuffled rows',
    "seq 1 5 | tail -n +$n; seq 1 5 | head -n $n | sed '$d'",
    '1\n2\n3\n4\n5\n',
    { unordered: true },
  ],
  [
    'rounding',
    'echo "e 1.00000000000$n"',
    'e 1.000000000002\n',
    { 'rel-tolerance': 2e-11, 'exact-integers': true },
  ],
  [
    'noise around zero',
    'echo "e 2.5 residual $n.0e-16"',
    undefined,
    { tolerance: 2e-15, 'exact-integers': true },
  ],
  ['the sign of zero', '[ $n = 2 ] && echo "e -0.0" || echo "e  0.0"', undefined, { tolerance: 0 }],
])('covers %s', async (_, body, oracle, rules) => {
  const folder = suite(body, oracle)
  expect(await calibrate(folder, '--write')).toMatchObject({ status: 0 })
  expect(rulesIn(folder)).toEqual(rules)
  expect(folder.exists('it.out') ? folder.read('it.out') : undefined).toBe(oracle)
  await folder.run()
  expect((await folder.run()).statuses).toEqual({ it: 'passed' })
})

test.each([
  [
    'a number that moves a lot',
    'echo "e 1.$n"',
    undefined,
    'unstable it, stdout: line 1 moves between 1.1 and 1.3',
  ],
  ['a count that moves', 'echo "hits 100000000$n"', undefined, 'unstable'],
  ['a tiny result that moves a lot', 'echo "e 2.5 sigma $n.0e-20"', undefined, 'unstable'],
  ['the tail of a decay', 'echo 1.0; echo 1.0e-8; echo $n.0e-16', undefined, 'unstable'],
  ['an error beside a huge number', 'echo "p 1.0e15 error 0.$n"', undefined, 'unstable'],
  ['a result in seconds', 'echo "period 2.$n s"', undefined, 'unstable'],
  ['a time of the model', 'echo "time = 90$n.5 s"', undefined, 'unstable'],
  ['a quantity at a wall', 'echo "wall shear 0.$n"', undefined, 'unstable'],
  ['a date that is a result', 'echo "due 2001-02-0$n"', undefined, 'unstable'],
  ['a checksum', 'echo "checksum 0xdeadbee$n"', undefined, 'unstable'],
  [
    'a word',
    '[ $n = 2 ] && echo diverged || echo converged',
    undefined,
    '"converged" in one run and "diverged" in another',
  ],
  ['a NaN', '[ $n = 2 ] && echo "e NaN" || echo "e 1.5"', undefined, 'unstable'],
  ['a line that comes and goes', 'seq $n', undefined, 'unstable'],
  ['binary output', 'printf "\\\\0$n"', undefined, 'unstable'],
  ['a small steady change', 'echo "e 1.000000000001"', 'e 1.000000000002\n', 'differs'],
  ['a shift beyond the noise', 'echo "e 1.00000000100$n"', 'e 1.000000000002\n', 'differs'],
  [
    'a change beside noise that would hide it',
    'echo "a 1.00000$n b 2.0000001"',
    'a 1.000002 b 2.0000002\n',
    'differs',
  ],
  ['a change of format beside noise', 'echo "a 1.00000$n"; echo "b 2.0"', 'a 1.000002\nb 2.00\n', 'differs'],
  ['a steady change of order', 'echo b; echo a', 'a\nb\n', 'differs'],
  ['a steady change of a date', 'echo "due 2001-02-03"', 'due 2001-02-04\n', 'differs'],
  ['a steady change of a duration', 'echo "elapsed time 90.0 s"', 'elapsed time 100.0 s\n', 'differs'],
  ['a crash', '[ $n = 2 ] && kill -SEGV $$; echo a', 'a\n', 'error    it: killed by SIGSEGV'],
  [
    'noise that would drown a small result',
    'echo "e 2.5 residual $n.0e-16 mass 3.0e-20"',
    undefined,
    'Withheld',
  ],
])('proposes nothing for %s, and says so', async (_, body, oracle, message) => {
  const folder = suite(body, oracle)
  expect(await calibrate(folder, '--write')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(message),
  })
  expect(folder.read('oracle.yml')).toBe(CONFIG)
})

test.each([
  [
    'date',
    'date "+run on %F"; echo "due 2001-02-03"',
    'run on 1999-01-01\ndue 2001-02-03\n',
    ['02-03', '02-04'],
  ],
  [
    'duration',
    'echo "elapsed 0.$n s"; echo "period 2.5 s"',
    'elapsed 10.25 s\nperiod 2.5 s\n',
    ['2.5', '2.6'],
  ],
  [
    'number under a like label',
    'echo "took 0.$n s"; echo "took 15 steps of 2.5 s"',
    'took 1.25 s\ntook 15 steps of 2.5 s\n',
    ['15', '16'],
  ],
])('still checks a result that is a %s', async (_, body, oracle, change) => {
  const folder = suite(body, oracle)
  await calibrate(folder, '--write')
  expect((await folder.run()).statuses).toEqual({ it: 'passed' })
  expect((await folder.write({ it: program(body.replace(...change)) }).run()).statuses).toEqual({
    it: 'failed',
  })
})

test('does not call a suite covered when its own rules rule out a tolerance', async () => {
  const folder = suite(
    'echo "e 1.00000000000$n"',
    undefined,
    `compare: { as: text, rel-tolerance: 1e-6 }\n${CONFIG}`,
  )
  expect(await calibrate(folder)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('no narrow rule'),
  })
})

test('holds the entries of a matrix against each other', async () => {
  const config = CONFIG.replace('./it', './it {threads}\n    matrix: { threads: [1, 2, 4] }')
  const folder = suite('echo "using $1 threads"; echo "sum 5.00000000$1"', undefined, config)
  await calibrate(folder, '--write', '--jobs', '1')
  expect(rulesIn(folder)).toEqual({ masks: regex, 'rel-tolerance': 6e-9, 'exact-integers': true })
  expect((await folder.run()).status).toBe(0)
})

test('ignores a timer in JSON by its pointer', async () => {
  const folder = suite(
    'echo "{\\"e\\": 1.5, \\"wall_time\\": 0.$n}"',
    undefined,
    CONFIG.replace('it.out', 'it.json'),
  )
  await calibrate(folder, '--write')
  expect(rulesIn(folder)).toEqual({ fields: { '/wall_time': 'ignore' } })
})

test('prints YAML to paste, with its margin, and writes nothing', async () => {
  const folder = suite('echo "e 1.00000000000$n"')
  expect((await calibrate(folder)).stdout).toBe(`Ran 1 test 3 times.

# For suite it in oracle.yml:
# - numbers move by up to 2e-12 of their size; the tolerance is 10 times that, rounded up
compare:
  rel-tolerance: 2e-11
  exact-integers: true

Paste the rules, or run again with --write.
`)
  expect(folder.list()).toEqual(['it', 'it.count', 'oracle.yml'])
  expect(folder.read('oracle.yml')).toBe(CONFIG)
})

test('keeps comments and rules, changes only the output that varies, and then has nothing to add', async () => {
  const config = (log) =>
    `# Ours\ncompare:\n  masks: [uuid] # why\nsuites:\n  - command: ./it {work}/log\n    outputs:\n      stdout: it.out\n      log:${log}\n`
  const folder = suite('echo 1.5; date +%F > "$1"', undefined, config(' it.log # kept'))
  await calibrate(folder, '--write')
  expect(folder.read('oracle.yml')).toBe(
    config(' # kept\n        oracle: it.log\n        compare:\n          masks: [uuid, timestamp]'),
  )
  expect((await calibrate(folder, '--write')).stdout).toContain('already cover all that varies')
})

const flat = (oracle) =>
  project({
    it: program('read kind; [ $kind = noisy ] && echo "1.00000$n" || echo 2.0000001'),
    'tests/a.in': 'noisy\n',
    'tests/b.in': 'steady\n',
    'tests/b.in.out': oracle,
  })
const calibrateFlat = (folder, ...flags) =>
  calibrate(folder, '--program', './it', '--jobs', '1', '--write', ...flags)

test('gives a flat suite its rules without hiding a test', async () => {
  const folder = flat('2.0000001\n')
  expect((await calibrateFlat(folder)).status).toBe(0)
  expect((await folder.run(['--program', './it'])).statuses).toEqual({
    'a.in': 'generated',
    'b.in': 'passed',
  })
  expect(parse(folder.read('tests/oracle.yml')).compare['rel-tolerance']).toBe(4e-5)
})

test.each([
  [[], 'would let b.in pass'],
  [['--filter', 'a.in'], '1 test that --filter left out'],
])("does not let one test's noise hide another's regression, with %j", async (flags, message) => {
  const folder = flat('2.0000002\n')
  expect(await calibrateFlat(folder, ...flags)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(message),
  })
  expect(folder.exists('tests/oracle.yml')).toBe(false)
})
