import { expect, test } from 'vitest'
import { auditContent } from '../../../src/compare/audit/audit-content.ts'
import { comparisonOf, lines } from '../sides.js'

const column = (fill) => `x temp\n1 280.5\n2 ${fill}\n3 281.5\n`
const TABLE = 't x cpu\n1 1.5 0.1\n2 1.6 0.1\n'
const CPU = { fields: { cpu: 'ignore' } }
const PEAK = { peakTolerance: 1e-3 }

/** The codes that a comparison gives, once it is clear that an audit gives the same. */
async function codesOf(oracle, rules, name = 'a.txt') {
  const { warnings = [] } = await comparisonOf(oracle, oracle, rules, { name })
  const audit = await auditContent({ bytes: Buffer.from(oracle) }, rules, { name })
  const unused = audit.unusedPatterns.map(() => 'unused-pattern')
  const codes = warnings.map(({ code }) => code)
  expect([...audit.warnings.map(({ code }) => code), ...unused]).toEqual(codes)
  return codes
}

test.each([
  ['all-lines-ignored', 'every line fits the pattern', 'energy 1.5\n', { ignoreLines: ['energy'] }],
  [
    'all-lines-ignored',
    'an ignored block',
    'a\n1\nb\n',
    { sections: [{ from: 'a', to: 'b', ignore: true }] },
  ],
  ['nothing-checked', 'an empty alternative', 'energy 1.5\n', { ignoreLines: ['^Host|'] }],
  ['nothing-checked', 'the same on stderr', 'oops\n', { ignoreLines: ['.*'] }, 'a.err'],
  ['nothing-checked', 'mask-lines', 'a 1\nb 2\n', { maskLines: ['.'] }],
  ['nothing-checked', 'a mask', 'a 1\nb 2\n', { masks: [{ regex: '.+' }], tolerance: 0 }],
  [
    'nothing-checked',
    'a mask of every number',
    'a 1.5\nb 2.5\n',
    { masks: [{ regex: '[\\d.]+' }], tolerance: 1e-6 },
  ],
  ['nothing-checked', 'all but the heading', 't u\n1 2.5\n', { ignoreLines: ['^\\d'], relTolerance: 1e-6 }],
  ['nothing-checked', 'every column', 't u\n1 2\n', { fields: { t: 'ignore', u: 'ignore' } }],
  ['nothing-checked', 'every key', '{"e": 1.5}', { fields: { '/*': 'ignore' } }, 'a.json'],
  ['unused-pattern', 'ignore-lines', 'Host a\n1\n', { ignoreLines: ['^Hots'] }],
  ['unused-pattern', 'one of two only-lines', 'e 1\nf 2\n', { onlyLines: ['^e', '^F'] }],
  ['unused-pattern', 'mask-lines', 'e 1\n', { maskLines: ['^pid'] }],
  ['unused-pattern', 'a regex mask', 'e 1\n', { masks: [{ regex: 'pid \\d+' }] }],
  ['unused-pattern', 'a mask in JSON', '{"pid 1": "e"}', { masks: [{ regex: 'pid \\d+' }] }, 'a.json'],
  ['unused-pattern', 'a section', 'e 1\n', { sections: [{ match: '^iter', tolerance: 1 }] }],
  ['wide-relative-tolerance', 'a percentage', '5\n', { relTolerance: 1 }],
  ['wide-relative-tolerance', 'of a field', 't u\n1 2\n', { fields: { u: { relTolerance: 5 } } }],
  ['wide-relative-tolerance', 'of a section', 'e 1\n', { sections: [{ match: 'e', peakTolerance: 2 }] }],
  ['wide-tolerance', 'a lost minus sign', 'e 1.5 -2\n', { tolerance: 1e6 }],
  ['wide-tolerance', 'cross sections', '0\n3.2e-24\n4.1e-24\n', { tolerance: 1e-9 }],
  ['wide-tolerance', 'charges', '1.6e-19\n-1.6e-19\n', { tolerance: 1e-9 }],
  ['wide-tolerance', 'concentrations', '{"c": [3.2e-12, 4e-10]}', { tolerance: 1e-6 }, 'a.json'],
  ...[
    '9.96921e36',
    '9.96921D+36',
    '-1.0e+20',
    '0.100000+100',
    '3.4028235E38',
    '-9999',
    '-9999.00',
    '-999.9',
    '-9.999E+03',
    '0.9999E+04',
    '-32768',
    '2147483647',
    '99999999999',
    '1000000000000000',
  ].map((fill) => ['fill-value-peak', fill, column(fill), { peakTolerance: 0.01 }]),
  ['fill-value-peak', 'in JSON', '[{"t": 280.5}, {"t": 1e30}]', PEAK, 'a.json'],
  ['fill-value-peak', 'far down', `${lines(30_000, (at) => `${at}.5`)}1e30\n`, PEAK],
  ['column-outside-table', 'a result below', 'a b c\n1 2 3\nFinal energy 7.0\n', { fields: { 3: 'ignore' } }],
  ['column-outside-table', 'a title with a number', `${TABLE}Results after 3 steps\n1 2.0 7.0\n`, CPU],
  ['column-outside-table', 'a bare title', `${TABLE}\nResults\n1 2.0 7.0\n`, { ...CPU, as: 'table' }],
  ['column-outside-table', 'a padded title', 't,x,cpu\n0,1.5,0.1\nResults,,\n1,2.0,7.0\n', CPU, 'a.csv'],
  ['column-outside-table', 'a second header', 'run,cpu\na,2\nkey,energy\nb,4\n', CPU, 'a.csv'],
  [
    'column-outside-table',
    'a tolerance',
    `${TABLE}After 3 more steps\n1 2.0 7.0\n`,
    { fields: { cpu: { relTolerance: 0.5 } } },
  ],
  ['wide-section', 'a stray bar', 'it 1\ne 2.5\n', { sections: [{ match: '^it|', relTolerance: 0.5 }] }],
  [
    'wide-section',
    'bars meant as text',
    '| it | 1\n',
    { sections: [{ match: '| it |', relTolerance: 0.5 }] },
  ],
  ['wide-tolerance', 'half a period', 't p\n500 200.5\n', { fields: { p: { tolerance: 180, period: 360 } } }],
  ['numbered-header', 'from pandas', ',0,1,2\n0,1.5,2.5,3.5\n', { fields: { 2: 'ignore' } }, 'a.csv'],
])('%s: %s', async (code, _, oracle, rules, name) => {
  expect(await codesOf(oracle, rules, name)).toEqual([code])
})

test.each([
  ['an allow-list for stderr', 'Warning: old\n', { ignoreLines: ['^Warning', '^Note'] }, 'ref/stderr.txt'],
  ['an empty stderr', '', { ignoreLines: ['^Warning'] }, 'a.err'],
  ['an empty oracle', '', { tolerance: 1 }],
  ['zeros', '0 0.0\n', { tolerance: 1e-3 }],
  ['rounding around zero', 'residual 2.2e-16\n', { tolerance: 1e-6 }],
  ['noise of both signs', '3e-11\n-2e-10\n', { tolerance: 1e-6 }],
  ['a converged residual', 'residual 3.1e-12\n', { tolerance: 1e-8 }],
  ['one value above the tolerance', '1e-9\n2.5\n', { tolerance: 1e-3 }],
  ['a built-in mask with nothing to hide', 'e 1\n', { masks: ['timestamp', 'ansi'] }],
  ['text whose only value is a time', 'Finished at 17:34:01\n', { masks: ['timestamp'], tolerance: 1e-6 }],
  ['text whose only value is a process id', 'ok, pid 12\n', { masks: [{ regex: 'pid \\d+' }] }],
  [
    'text whose only value is on an ignored line',
    'ok\nElapsed 3.2\n',
    { ignoreLines: ['^Elapsed'], tolerance: 1e-6 },
  ],
  ['a column that decays to noise', '1e3\n1\n1e-15\n', PEAK],
  ['large values', '2.5e30\n1.9e29\n', PEAK],
  ['a peak just below 1', '0.9999\n0.002\n', PEAK],
  ['a peak just below 10', '9.999\n0.002\n', PEAK],
  ['a count up to 999', lines(1000, (at) => at), PEAK],
  ['a fill value with its own rule', column('1e30'), { ...PEAK, fields: { temp: { relTolerance: 1e-6 } } }],
  ['a pattern for the last line', `${lines(5000, (at) => at)}Host a\n`, { ignoreLines: ['^Host'] }],
  ['a message among rows that carry on', `${TABLE}WARNING: 3 atoms were lost\n3 1.7 0.1\n`, CPU],
  ['a comment between blocks', `${TABLE}\n# block 2\n1 1.7 0.1\n`, CPU],
  ['a header that is repeated', `${TABLE}Run 2\n${TABLE}`, CPU],
  ['a header that is repeated in a table', `${TABLE}Run 2\n${TABLE}`, { ...CPU, as: 'table' }],
  ['rows with no values', 'run,cpu\na,2\nb,NA\nc,3\nd,\ne,1\n', CPU, 'a.csv'],
  ['a last section for all other lines', 'e 2.5\n', { sections: [{ match: '.', relTolerance: 0.1 }] }],
  ['a header that counts from 1', '1,2,3\n1.5,2.5,3.5\n', { fields: { 2: 'ignore' } }, 'a.csv'],
])('no warning for %s', async (_, oracle, rules, name) => {
  expect(await codesOf(oracle, rules, name)).toEqual([])
})

test('an audit finds a result below a table that is too long for a run to search', async () => {
  const bytes = Buffer.from(`a b c\n${lines(8000, () => '1 2 3')}Final energy 7.0\n`)
  const { warnings } = await auditContent({ bytes }, { fields: { 3: 'ignore' } })
  expect(warnings).toMatchObject([
    { code: 'column-outside-table', message: expect.stringContaining('line 8002') },
  ])
})

test('a value is unchecked under a tolerance of half its period', async () => {
  const rules = { fields: { p: { tolerance: 180, period: 360 } } }
  const { values } = await auditContent({ bytes: Buffer.from('t p\n1 200.5\n') }, rules)
  expect(values).toEqual({ checked: 1, unchecked: 1 })
})

test.each([
  ['(1,5,-0,75)\n', '(1,5,0,75)\n', ['doubtful-number']],
  ['(0,75,1,5)\n', '(-0,75,1,5)\n', ['doubtful-number']],
  [`${'x\n'.repeat(5000)}8\x01\xf3\x40`, `${'x\n'.repeat(5000)}9\x01\xf3\x40`, ['doubtful-number']],
  ['doubles\n8,\xe8\xf3\x40', 'doubles\n9,\xe8\xf3\x40', ['doubtful-number']],
  ['(1,5,-0,75)\n', '(1,5,-0,75) \n', undefined],
  ['[1,-0,0.75]\n', '[1,0,0.75]\n', undefined],
  ['caf\xe9 au lait 1.5', 'caf\xe9 au lait 1.6', undefined],
])('a pass is doubted only where its numbers may be none: case %#', async (expected, actual, codes) => {
  const sides = [expected, actual].map((text) => Buffer.from(text, 'latin1'))
  const { equal, warnings } = await comparisonOf(...sides, { relTolerance: 0.2 })
  expect([equal, warnings?.map(({ code }) => code)]).toEqual([true, codes])
})

test('a pattern is in use when only the output has its line', async () => {
  expect(await comparisonOf('1\n', 'Host a\n1\n', { ignoreLines: ['^Host'] })).toEqual({
    equal: true,
    as: 'text',
  })
})

test('a warning names the oracle, the rule and the fix', async () => {
  const { warnings } = await comparisonOf(
    '0.5\n',
    '0\n',
    { tolerance: 1, maskLines: ['^pid'] },
    { name: 'a.out' },
  )
  expect(warnings.map(({ message }) => message)).toEqual([
    'tolerance: 1 is wider than every value of a.out, whose largest is 0.5, so zeros would pass. Use "rel-tolerance", or a smaller "tolerance".',
    "mask-lines: '^pid' matches nothing in a.out. Correct the pattern, or remove it.",
  ])
})

test.each([
  ['T=300.50K', 'T=300.51K', { tolerance: 0.1 }, true, ['doubtful-number']],
  ['c 0.50M', 'c 0.51M', { tolerance: 0.1 }, true, ['doubtful-number']],
  ['T=300.50K', 'T=300.51K', { relTolerance: 0.001 }, true, undefined],
  ['T=300.50K 1.0', 'T=300.50K 1.05', { tolerance: 0.1 }, true, undefined],
  ['1.5K rows', '1.6K rows', { tolerance: 0.1 }, false, undefined],
])(
  'a letter that is likely a unit is taken for one: %s, %s, %j',
  async (expected, actual, rules, passes, codes) => {
    const { equal, warnings } = await comparisonOf(expected, actual, rules)
    expect([equal, warnings?.map(({ code }) => code)]).toEqual([passes, codes])
  },
)

test.each([
  ['[0,1]', '[-0,1]', { tolerance: 0 }],
  ['z = (1,1e-17)', 'z = (1,0)', { tolerance: 1e-9 }],
  ['range {1,99}', 'range {1,100}', { relTolerance: 0.02 }],
  ['[0,1]\nend', 'end\n[-0,1]', { tolerance: 0, unordered: true }],
  ['n,range\n1,"[0,1]"', 'n,range\n1,"[-0,1]"', { tolerance: 0, as: 'table' }],
  ['t z w\n1.0 (0,1) 5.0', 't z w\n1.0 (-0,1) 6.0', { tolerance: 0, fields: { 4: 'ignore' } }],
])('%j passes as %j with one warning, as the pair may be one number', async (expected, actual, rules) => {
  const { equal, warnings } = await comparisonOf(`${expected}\n`, `${actual}\n`, rules)
  expect([equal, warnings.map(({ code }) => code)]).toEqual([true, ['doubtful-number']])
})

test.each([
  ['[0,1]', '[0,2]'],
  ['[0,1] 5.0', '[-0,1] 6.0'],
  ['[0,1] slope -0,75', '[0,1] slope 0,75'],
  ['(-0,05)', '(0,05)'],
  ['(-0,75E+03)', '(0,75E+03)'],
  ['[-0,75; 1,5]', '[0,75; 1,5]'],
])('brackets do not let %j pass as %j', async (expected, actual) => {
  expect((await comparisonOf(`${expected}\n`, `${actual}\n`, { tolerance: 0 })).equal).toBe(false)
})

test('a pair in brackets that passes in both readings gets no warning', async () => {
  const { equal, warnings } = await comparisonOf('[0,1] 5.0\n', '[0,1] 5.01\n', { tolerance: 0.1 })
  expect([equal, warnings]).toEqual([true, undefined])
})

test('a number keeps its power of ten across an uncertainty with a decimal comma', async () => {
  const { equal } = await comparisonOf('1.5(0,2)e8\n', '1.6(0,2)e8\n', { tolerance: 1 })
  expect(equal).toBe(false)
})
