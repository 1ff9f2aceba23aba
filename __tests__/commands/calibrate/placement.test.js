import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { project } from '../../support/in-process.js'
import { CONFIG, calibrate, program, statusAfter, suite } from './counting-program.js'

test('prints YAML to paste and its audit, and writes nothing', async () => {
  const folder = suite('echo "e 1.00000000000$n"; echo "elapsed 0.$n s"')
  expect((await calibrate(folder)).stdout).toBe(`Ran 1 test 3 times.

# For suite it in oracle.yml:
compare:
  sections:
    - { match: '^elapsed', ignore: true } # how long the run took
    - { match: '^e', rel-tolerance: 2e-11 } # moved by 2e-12 of its size

With these rules, 1 output has 1 of 2 values checked.
  not checked: 1 value  sections: match '^elapsed'
  loosest: 1.000000000001 may move by 2e-11 (it.out, line 1, e)

Paste the rules, or run again with --write.
`)
  expect(folder.list()).toEqual(['it', 'it.count', 'oracle.yml'])
  expect(folder.read('oracle.yml')).toBe(CONFIG)
})

const twoOutputs = (log, more = '') =>
  `# Ours\ncompare:\n  masks: [uuid] # why\nsuites:\n  - command: ./it {work}/log\n    outputs:\n      stdout: it.out\n      log:${log}\n${more}`

test('keeps comments and rules, changes only the output that varies, and then has nothing to add', async () => {
  const folder = suite('echo 1.5; date +%F > "$1"', undefined, twoOutputs(' it.log # kept'))
  await calibrate(folder, '--write')
  expect(folder.read('oracle.yml')).toBe(
    twoOutputs(
      ' # kept\n        oracle: it.log\n        allow: [nothing-checked] # its only values are details of the run\n        compare:\n          masks: [uuid, timestamp]',
    ),
  )
  expect((await calibrate(folder, '--write')).stdout).toContain('already cover all that varies')
})

test('writes a rule once for the outputs that share it', async () => {
  const folder = suite('printf "e 1.5\\ntook 0.$n s\\n" | tee "$1"', undefined, twoOutputs(' it.log'))
  await calibrate(folder, '--write')
  const shared =
    "    compare:\n      sections:\n        - { match: '^took', ignore: true } # how long the run took\n"
  expect(folder.read('oracle.yml')).toBe(twoOutputs(' it.log', shared))
})

test('does not share a rule with an output in which the value is steady', async () => {
  const body = 'printf "e 1.5\\ntook 0.$n s\\n" | tee "$1"; printf "e 1.5\\ntook 90.0 s\\n" > "$1.model"'
  const folder = suite(body, undefined, twoOutputs(' it.log\n      log.model: it.model'))
  await folder.run()
  await calibrate(folder, '--write')
  expect((await folder.run()).status).toBe(0)
  expect(await statusAfter(folder, '90.0', '91.0')).toBe(1)
})

// Two tests at once would race on the file in which the program counts its runs.
const PROGRAM = ['--program', './it', '--jobs', '1']
const flat = (label, oracle) =>
  project({
    it: program(`read kind; [ $kind = noisy ] && echo "mean 1.00000$n" || echo "${label} 2.0000001"`),
    'tests/a.in': 'noisy\n',
    'tests/a.in.out': 'mean 1.000003\n',
    'tests/b.in': 'steady\n',
    'tests/b.in.out': `${label} ${oracle}\n`,
  })

test('gives a flat suite a rule that no steady test feels', async () => {
  const folder = flat('balance', '2.0000001')
  expect((await calibrate(folder, ...PROGRAM, '--write')).status).toBe(0)
  expect(parse(folder.read('tests/oracle.yml'))).toEqual({
    compare: { sections: [{ match: '^mean', 'rel-tolerance': 4e-5 }] },
  })
  expect((await folder.run(PROGRAM)).status).toBe(0)
  expect(await statusAfter(folder, '2.0000001', '2.0000002', PROGRAM)).toBe(1)
})

test('skips rules for tests that it has not tried', async () => {
  const folder = flat('balance', '2.0000002')
  expect(await calibrate(folder, ...PROGRAM, '--write', '--filter', 'a.in')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1 test that --filter left out'),
  })
  expect(folder.exists('tests/oracle.yml')).toBe(false)
})

test('keeps a tolerance to the test that moved, where a steady one has the same label', async () => {
  const folder = flat('mean', '2.0000001')
  expect((await calibrate(folder, ...PROGRAM, '--write')).status).toBe(0)
  expect(parse(folder.read('tests/oracle.yml'))).toEqual({
    overrides: [{ match: 'a.in', compare: { sections: [{ match: '^mean', 'rel-tolerance': 4e-5 }] } }],
  })
  expect(await statusAfter(folder, '2.0000001', '2.0000002', PROGRAM)).toBe(1)
})

test('keeps a tolerance to one output of one test, and later widens it there', async () => {
  const outputs = "outputs: { stdout: '{input}.out', log: '{input}.log' }"
  const folder = project({
    it: program('echo "e 2.5"; if grep -q noisy $1; then echo "e 1.00000000$n"; else echo "e 1.5"; fi > $2'),
    'oracle.yml': `inputs: '*.in'\ncommand: ./it {input} {work}/log\n${outputs}\n`,
    'a.in': 'noisy\n',
    'b.in': 'steady\n',
  })
  const overrides = (tolerance) => {
    const log = {
      oracle: '{input}.log',
      compare: { sections: [{ match: '^e', 'rel-tolerance': tolerance }] },
    }
    return [{ match: 'a.in', outputs: { stdout: '{input}.out', log } }]
  }
  await calibrate(folder, '--write')
  expect(parse(folder.read('oracle.yml')).overrides).toEqual(overrides(4e-8))
  await calibrate(folder.write({ it: folder.read('it').replace('00$n', '$n'), 'it.count': '0' }), '--write')
  expect(parse(folder.read('oracle.yml')).overrides).toEqual(overrides(4e-6))
  const gained = folder.read('oracle.yml').replace('outputs: { ', "outputs: { stderr: '{input}.err', ")
  const { stdout, stderr } = await folder.write({ 'oracle.yml': gained }).run(['--jobs', '1'])
  expect(stdout + stderr).toContain('without "stderr"')
})

test.each([
  ['a date on stderr', 'date "+%F %T" >&2'],
  ['a timer on stderr', 'echo "elapsed 0.$n s" >&2'],
  ['both on stderr', 'date "+Started %F %T" >&2; echo "Solved, took 0.$n s" >&2'],
  ['a timer in a file', 'echo "elapsed 0.$n s" > timing.txt'],
])('a recorded suite with only %s passes, and its other outputs still warn', async (_, body) => {
  const tools = project({ it: program(`echo "e 1.5"; ${body}`) })
  const folder = project()
  expect((await folder.cli(['record', '--', tools.path('it')])).status).toBe(0)
  const { status, stdout } = await calibrate(folder, '--write')
  const config = folder.list().find((name) => name.endsWith('oracle.yml'))
  const written = parse(folder.read(config))
  expect([status, written.strict, (await folder.run()).status]).toEqual([0, true, 0])
  expect(stdout).toMatch(/no value checked: \S*(stderr|timing)/)
  const [it] = written.suites
  it.outputs.stdout = { oracle: it.outputs.stdout, compare: { 'mask-lines': ['.'] } }
  const { report } = await folder.write({ [config]: JSON.stringify(written) }).run()
  expect(report.warnings).toMatchObject([
    { code: 'nothing-checked', message: expect.stringContaining('stdout') },
  ])
})

test('allows it only for the test that prints nothing but a date', async () => {
  const folder = project({
    it: program('if grep -q date $1; then date "+%F %T"; else echo "e 1.5"; fi'),
    'oracle.yml': "strict: true\ninputs: '*.in'\ncommand: ./it {input}\noutputs: { stdout: '{input}.out' }\n",
    'a.in': 'date\n',
    'b.in': 'result\n',
  })
  await folder.run(['--jobs', '1'])
  expect((await calibrate(folder, '--write')).stdout).toContain('no value checked: a.in.out')
  expect(parse(folder.read('oracle.yml')).overrides).toEqual([
    { match: ['a.in'], allow: ['nothing-checked'] },
  ])
  expect((await folder.run(['--jobs', '1'])).status).toBe(0)
})
