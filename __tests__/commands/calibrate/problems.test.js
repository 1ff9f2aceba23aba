import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { CONFIG, calibrate, program, suite } from './counting-program.js'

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
  ['an elapsed time that no short run has', 'echo "elapsed time 90$n.5 s"', undefined, 'unstable'],
  ['a result named like memory', 'echo "memory kernel 3.$n"', undefined, 'unstable'],
  ['a speed', 'echo "velocity 3.$n m/s"', undefined, 'unstable'],
  ['a count of iterations', 'echo "took 1$n iterations"', undefined, 'unstable'],
  ['a short time of the model', 'echo "relaxation time 0.000$n s"', undefined, 'unstable'],
  ['a short number that flips', 'echo "e 1.$((n % 2))"', undefined, 'unstable'],
  ['a result in seconds', 'echo "period 2.$n s"', undefined, 'unstable'],
  ['a time of the model', 'echo "time = 90$n.5 s"', undefined, 'unstable'],
  ['a quantity at a wall', 'echo "wall shear 0.$n"', undefined, 'unstable'],
  ['a date that is a result', 'echo "due 2001-02-0$n"', undefined, 'unstable'],
  ['a checksum', 'echo "checksum 0xdeadbee$n"', undefined, 'unstable'],
  [
    'a word',
    '[ $n = 2 ] && echo diverged || echo converged',
    undefined,
    '"diverged" is printed in only some of the runs',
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
    'too coarse for the 3e-20',
  ],
])('proposes nothing for %s, and says so', async (_, body, oracle, message) => {
  const folder = suite(body, oracle)
  expect(await calibrate(folder, '--write')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(message),
  })
  expect(folder.read('oracle.yml')).toBe(CONFIG)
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

test('names everything unstable in one go, and what it says to paste works', async () => {
  const folder = suite(
    'echo "alpha $n.5"; echo steady 1.0; echo "host: $(echo $n | tr 1-9 a-i)"; echo "beta $n.25"; echo "e 1.0000000000$n$n"',
  )
  const { stdout, status } = await calibrate(folder, '--write')
  expect(status).toBe(1)
  const pasted = [...stdout.matchAll(/add to its "compare": (.*)/g)].flatMap(
    ([, rules]) => parse(rules).sections,
  )
  expect(pasted.map(({ match }) => match)).toEqual(['^host', '^alpha', '^beta'])
  const config = parse(folder.read('oracle.yml'))
  config.suites[0].compare.sections.push(...pasted)
  await folder.write({ 'oracle.yml': JSON.stringify(config) }).run()
  expect((await folder.run()).status).toBe(0)
})

test('names a change from the oracle beside what is unstable', async () => {
  const { stdout } = await calibrate(suite('echo "alpha $n.5"; echo "mass 2.5"', 'alpha 1.5\nmass 2.6\n'))
  expect(stdout).toMatch(/unstable .*alpha[\s\S]*differs .*mass: expected 2.6, got 2.5/)
})

test('says so where the rule to paste would hide a steady value too', async () => {
  const { stdout } = await calibrate(suite('echo "mean $n.5 mass 2.5"; echo "beta $n.5"'))
  expect(stdout).toContain("'^mean', ignore: true }] # also hides values that did not move\n")
  expect(stdout).toContain("'^beta', ignore: true }]\n")
})

test('does not take a named share beside a timer for part of it', async () => {
  const folder = suite('echo "accuracy 9$n.5% took 0.$n s"')
  expect((await calibrate(folder)).stdout).toMatch(/unstable .* moves between 91.5 and 93.5/)
})

test('runs setup first, and passes over a test that skips itself', async () => {
  const skipping = '  - { name: other, command: exit 77, skip-exit: 77 }\n'
  const folder = suite('cat made', '1.5\n', `${CONFIG}    setup: echo 1.5 > made\n${skipping}`)
  expect(await calibrate(folder)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('skipped  other'),
  })
})

test('names a restart file that never repeats, with the line that leaves it out', async () => {
  const config = CONFIG.replace('./it', './it {work}').replace('it.out', 'it.out, run.chk: it.chk')
  const folder = suite('', undefined, config).write({
    it: program('echo 1.5; printf "\\\\0 $n" > $1/run.chk'),
  })
  expect(await calibrate(folder, '--write')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('delete "run.chk" from "outputs", or record with: --ignore run.chk'),
  })
  expect(folder.read('oracle.yml')).toBe(config)
})
