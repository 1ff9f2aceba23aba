import { describe, expect, test } from 'vitest'
import { comparisonOf, same } from './sides.js'

const log = ({ steps = '20', energy = '-7.5000', timing = ['fft 1.2', 'io 0.3'], end = 'done 1.0' } = {}) =>
  `iterations ${steps}\nenergy ${energy}\nTiming breakdown\n${timing.map((line) => `${line}\n`).join('')}\n${end}\n`
const TIMING = { from: '^Timing', to: '^$' }

describe('a section with a tolerance', () => {
  const rules = { relTolerance: 1e-9, sections: [{ match: '^iterations', relTolerance: 0.2 }] }

  test.each([
    [{ steps: '24' }, true],
    [{ steps: '25' }, false],
    [{ energy: '-7.5001' }, false],
    [{ steps: '24', energy: '-7.5000000001' }, true],
  ])('applies to its own lines alone: %j', async (change, equal) => {
    expect(await same(log(), log(change), rules)).toBe(equal)
  })

  test('replaces the general tolerances, also where it is tighter', async () => {
    const tight = { tolerance: 10, sections: [{ match: '^energy', relTolerance: 1e-9 }] }
    expect(await same(log(), log({ steps: '29' }), tight)).toBe(true)
    expect(await same(log(), log({ energy: '-7.6' }), tight)).toBe(false)
  })

  test('is enough to have numbers compared, and leaves the other lines exact', async () => {
    const { sections } = rules
    expect(await comparisonOf(log(), log({ steps: '21' }), { sections })).toMatchObject({
      equal: true,
      as: 'numeric',
    })
    expect(await same(log(), log({ energy: '-7.5000000001' }), { sections })).toBe(false)
  })

  test('covers a block with both of its ends', async () => {
    const block = { sections: [{ from: '^a', to: '^c', tolerance: 1 }] }
    expect(await same('a 1\nb 1\nc 1\nd 1\n', 'a 2\nb 2\nc 2\nd 1\n', block)).toBe(true)
    expect(await same('a 1\nb 1\nc 1\nd 1\n', 'a 2\nb 2\nc 2\nd 2\n', block)).toBe(false)
  })

  test('loses to an earlier entry that fits the line', async () => {
    const sections = [
      { match: '^fft', tolerance: 0.01 },
      { ...TIMING, ignore: true },
    ]
    expect(await same(log(), log({ timing: ['fft 1.2', 'io 9'] }), { sections })).toBe(true)
    expect(await same(log(), log({ timing: ['fft 1.3', 'io 9'] }), { sections })).toBe(false)
    expect(await same(log(), log({ timing: ['fft 1.3'] }), { sections: sections.toReversed() })).toBe(true)
  })

  test.each([
    [{ period: 360 }, 'angle 359.95', 'angle 0.01', true],
    [{ period: 360 }, 'angle 359.5', 'angle 0.01', false],
    [{ exactIntegers: true }, 'angle 1 1.5', 'angle 1 1.55', true],
  ])('keeps the general tolerances under %j alone: %s, %s', async (own, expected, actual, equal) => {
    expect(await same(expected, actual, { tolerance: 0.1, sections: [{ match: '^angle', ...own }] })).toBe(
      equal,
    )
  })

  test('cannot loosen exact integers by giving a tolerance elsewhere', async () => {
    const counts = { tolerance: 5, sections: [{ match: '^iterations', exactIntegers: true }] }
    expect(await same(log(), log({ steps: '21' }), counts)).toBe(false)
  })

  test('works beside masks, in a table, and in any order', async () => {
    const sections = [{ match: 'wall', tolerance: 5 }]
    expect(await same('12:00:01 wall 1\n', '13:10:07 wall 4\n', { sections, masks: ['timestamp'] })).toBe(
      true,
    )
    expect(await same('k,v\nwall,1\ne,1\n', 'k,v\nwall,4\ne,1\n', { sections, as: 'table' })).toBe(true)
    expect(await same('k,v\nwall,1\ne,1\n', 'k,v\nwall,1\ne,4\n', { sections, as: 'table' })).toBe(false)
    expect(await same('wall 1\ne 1\n', 'e 1\nwall 4\n', { sections, unordered: true })).toBe(true)
    expect(await same('wall 1\ne 1\n', 'e 4\nwall 1\n', { sections, unordered: true })).toBe(false)
  })

  test('gives way to a field', async () => {
    const both = { sections: [{ match: '^run', tolerance: 5 }], fields: { 3: { tolerance: 0 } } }
    expect(await same('run 1 1\n', 'run 4 1\n', both)).toBe(true)
    expect(await same('run 1 1\n', 'run 1 4\n', both)).toBe(false)
  })

  test('is refused for JSON, which is not read by line', async () => {
    await expect(same('{"a":1}', '{"a":1}', { ...rules, as: 'json' })).rejects.toThrow('Use "fields"')
  })
})

describe('an ignored block', () => {
  const rules = { sections: [{ ...TIMING, ignore: true }] }

  test('may have any number of lines, and hides nothing after its end', async () => {
    expect(await same(log(), log({ timing: ['a', 'b', 'c'] }), rules)).toBe(true)
    expect(await comparisonOf(log(), log({ timing: [], end: 'done 2.0' }), rules)).toMatchObject({
      equal: false,
      first: { line: 7 },
    })
  })

  test('may come many times, and end on a line like its first', async () => {
    const fenced = { sections: [{ from: '^---', to: '^---', ignore: true }] }
    const text = (inside, between) => `---\n${inside}\n---\n${between}\n---\n${inside}\n---\n`
    expect(await same(text('a', 'kept'), text('b', 'kept'), fenced)).toBe(true)
    expect(await same(text('a', 'kept'), text('a', 'lost'), fenced)).toBe(false)
  })

  test('fails where the output is cut short within it', async () => {
    const { equal, cause } = await comparisonOf(
      'e 1\nTiming\nfft 1\n\n',
      'e 1\nTiming\nSegmentation fault\n',
      rules,
    )
    expect(equal).toBe(false)
    expect(cause.message).toBe(
      "the section that starts on line 2 of the output never ends: no later line matches '^$'",
    )
  })

  test('is an error where it never ends in an oracle that the output equals', async () => {
    await expect(same('Timing\ne 1\n', 'Timing\ne 1\n', rules)).rejects.toThrow('Correct its "to"')
  })
})

describe('only', () => {
  const rules = { sections: [{ ...TIMING, only: true, tolerance: 0.5 }] }

  test('compares nothing outside its sections', async () => {
    expect(await same(log(), log({ energy: 'lost', timing: ['fft 1.6', 'io 0.3'] }), rules)).toBe(true)
    expect(await same(log(), log({ timing: ['fft 1.8', 'io 0.3'] }), rules)).toBe(false)
    expect(await same(log(), 'crashed\n', rules)).toBe(false)
  })

  test('is an error if it keeps no line of the oracle', async () => {
    await expect(same('a\n', 'a\n', rules)).rejects.toThrow('keeps no line of the oracle')
  })
})
