// The audit is held against the verdict itself: each value of an oracle is changed in turn.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { UsageError } from '../../../src/base/usage-error.ts'
import { auditContent } from '../../../src/compare/audit/audit-content.ts'
import { holds } from '../numbers/holds.js'
import { same } from '../sides.js'

const NAMES = ['energy', 'flux', 'cpu', 'mass']
/** Few and alike, so that a mark on the wrong one of two equal values shows. */
const VALUES = ['1', '11', '1.5', '-1.5', '11.5', '0', '2.5e-11', '1.5E+01']
const VALUE = /-?\d+(?:\.\d+)?(?:e[-+]\d+)?/gi
const FAR_AWAY = '987654321'

const name = fc.constantFrom(...NAMES)
const value = fc.constantFrom(...VALUES)
const few = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 })
const rows = few(fc.tuple(...NAMES.map(() => value)))
const text = (lines) => lines.map((line) => `${line}\n`).join('')
const some = (choices) => fc.record(choices, { requiredKeys: [], noNullPrototype: true })
const own = fc.constantFrom('ignore', 'ignore', { tolerance: 0.1 }, { relTolerance: 1e-3 }, {})
const fields = (...keys) =>
  fc.dictionary(fc.constantFrom(...keys), own, { minKeys: 1, maxKeys: 2, noNullPrototype: true })
const pattern = name.map((word) => `^${word}`)

const TOLERANCES = {
  tolerance: fc.constantFrom(0, 1e-9, 2),
  relTolerance: fc.constantFrom(1e-6, 0.5),
  peakTolerance: fc.constant(0.1),
  lastDigit: fc.constant(1),
  exactIntegers: fc.boolean(),
}
const LINE_RULES = {
  ignoreLines: fc.tuple(pattern),
  maskLines: fc.tuple(pattern),
  masks: few(name.map((word) => ({ regex: `(?<=${word} = )[^ ,]+` }))),
  sections: few(
    fc.oneof(
      pattern.map((match) => ({ match, ignore: true })),
      pattern.map((match) => ({ match, only: true })),
      pattern.map((match) => ({ match, tolerance: 0.5 })),
      fc.constant({ from: '^Timing', to: '^Done', ignore: true }),
    ),
  ),
  unordered: fc.boolean(),
}

const logLines = few(
  few(fc.tuple(name, value)).map((pairs) => pairs.map((pair) => pair.join(' = ')).join(', ')),
)
const log = fc
  .tuple(logLines, logLines, logLines)
  .map(([before, timing, after]) => text([...before, 'Timing', ...timing, 'Done', ...after]))
const table = (separator) => rows.map((cells) => text([NAMES, ...cells].map((row) => row.join(separator))))
const tableInLog = fc.tuple(logLines, table('  '), logLines).map(([a, b, c]) => text(a) + b + text(c))
const records = rows.map((cells) =>
  cells.map((row) => `{"energy": ${row[0]}, "flux": [${row[1]}, ${row[2]}], "cpu": "took ${row[3]}"}`),
)
const columnKeys = fields(...NAMES, '1', '4', '*s*')
const jsonMasks = fc.constant([{ regex: 'took .*' }])

const KINDS = [
  ['a log', 'a.log', log, some({ ...TOLERANCES, ...LINE_RULES, onlyLines: few(pattern) })],
  ['a log with no tolerance', 'a.log', log, some(LINE_RULES)],
  ['a table in a log', 'a.log', tableInLog, some({ ...TOLERANCES, ...LINE_RULES, fields: columnKeys })],
  [
    'CSV',
    'a.csv',
    fc.oneof(table(','), table(';'), table('\t')),
    some({ ...TOLERANCES, fields: columnKeys, columns: fc.constant('by-name'), unordered: fc.boolean() }),
  ],
  [
    'JSON',
    'a.json',
    records.map((lines) => `[\n${lines.join(',\n')}\n]\n`),
    some({
      ...TOLERANCES,
      masks: jsonMasks,
      fields: fields('/0', '/*/energy', '/*/flux', '/*/flux/1', '/**/cpu'),
    }),
  ],
  [
    'JSON Lines',
    'a.jsonl',
    records.map(text),
    some({
      ...TOLERANCES,
      masks: jsonMasks,
      unordered: fc.boolean(),
      fields: fields('/energy', '/flux/0', '/cpu'),
    }),
  ],
]

/** Each value of the marked text, with its offset in the oracle. */
function valuesIn(marked) {
  return [...marked.matchAll(VALUE)].map(({ 0: written, index }) => {
    const before = marked.slice(0, index)
    const isChecked = before.lastIndexOf('⟦') <= before.lastIndexOf('⟧')
    return { written, at: before.replace(/[⟦⟧]/g, '').length, isChecked }
  })
}

test.each(KINDS)(
  'in %s, a large change to a checked value fails, and to an unchecked one passes',
  async (_, oracleName, oracles, allRules) => {
    const seen = { checked: 0, unchecked: 0 }
    await holds(60, oracles, allRules, async (oracle, rules) => {
      const context = { name: oracleName }
      const audit = await auditContent({ bytes: Buffer.from(oracle) }, rules, {
        ...context,
        show: true,
      }).catch((error) => {
        if (!(error instanceof UsageError)) throw error
      })
      if (!audit) {
        await expect(same(oracle, oracle, rules, context)).rejects.toThrow(UsageError)
        return
      }
      expect(audit.marked.replace(/[⟦⟧]/g, '')).toBe(oracle)
      const values = valuesIn(audit.marked)
      const checked = values.filter(({ isChecked }) => isChecked).length
      expect(audit.values).toEqual({ checked, unchecked: values.length - checked })
      for (const { written, at, isChecked } of values) {
        const changed = oracle.slice(0, at) + FAR_AWAY + oracle.slice(at + written.length)
        expect({ changed, passes: await same(oracle, changed, rules, context) }).toEqual({
          changed,
          passes: !isChecked,
        })
        seen[isChecked ? 'checked' : 'unchecked']++
      }
    })
    expect(Math.min(seen.checked, seen.unchecked)).toBeGreaterThan(20)
  },
)

test('the loosest value may move by what the audit says, and no further', async () => {
  const sizes = fc.uniqueArray(fc.integer({ min: 1, max: 1e6 }), { minLength: 1, maxLength: 6 })
  const tolerances = fc.record({
    tolerance: fc.constantFrom(0, 1e-3, 0.5),
    relTolerance: fc.constantFrom(1e-6, 1e-2),
    peakTolerance: fc.constantFrom(0, 1e-4),
  })
  await holds(100, sizes, tolerances, async (whole, rules) => {
    const numbers = whole.map((size) => size / 1000)
    const oracle = text(numbers)
    const { loosest } = await auditContent({ bytes: Buffer.from(oracle) }, rules)
    const passesMoved = (at, by) => same(oracle, text(numbers.with(at, numbers[at] + by)), rules)
    expect(await passesMoved(loosest.line - 1, 0.999 * loosest.allowed)).toBe(true)
    for (const [at, number] of numbers.entries()) {
      expect(await passesMoved(at, 1.001 * loosest.share * number)).toBe(false)
    }
  })
})
