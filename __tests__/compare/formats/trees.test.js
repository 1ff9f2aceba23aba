import fc from 'fast-check'
import { parse } from 'valibot'
import { describe, expect, test } from 'vitest'
import { parse as parseYaml } from 'yaml'
import { auditContent, rulesSchema } from '../../../src/compare/index.ts'
import { codeBlocks, section } from '../../docs/pages.js'
import { comparisonOf, same } from '../sides.js'
import { fixture } from './readers.js'

describe.each(['xml', 'yaml'])('%s', (as) => {
  const oracle = fixture(as, 'expected')
  const against = (name, rules) => comparisonOf(oracle, fixture(as, name), { as, ...rules })

  test('the verdicts', async () => {
    const loose = { relTolerance: 1e-9 }
    expect(await against('same')).toEqual({ equal: true, as })
    expect(await against('noise', loose)).toMatchObject({ equal: true, as })
    expect(await against('noise')).toMatchObject({ equal: false })
    expect(await against('moved', loose)).toMatchObject({ equal: false, values: { differing: 1 } })
    expect(await against('nan', loose)).toMatchObject({ equal: false, cause: { kind: 'nan' } })
    expect((await against('missing', loose)).first.path).toMatch(/\/pressure$/)
    expect(await against('cut', loose)).toMatchObject({ equal: false })
  })

  test('it is read only on request, and suggested only where it would pass', async () => {
    const byName = (name) =>
      comparisonOf(oracle, fixture(as, name), { relTolerance: 1e-9 }, { name: `a.${as}` })
    expect(await byName('same')).toMatchObject({ equal: false, advice: [`as: ${as}`] })
    expect((await byName('moved')).advice ?? []).not.toContain(`as: ${as}`)
  })

  test('fields and the audit work by pointer', async () => {
    const rules = { as, fields: { '/**/temperature': 'ignore' } }
    expect((await against('moved', rules)).equal).toBe(true)
    expect((await auditContent({ bytes: oracle }, rules)).values.unchecked).toBeGreaterThanOrEqual(48)
  })

  test('any damage gives a verdict, and a changed digit fails', async () => {
    const place = fc.noBias(fc.nat(oracle.length - 1))
    const property = fc.asyncProperty(
      place,
      fc.constantFrom(...'0159<>&"*:-[{\n\0'),
      async (at, character) => {
        const damaged = Buffer.from(oracle)
        damaged.write(character, at)
        const passes = await same(oracle, damaged, { as })
        const changesDigit =
          at > 40 && /\d\d/.test(character + String.fromCharCode(oracle[at])) && damaged[at] !== oracle[at]
        if (changesDigit) expect(passes).toBe(false)
        if (at < oracle.length - 2) expect(await same(oracle, oracle.subarray(0, at), { as })).toBe(false)
      },
    )
    await fc.assert(property, { seed: 13, numRuns: Number(process.env.FUZZ_RUNS ?? 60) })
  })
})

test.each([
  ['<a x="1" y="b"/>', "<?xml version='1.0'?>\n<a y='b' x='1.0'><!-- note --></a>", true],
  ['<a><b>1 2</b></a>', '<a>\n <b>\n 1\n +2. </b>\n</a>', true],
  ['<a>x &lt; y</a>', '<a>x <![CDATA[<]]> y</a>', true],
  ['<a>é</a>', Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1'), true],
  ['<!DOCTYPE a SYSTEM "a.dtd"><a/>', "<!DOCTYPE a\n SYSTEM 'a.dtd'><a/>", true],
  ['<!DOCTYPE a SYSTEM "a.dtd"><a/>', '<!DOCTYPE a SYSTEM "b.dtd"><a/>', false],
  ['<a>1.5D+00</a>', '<a>1.5</a>', true],
  ['<a><b/><c/></a>', '<a><c/><b/></a>', false],
  ['<a><b/><b/><c/><b/></a>', '<a><b/><c/><b/><b/></a>', false],
  ['<a><b>1 2</b></a>', '<a><b>1</b><b>2</b></a>', false],
  ['<a b="1"/>', '<a><b>1</b></a>', false],
  ['<a>x<b/></a>', '<a><b/>x</a>', false],
  ['<a>x y</a>', '<a>x  y</a>', false],
  ['<a xml:space="preserve"> </a>', '<a xml:space="preserve"/>', false],
  ['<a>007</a>', '<a>7</a>', false],
  ['<a>9007199254740993</a>', '<a>9007199254740992</a>', false],
  ['<a><?run 1?></a>', '<a><?run 2?></a>', false],
])('XML %j against %j passes: %s', async (expected, actual, equal) => {
  expect(await same(expected, actual, { as: 'xml' })).toBe(equal)
})

test.each([
  ['a: 1\nb: [x, .5]', '# note\n{b: ["x", 0.5], a: 0x1}', true],
  ['a: &n [1]\nb: *n', 'a: [1]\nb: [1]', true],
  ['a: [.nan, -.inf, ~]', 'a: [.NaN, -.Inf, null]', true],
  ['a: 1', 'a: "1"', false],
  ['a: .nan', 'a: null', false],
  ['a: 010', 'a: 10', false],
  ['a: 0.10000000000000000001', 'a: 0.1', false],
  ['a: 9007199254740993', 'a: 9007199254740992', false],
  ['a: !metre 1', 'a: !foot 1', false],
  ['a: !!binary YQ==', 'a: !!binary Yg==', false],
  ['a: 1\na: 2', 'a: 3\na: 2', false],
  ['? [1, 2]\n: x', '? [1, 3]\n: x', false],
  ['1\n---\n2', '[1, 2]', false],
])('YAML %j against %j passes: %s', async (expected, actual, equal) => {
  expect(await same(expected, actual, { as: 'yaml' })).toBe(equal)
})

test('a failure in a later document names the line where that starts', async () => {
  const steps = (energy) => `step: 1\ne: 1.5\n---\nstep: 2\ne: ${energy}\n`
  expect((await comparisonOf(steps(2.5), steps(2.6), { as: 'yaml' })).first).toMatchObject({
    line: 3,
    path: '/e',
  })
})

test('rules for lines apply as the file is written, and masks within strings', async () => {
  const run = (host, day) => `<run n="1">\n<host>${host}</host>\n<at>2020-01-0${day}T10:00:00</at>\n</run>\n`
  const rules = { as: 'xml', ignoreLines: ['^<host>'], masks: ['timestamp'] }
  expect(await comparisonOf(run('a', 1), run('b', 2), rules)).toEqual({ equal: true, as: 'xml' })
  expect(await same(run('a', 1), run('b', 2), { ...rules, masks: [] })).toBe(false)
})

test('the manual’s example allows what it says, and no more', async () => {
  const text = section('docs/formats.md', 'XML and YAML')
  const [[oracle], [config]] = [codeBlocks(text, 'xml'), codeBlocks(text, 'yaml')]
  const passes = (from, to) => same(oracle, oracle.replace(from, to), parse(rulesSchema, parseYaml(config)))
  expect([
    await passes('node7', 'node8'),
    await passes('1.31', '1.3100001'),
    await passes('-0.2', '-0.20001'),
  ]).toEqual([true, true, true])
  expect([await passes('0.5', '0.5000001'), await passes('1.31', '1.3101')]).toEqual([false, false])
})

const doubling = Array.from({ length: 40 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join(
  '\n',
)

test.each([
  ['xml', '<a><b>1</b>', 'cut short'],
  ['xml', '<a>1</b>', 'corrupt: line 1'],
  ['xml', '<!DOCTYPE a [<!ENTITY e "1">]><a>&e;</a>', 'not supported: an entity'],
  ['xml', '<a>'.repeat(100), 'more than 64 levels'],
  ['yaml', '', 'cut short'],
  ['yaml', 'a: [1, 2', 'cut short'],
  ['yaml', 'a: &a [*a]', 'the alias *a'],
  ['yaml', `a0: &a0 x\n${doubling}`, 'repeated by aliases'],
  ['yaml', `${'['.repeat(100)}${']'.repeat(100)}`, 'more than 64 levels'],
])('unreadable %s fails on either side (%#)', async (as, content, reason) => {
  const good = as === 'xml' ? '<a>1</a>' : 'a: 1'
  for (const sides of [
    [good, content],
    [content, good],
  ]) {
    const { cause } = await comparisonOf(...sides, { as })
    expect(cause).toEqual({ kind: 'unreadable', message: expect.stringContaining(reason) })
  }
})
