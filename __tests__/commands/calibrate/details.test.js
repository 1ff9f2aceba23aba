import { expect, test } from 'vitest'
import { currentDateFinder } from '../../../src/commands/calibrate/details/current-date.ts'
import { findVariation } from '../../../src/commands/calibrate/find-variation.ts'
import { CONFIG, calibrate, rulesIn, statusAfter, suite } from './counting-program.js'

const ignoring = (...patterns) => ({ sections: patterns.map((match) => ({ match, ignore: true })) })
const masking = (...patterns) => ({ masks: patterns.map((regex) => ({ regex })) })
const lines = (...texts) => texts.map((text) => `echo "${text}"`).join('\n')

test.each([
  ['a date that is the same in every run', 'date +%F', { masks: ['timestamp'] }],
  ['a date beside one that is a result', 'date "+run on %F"; echo due 2001-02-03', ignoring('^run on')],
  ['a date among results', 'date "+made %d-%b-%y with 4 atoms"', masking('made\\s*\\d+-\\p{L}+-\\d+')],
  ['an identifier', lines('job 1234567$n-1234-4234-8234-123456789abc'), { masks: ['uuid'] }],
  ['an address', lines('object at 0x7f00aa00$n'), { masks: ['address'] }],
  ['a process id', lines('[pid $$] ok'), masking('pid\\s*[\\d.]+')],
  ['a timer', lines('elapsed: 0.$n s', 'period 2.5 s'), ignoring('^elapsed')],
  ['a timer before a verdict', lines('took 0.$n s: converged'), masking('took\\s*[\\d.]+ s')],
  ['a timer beside counts', lines('Loop time of 0.000$n for 100 steps'), masking('Loop time of\\s*\\S+')],
  ['a timer in another language', lines('Laufzeit: 0.000$n'), ignoring('^Laufzeit')],
  [
    'a CPU time beside its wall time',
    lines('wall time 0.$n s', 'cpu time 0.001 s'),
    ignoring('^wall time', '^cpu time'),
  ],
  ['a memory report', lines('Peak memory = 21$n.5 MB'), ignoring('^Peak memory')],
  ['a rate', lines('Speed: 7$n.5 Mcells/s'), ignoring('^Speed')],
  [
    'a table of timings',
    lines('Part | min time | %total', 'A | 0.000$n | 8$n.3', 'B | 0.000$n | 1$n.7', 'C | 0.0000 | 0.0$n', ''),
    { sections: [{ from: '^Part', to: '^\\s*$', ignore: true }] },
  ],
  [
    'timings with counts of calls',
    lines('init : 0.$n s CPU ( 1 calls)', 'step : 1.$n s CPU ( 40 calls)'),
    masking('\\s*[\\d.]+ s\\s*CPU'),
  ],
  [
    'a column of timers',
    lines('step energy cpu', '1 -7.25 0.$n', '2 -7.31 1.$n'),
    { fields: { cpu: 'ignore' } },
  ],
])('hides %s, and nothing else', async (_, body, rules) => {
  const folder = suite(`${body}\necho "result -4.625"`)
  await folder.run()
  const oracle = folder.read('it.out')
  expect(await calibrate(folder, '--write')).toMatchObject({ status: 0 })
  expect(rulesIn(folder)).toEqual(rules)
  expect(folder.read('it.out')).toBe(oracle)
  expect((await folder.run()).status).toBe(0)
  expect(await statusAfter(folder, '4.625', '4.626')).toBe(1)
})

test.each([
  ['count beside a timer', lines('took 0.$n s for 15 steps'), ['15', '16']],
  ['time of the model', lines('Wall time: 0.$n s', 'Total run time: 10 ns'), ['10 ns', '20 ns']],
  ['steady number labelled as a timer', lines('CPU time 0.$n s', 'Run time 0.000 s'), ['0.000', '5.000']],
  ['count of calls', lines('Timings:', 'a 12 0.000$n', 'b 40 0.000$n', 'c 7 0.000$n', ''), ['40', '41']],
])('still checks a %s', async (_, body, change) => {
  const folder = suite(`${body}\necho done`)
  await folder.run()
  await calibrate(folder, '--write')
  expect((await folder.run()).status).toBe(0)
  expect(await statusAfter(folder, ...change)).toBe(1)
})

test('drops a table whose rows are sorted by time', async () => {
  const rows = `{ ${lines('a 3 0.000$n', 'b 4 0.0004$n', 'c 5 0.0001$n')}; }`
  const folder = suite(`echo Timings:; ${rows} | if [ $n = 2 ]; then sort -r; else sort; fi; echo; echo 1.5`)
  await calibrate(folder, '--write')
  expect(rulesIn(folder)).toEqual({ sections: [{ from: '^Timings', to: '^\\s*$', ignore: true }] })
})

test('an oracle from another day passes', async () => {
  const folder = suite(
    'LC_ALL=C date "+on %A %e %b %y, %H:%M, 4 atoms"',
    'on Monday  1 Feb 99, 04:05, 4 atoms\n',
  )
  expect((await calibrate(folder, '--write')).status).toBe(0)
  expect((await folder.run()).status).toBe(0)
})

test('hides a date that runs on into the next field', async () => {
  const folder = suite('date "+  %m%d%y%H%M3D"; echo 1.5', '  02019904053D\n1.5\n')
  expect((await calibrate(folder, '--write')).status).toBe(0)
  expect((await folder.run()).status).toBe(0)
  expect(await statusAfter(folder, '3D', '2D')).toBe(1)
})

test('hides the number of threads, with its plural, and holds the matrix to one answer', async () => {
  const config = CONFIG.replace('./it', './it {threads}\n    matrix: { threads: [1, 2, 4] }')
  const folder = suite(
    '[ $1 = 1 ] || s=s; echo "using $1 thread$s"; echo "sum 5.00000000$1"',
    undefined,
    config,
  )
  await calibrate(folder, '--write')
  expect(rulesIn(folder)).toEqual({
    ...masking('using\\s*\\S+ thread\\w*'),
    sections: [{ match: '^sum', 'rel-tolerance': 6e-9 }],
  })
  expect((await folder.run()).status).toBe(0)
})

test('ignores a timer in JSON by its pointer', async () => {
  const folder = suite(
    `echo '{"e": 1.5, "wallTime": 0.'$n'}'`,
    undefined,
    CONFIG.replace('it.out', 'it.json'),
  )
  await calibrate(folder, '--write')
  expect(rulesIn(folder)).toEqual({ fields: { '/wallTime': 'ignore' } })
})

test('keeps a test strict whose only line is a timer', async () => {
  const folder = suite(lines('elapsed: 0.$n s'), 'elapsed: 12.5 s\n')
  await calibrate(folder, '--write')
  expect((await folder.run()).status).toBe(0)
})

// The experiment is with real time, and a busy machine can slow the ordinary runs as much as the paused ones.
test('finds a timer with no label by slowing the run', async () => {
  // The slowed runs come after the third. Each waits until it has really been paused, and then prints a longer time.
  const awaitPause = 'trap "t=0.01" CONT; while [ -z "$t" ]; do :; done; sleep 0.01'
  const folder = suite(
    `t=; if [ $n -gt 3 ]; then ${awaitPause}; else t=0.0000$n; fi\n${lines('alpha $t', 'beta 1$n.5', 'run time 10')}`,
  )
  const { status, stdout } = await folder.cli(['calibrate', '--runs', '3', '--write'])
  expect(stdout).toContain('Ran 1 test 3 times, and 3 more times slowed.')
  expect(rulesIn(folder)).toEqual(ignoring('^alpha'))
  expect(stdout).toMatch(/unstable it, stdout: .*beta/)
  expect(status).toBe(1)
})

/** The rules for runs that each took `seconds` and printed `value` with no label. */
async function rulesForRuns(ordinary, slowed) {
  const samples = (runs) =>
    runs.map(([seconds, value]) => ({
      id: 'it',
      seconds,
      content: { bytes: Buffer.from(`alpha ${value}\nrun time 10\n`) },
    }))
  const series = { spec: { rules: {} }, samples: samples(ordinary), slowed: samples(slowed), context: {} }
  const { details } = await findVariation([series], { findCurrentDate: () => [] })
  return details.map(({ rules }) => rules)
}

const taking = (seconds, values) => values.map((value) => [seconds, value])
const SCATTERED = taking(0.1, [90_000, 100_000, 120_000, 95_000, 110_000])
const CLOSE = taking(0.1, [101_000, 102_000, 101_500, 103_000, 102_500])

test.each([
  [
    'grows with the time of a run that works',
    true,
    SCATTERED,
    taking(1.6, [1_500_000, 1_400_000, 1_550_000]),
  ],
  ['grows a little, as the run mostly waits', true, CLOSE, taking(0.4, [150_000, 160_000, 155_000])],
  ['falls as a speed does', true, SCATTERED, taking(1.6, [6000, 7000, 6500])],
  ['grows no more than it scatters', false, SCATTERED, taking(0.4, [150_000, 160_000, 155_000])],
  ['grows in only one slowed run', false, SCATTERED, taking(1.6, [1_500_000, 100_000, 105_000])],
  [
    'grows in runs that were hardly slowed',
    false,
    SCATTERED,
    taking(0.12, [1_500_000, 1_400_000, 1_550_000]),
  ],
  ['is a count that only slowed runs change', false, taking(0.1, [0, 0, 0, 0, 0]), taking(1.6, [1, 2, 1])],
])('a number with no label that %s is hidden: %s', async (_, isHidden, ordinary, slowed) => {
  expect(await rulesForRuns(ordinary, slowed)).toEqual(isHidden ? [ignoring('^alpha')] : [])
})

const NOON = new Date(2031, 2, 7, 14, 5, 9).getTime()
const found = (line) => {
  const spans = currentDateFinder({ from: NOON, to: NOON + 1000 })(`x ${line} y`)
  return spans.length > 0 && `x ${line} y`.slice(Math.min(...spans.flat()), Math.max(...spans.flat()))
}

test.each([
  '2031-03-07T14:05:09Z',
  'Fri Mar  7 14:05:09  2031',
  '7Mar2031 at 14: 5: 9',
  '03/07/31',
  '07-MAR-31',
  '7th of March, 2031',
  'vendredi 7 mars 2031',
  '7. März 2031',
  '2031 3 7 14 5 9',
  '20310307 140509.123',
  '0307311405',
  '070331',
  '2:05 PM',
  '14h05',
  String(NOON / 1000),
])('knows %s for the present', (text) => expect(found(text)).toBe(text))

test.each(['2031-03-08', '3 7 31', '7.3', '14:06', '14.05', '0.20310307', '7 atoms in March', '2031 at 3 7'])(
  'does not take %s for the present',
  (text) => expect(found(text)).toBe(false),
)

const resourceReport = (minorFaults) =>
  lines(
    'page faults of the model: 12',
    '  User time (seconds): 0.00',
    '  Elapsed time (seconds): 0.00$n',
    '  Major (requiring I/O) page faults: 0',
    `  Minor (reclaiming a frame) page faults: ${minorFaults}`,
    '  Voluntary context switches: 1',
    '  Exit status: 0',
  )

test('hides the still counters of a resource report, but not the results around them', async () => {
  const folder = suite(resourceReport('8$n'))
  await folder.run()
  await calibrate(folder, '--write')
  expect(await statusAfter(folder, 'switches: 1', 'switches: 7')).toBe(0)
  expect(await statusAfter(folder, 'User time (seconds): 0.00', 'User time (seconds): 0.01')).toBe(0)
  expect(await statusAfter(folder, 'status: 0', 'status: 3')).toBe(1)
  expect(await statusAfter(folder, 'status: 3', 'status: 0')).toBe(0)
  expect(await statusAfter(folder, 'model: 12', 'model: 13')).toBe(1)
})

test('keeps such counters checked when none of them moves', async () => {
  const folder = suite(resourceReport('85'))
  await folder.run()
  await calibrate(folder, '--write')
  expect((await folder.run()).status).toBe(0)
  expect(await statusAfter(folder, 'switches: 1', 'switches: 7')).toBe(1)
})
