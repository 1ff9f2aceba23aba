import fc from 'fast-check'
import { expect, test } from 'vitest'
import { UsageError } from '../../src/base/usage-error.ts'
import { decodedChunks } from '../../src/compare/lines/decoded-chunks.ts'
import { bytesOf } from '../../src/compare/lines/line.ts'
import { readLines } from '../../src/compare/lines/read-lines.ts'
import { holds } from './numbers/holds.js'
import { comparisonOf, outcomeOf, same, splitLine } from './sides.js'

// The reference holds every number as a BigInt count of 1e-800.
const UNIT = 800
const units = (digits, scale) => BigInt(digits) * 10n ** BigInt(UNIT + scale)
const abs = (value) => (value < 0n ? -value : value)

/** Writes digits x 10^scale with a point and an exponent, as C or Fortran might. */
function written(digits, scale, letter = 'e') {
  const text = String(abs(digits)).padStart(2, '0')
  return `${digits < 0n ? '-' : ''}${text[0]}.${text.slice(1)}${letter}${scale + text.length - 1}`
}

const digits = fc
  .integer({ min: 1, max: 26 })
  .chain((length) => fc.bigInt(-(10n ** BigInt(length)), 10n ** BigInt(length)))
const scale = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: -25, max: 5 }) },
  { weight: 1, arbitrary: fc.integer({ min: -400, max: 400 }) },
)
const amount = (min, max) =>
  fc.tuple(fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 999 })), fc.integer({ min, max }))

test('the numeric verdict is that of exact arithmetic, at and around the bound', () =>
  holds(
    4000,
    fc.record({
      digits,
      scale,
      absolute: amount(-28, 2),
      relative: amount(-22, 0),
      lastDigit: fc.constantFrom(0, 0, 1, 3),
      side: fc.constantFrom(-1n, 1n),
      nudge: fc.constantFrom(-1n, 0n, 0n, 1n),
      finer: fc.integer({ min: -6, max: 25 }),
      letter: fc.constantFrom('e', 'E', 'D'),
    }),
    async (given) => {
      const expected = units(given.digits, given.scale)
      const sum = units(...given.absolute) + (abs(expected) * units(...given.relative)) / units(1, 0)
      const last = units(given.lastDigit, given.scale)
      const bound = (sum + last + abs(sum - last)) / 2n
      const actualScale = given.scale - given.finer
      const actualDigits = (expected + given.side * bound) / units(1, actualScale) + given.nudge
      const rules = {
        tolerance: Number(given.absolute.join('e')),
        relTolerance: Number(given.relative.join('e')),
        lastDigit: given.lastDigit,
      }
      const passes = abs(units(actualDigits, actualScale) - expected) <= bound
      const sides = [written(given.digits, given.scale), written(actualDigits, actualScale, given.letter)]
      expect(await same(...sides, rules)).toBe(passes)
      // Only in the middle of a file can a line take the shortcut for rows of plain numbers.
      expect(await same(...sides.map((side) => `start\n${side}\nthe end\n`), rules)).toBe(passes)
    },
  ))

const fragment = fc.constantFrom(
  ...'0 1 9 00 123 1.5 -2.5e-7 1e400 . - + e E D , ; : / * " \\ { } [ ] # NaN inf x Jan 2015-01-28 17:34:01 true é'.split(
    ' ',
  ),
  ...[' ', ' ', '\t', '\n', '\n', '\r\n', '\r', '\0', '\x1f', '\x1b[1m', '\ufeff'],
)
const text = fc.array(fragment, { maxLength: 40, size: 'max' }).map((parts) => parts.join(''))
const content = fc.oneof(
  { weight: 4, arbitrary: text.map((some) => Buffer.from(some)) },
  { weight: 1, arbitrary: text.map((some) => Buffer.from(`\ufeff${some}`, 'utf16le')) },
  { weight: 1, arbitrary: fc.json().map((some) => Buffer.from(some)) },
  { weight: 1, arbitrary: fc.uint8Array({ maxLength: 200 }).map((some) => Buffer.from(some)) },
)
const rules = fc.record(
  {
    as: fc.constantFrom('auto', 'bytes', 'text', 'numeric', 'table', 'json'),
    tolerance: fc.constantFrom(0, 1e-9, 5),
    relTolerance: fc.constantFrom(0, 1e-3, 2),
    lastDigit: fc.constantFrom(0, 1),
    peakTolerance: fc.constantFrom(0, 0.1),
    exactIntegers: fc.boolean(),
    masks: fc.subarray([
      'timestamp',
      'duration',
      'uuid',
      'address',
      'ansi',
      { regex: 'x*' },
      { timestamp: '%H:%M' },
    ]),
    ignoreLines: fc.constant(['^#']),
    maskLines: fc.constant(['true']),
    unordered: fc.boolean(),
  },
  { requiredKeys: [] },
)

test('any file equals itself under any rules', () =>
  holds(500, content, rules, async (bytes, given) => {
    expect(await same(bytes, bytes, given)).toBe(true)
  }))

test('and also when a byte-order mark keeps the bytes from being identical', () =>
  holds(1000, text, rules, async (some, given) => {
    fc.pre(given.as !== 'bytes' && !some.includes('\0') && !some.startsWith('\ufeff'))
    expect(await same(some, `\ufeff${some}`, given)).toBe(true)
    expect(await same(Buffer.from(`\ufeff${some}`, 'utf16le'), some, given)).toBe(true)
  }))

test('random bytes never crash a comparison, and a failure always says something', () =>
  holds(
    2000,
    content,
    content,
    content,
    rules,
    fc.boolean(),
    async (shared, left, right, given, withFields) => {
      const all = withFields ? { ...given, fields: { 1: { tolerance: 1 } } } : given
      const outcome = await outcomeOf(
        Buffer.concat([shared, left]),
        Buffer.concat([shared, right]),
        all,
      ).catch((error) => {
        if (!(withFields && error instanceof UsageError)) throw error
      })
      if (outcome?.comparison.equal !== false) return
      expect(outcome.comparison.summary).toMatch(/\w/)
      expect(JSON.parse(JSON.stringify(outcome.comparison))).toStrictEqual(outcome.comparison)
      expect(outcome.fullDiff).not.toMatch(/[^\P{Cc}\t\n]/u)
    },
  ))

test('the pieces of a line join up to it, and every number among them is one', () =>
  holds(3000, text, async (some) => {
    const line = some.replaceAll('\n', ' ')
    const pieces = splitLine(line)
    expect(pieces.map((piece) => piece.text).join('')).toBe(line)
    for (const { text: number } of pieces.filter((piece) => piece.kind === 'number')) {
      expect(number).toMatch(/^[-+]?((\d+\.?\d*|\.\d+)([ed][-+]?\d+|[-+]\d{3})?|nan|inf)$/i)
    }
  }))

test('where the read chunks end makes no difference', () => {
  const read = (bytes, chunkBytes) => {
    const source = readLines(decodedChunks({ bytes }, chunkBytes), 'text')
    const all = []
    for (let line = source(); line; line = source())
      all.push([line.number, bytesOf(line).toString('hex'), line.terminated])
    return all
  }
  const utf16 = fc
    .array(fc.constantFrom('a', '\r', '\n', '\ud83d', '\ude00'))
    .map((some) => Buffer.from(`\ufeff${some.join('')}`, 'utf16le'))
  const broken = fc
    .tuple(utf16, fc.boolean(), fc.uint8Array({ maxLength: 1 }))
    .map(([bytes, swap, tail]) => Buffer.concat([swap ? bytes.swap16() : bytes, tail]))
  return holds(
    1500,
    fc.oneof(content, broken),
    fc.integer({ min: 1, max: 17 }),
    async (bytes, chunkBytes) => {
      expect(read(bytes, chunkBytes)).toEqual(read(bytes, 1 << 20))
    },
  )
})

const value = fc.double({ min: -1e6, max: 1e6, noNaN: true })
const formats = [
  String,
  (x) => x.toFixed(4),
  (x) => x.toExponential(11),
  (x) => x.toExponential(16).replace('e', 'D'),
]
const grid = (cell) =>
  fc
    .integer({ min: 1, max: 4 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }))
const layouts = {
  numeric: (rows) => rows.map((row) => `${row.join('  ')}\n`).join(''),
  table: (rows) => rows.map((row) => `${row.join(',')}\n`).join(''),
  json: (rows) =>
    `[${rows.map((row) => `[${row.map((cell) => cell.replace('D', 'e').replace(/^[a-z]+$/, '"$&"'))}]`)}]`,
}
const mode = fc.constantFrom(...Object.keys(layouts))

test('changing any one token beyond the tolerance fails', () =>
  holds(
    1000,
    grid(fc.oneof(value, fc.constantFrom('alpha', 'beta'))),
    fc.record({
      as: mode,
      unordered: fc.boolean(),
      masks: fc.subarray(['timestamp', 'duration', 'uuid', 'address']),
    }),
    fc.constantFrom(...formats),
    fc.nat(),
    async (rows, given, format, pick) => {
      const print = (all) =>
        layouts[given.as](
          all.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : format(cell)))),
        )
      const changed = structuredClone(rows)
      const row = changed[pick % rows.length]
      const column = (pick >> 8) % row.length
      // Under `unordered`, a change smaller than the tolerance times the rows could be passed along them.
      row[column] = typeof row[column] === 'string' ? 'gamma' : row[column] + (given.unordered ? 0.1 : 0.003)
      expect(await same(print(rows), print(changed), { ...given, tolerance: 0.001 })).toBe(false)
    },
  ))

test('the suggested tolerance passes, and a tenth less does not', () =>
  holds(
    1000,
    grid(fc.tuple(value, fc.constantFrom(0, 1e-16, 1e-13, 1e-5, 0.01, -2), fc.constantFrom(0, 1e-9, 0.01))),
    fc.record({
      as: mode,
      tolerance: fc.constantFrom(0, 1e-12, 0.005),
      relTolerance: fc.constantFrom(0, 1e-14, 1e-6),
    }),
    fc.constantFrom(...formats),
    async (rows, given, format) => {
      const print = (cell) => layouts[given.as](rows.map((row) => row.map((parts) => format(cell(parts)))))
      const [expected, actual] = [
        print(([x]) => x),
        print(([x, scaled, shifted]) => x * (1 + scaled) + shifted),
      ]
      const { equal, suggestion } = await comparisonOf(expected, actual, given)
      fc.pre(!equal && !/\b\d{1,3},\d{3}\b/.test(given.as === 'numeric' ? expected : ''))
      expect(suggestion.tolerance).toBeGreaterThan(0)
      for (const [rule, amount] of Object.entries(suggestion)) {
        expect(await same(expected, actual, { ...given, [rule]: amount })).toBe(true)
        if (amount > 1e-300)
          expect(await same(expected, actual, { ...given, [rule]: amount * 0.9 })).toBe(false)
      }
    },
  ))

function canPair(expected, actual, close) {
  if (expected.length === 0) return true
  return actual.some(
    (row, at) => close(expected[0], row) && canPair(expected.slice(1), actual.toSpliced(at, 1), close),
  )
}

test('unordered passes exactly when some pairing of the lines does', () => {
  const point = fc.tuple(fc.nat(4), fc.nat(4))
  const moves = fc.tuple(point, fc.tuple(fc.integer({ min: -1, max: 2 }), fc.integer({ min: -1, max: 1 })))
  return holds(1500, fc.array(moves, { minLength: 1, maxLength: 8 }), async (given) => {
    const expected = given.map(([from]) => from)
    const actual = given.map(([[x, y], [dx, dy]]) => [x + dx, y + dy]).reverse()
    const close = (a, b) => a.every((x, at) => Math.abs(x - b[at]) <= 1)
    expect(
      await same(layouts.numeric(expected), layouts.numeric(actual), { unordered: true, tolerance: 1 }),
    ).toBe(canPair(expected, actual, close))
  })
})

test('the diff of two texts turns the oracle into the output', async () => {
  const { applyPatch } = await import('diff')
  const file = fc.array(fc.constantFrom('a\n', 'b\n', 'c\n', 'd\n', '\n'), { maxLength: 30, size: 'max' })
  await holds(
    1000,
    file,
    fc.array(fc.tuple(fc.nat(30), fc.nat(3), file), { minLength: 1, maxLength: 3 }),
    async (oracle, edits) => {
      const output = edits.reduce(
        (all, [at, gone, added]) => all.toSpliced(at, gone, ...added.slice(0, 3)),
        oracle,
      )
      const [expected, actual] = [oracle.join(''), output.join('')]
      fc.pre(expected !== actual)
      expect(applyPatch(expected, (await outcomeOf(expected, actual)).fullDiff)).toBe(actual)
    },
  )
})

test('JSON is equal exactly when its parsed values are', () =>
  holds(
    700,
    fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' }),
    fc.jsonValue({ maxDepth: 1 }),
    async (one, other) => {
      const escaped = JSON.stringify(one, undefined, 1).replace(
        /[^\n -~]/g,
        (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
      )
      expect(await same(JSON.stringify(one), `${escaped}\n`, { as: 'json' })).toBe(true)
      const { isDeepStrictEqual } = await import('node:util')
      const [left, right] = [JSON.stringify(one), JSON.stringify(other)]
      expect(await same(left, right, { as: 'json' })).toBe(
        isDeepStrictEqual(JSON.parse(left), JSON.parse(right)),
      )
    },
  ))
