import fc from 'fast-check'
import { expect, test } from 'vitest'
import { BUILT_IN_MASKS, masker, masksThatEqualise } from '../../src/compare/masks/masks.ts'
import { holds } from './numbers/holds.js'
import { same } from './sides.js'

const applyMasks = (line, masks) => masker(masks, (label) => `<${label}>`)(line)

test.each([
  ['2015-01-28T17:34:01.123456Z', '<timestamp>'],
  ['[2015-01-28 17:34:01,123] up', '[<timestamp>] up'],
  ['2015-01-28 17:34:01 -0500', '<timestamp>'],
  ['Wed, 28 Jan 2015 17:34:01 GMT', '<timestamp>'],
  ['Wed Jan  7 17:34:01 UTC 2015', '<timestamp>'],
  ['Jan 28 17:34:01 host', '<timestamp> host'],
  ['January 28, 2015 at 5:34 PM', '<timestamp>'],
  ['on 2Mar2017 at 23:56: 9', 'on <timestamp>'],
  ['run_20150128T173401Z.log', 'run_<timestamp>.log'],
  ['1/28/15 17:34', '<timestamp>'],
  ['28.01.2015 and 2016-02-29.', '<date> and <date>.'],
  ['at 17:34:01', 'at <time>'],
  ['10:00:00-11:00:00 --12:00:00-- a - 13:00:00', '<time>-<time> --<time>-- a - <time>'],
  [
    '0.04s CPU, 12 ms, 3.5e-2 seconds, 1m55.41s, 1h 2m, 5 min',
    '<duration> CPU, <duration>, <duration>, <duration>, <duration>, <duration>',
  ],
  ['id 550E8400-e29b-41d4-a716-446655440000', 'id <uuid>'],
  ['<Foo at 0x7ffd5e8c1a40>', '<Foo at <address>>'],
  ['\x1b[1;32mok\x1b(B\x1b[m', 'ok'],
])('masks %j', (line, masked) => {
  expect(applyMasks(line, BUILT_IN_MASKS)).toBe(masked)
})

test.each([
  ['2015-01-28 17:34:01,123', '<timestamp>,123'],
  ['2015-01-28 17:34:01,123,4.5', '<timestamp>,123,4.5'],
  ['2015-01-28 17:34:01 -1234', '<timestamp> -1234'],
  ['2015-01-28 17.5', '<date> 17.5'],
  ['2015-01-28 25:61', '<date> 25:61'],
])('leaves the result beside the timestamp in %j', (line, masked) => {
  expect(applyMasks(line, BUILT_IN_MASKS)).toBe(masked)
})

test.each([
  '2015-02-29 2015-13-01 31/31/2015 24:00:61 1.2.3 10/20/30 20150128 16:9',
  '5 m 9.8 m/s 3 s^-1 2 s-1 4 s/m 12 steps 1.5 s = 3',
  'dec -12:34:56.78 +05:23:28 (−00:41:07.5) dec=-5:23:28',
  '05:34:31.94 +22:00:52.2',
  '5499 ave 5499 max 5499 min',
  'flags 0xFF00 colour 0xff00ff 0x1.8p3',
])('masks nothing in %j', (line) => {
  expect(applyMasks(line, BUILT_IN_MASKS)).toBe(line)
})

test('a format masks only real dates', () => {
  expect(applyMasks('28/01/15 30/02/15 128/01/15', [{ timestamp: '%d/%m/%y' }])).toBe(
    '<timestamp> 30/02/15 128/01/15',
  )
  expect(applyMasks('(2015-01-28 17:34:01) 5%', [{ timestamp: '(%F %T) 5%%' }])).toBe('<timestamp>')
})

test.each([
  ['at 2015-01-28 17:34\n', 'at <timestamp>\n', ['timestamp']],
  ['at 2015-01-28 17:34\n', 'at \n', ['timestamp']],
  ['at 2015-01-28 17:34\n', 'at 2015-01-28\n', ['timestamp']],
  ['took 5 ms\n', 'took 0x7ffd5e8c1a40\n', ['duration', 'address']],
  ['pid 1\n', 'port 1\n', [{ regex: 'pid \\d' }, { regex: 'port \\d' }]],
  [Buffer.from('\xe9 5 ms\n', 'latin1'), Buffer.from('\xe8 6 ms\n', 'latin1'), ['duration']],
])('a mask does not make %j equal %j', async (expected, actual, masks) => {
  expect(await same(expected, actual, { masks })).toBe(false)
})

test.each([{}, { tolerance: 0 }])(
  'the padding before a masked time does not count under %j',
  async (rules) => {
    expect(await same('cpu:  9.5s 1\n', 'cpu:110.5s 1\n', { masks: ['duration'], ...rules })).toBe(true)
  },
)

test('a mask hides the right bytes among characters beyond ASCII', async () => {
  const rules = { masks: ['timestamp', 'ansi'] }
  expect(await same('é😀 17:34:01 ü 7:00:00 x\n', '\x1b[1mé😀 17:34:02 ü 17:00:00 x\n', rules)).toBe(true)
  expect(await same('é😀a 17:34:01 x\n', 'é😀b 17:34:01 x\n', rules)).toBe(false)
})

test('line rules see lines without their colours or their CR', async () => {
  expect(
    await same('# a\r\nx\r\n', '\x1b[2m# b\x1b[0m\nx\n', { masks: ['ansi'], ignoreLines: ['^# .$'] }),
  ).toBe(true)
})

test('an output that has none of the lines to keep fails', async () => {
  expect(await same('energy 1\n', 'crashed\n', { onlyLines: ['^energy'] })).toBe(false)
})

test('names the fewest masks that make two lines equal', () => {
  expect(masksThatEqualise('17:34:01 took 5 ms', '17:34:02 took 5 ms')).toEqual(['timestamp'])
  expect(masksThatEqualise('17:34:01 took 5 ms', '17:34:02 took 6 ms')).toEqual(['timestamp', 'duration'])
  expect(masksThatEqualise('same', 'same')).toEqual([])
  expect(masksThatEqualise('17:34:01 x=1', '17:34:02 x=2')).toBeUndefined()
})

test('a signed angle does not fit a format either', () => {
  expect(applyMasks('12:34:56 -12:34:56', [{ timestamp: '%T' }])).toBe('<timestamp> -12:34:56')
})

test('what a line hides does not depend on the lines before it', () => {
  const start = fc.constantFrom(
    '',
    '[',
    '-',
    '2015-01-28T',
    '2015-02-30 ',
    'Sun Feb 29 ',
    '1/28/15 ',
    '20150128T',
  )
  const clock = fc.constantFrom(
    '17:34:01',
    '17:34:02',
    '25:00:00',
    '7:34:01',
    '17:34',
    '173401',
    '17:34:01.5',
    '17:34 PM',
  )
  const end = fc.constantFrom(
    '',
    'Z',
    ' UTC',
    ' 2015',
    ' 2016',
    ' 1.5',
    '.5',
    ' +01:00',
    ' +01:00:00',
    ' at 18:00:00',
    '/2/2015',
  )
  return holds(2000, start, fc.array(fc.tuple(clock, end), { minLength: 4 }), async (first, rests) => {
    const mask = masker(['timestamp'])
    for (const line of rests.map((rest) => first + rest.join('')))
      expect(mask(line)).toBe(masker(['timestamp'])(line))
  })
})
