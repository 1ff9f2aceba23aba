import { describe, expect, test } from 'vitest'
import { comparisonOf, same } from './sides.js'

const LOOSE_P = { as: 'table', fields: { p: { tolerance: 0.5 } } }

describe.each([
  ['commas', 't,p\nT,P\n'],
  ['tabs', 't\tp\nT\tP\n'],
  ['blanks', '   t    p\n   T \t P \n'],
  ['bars', 't | p\nT | P\n'],
  ['semicolons', 't;p\nT;P\n'],
  ['quotes, a mark and CRLF', '\ufeff"t","p"\r\n"T","P"'],
  ['a title and blank rows', 'Pressure, by time, in a pipe\n\nt,p\n,\nT,P\n\n'],
  ['a title as wide as the header', 'Pipe flow\nt p\nT P\n'],
  ['a row of units', 't,p\ns,Pa\nT,P\n'],
  ['a header in a comment', '# made by the solver\n# t p\nT P\n'],
  ['a cell of several lines', 't,note,p\nT,"a, ""b""\nc",P\n'],
])('a table with %s', (_, layout) => {
  const table = (t, p) => layout.replace(/\bT\b/, t).replace(/\bP\b/, p)

  test('gives a named column its own tolerance', async () => {
    expect(await same(table('1.0', '100.0'), table('1.0', '100.4'), LOOSE_P)).toBe(true)
    expect((await comparisonOf(table('1.0', '100.0'), table('1.0', '100.6'), LOOSE_P)).first.column).toBe('p')
    expect((await comparisonOf(table('1.0', '100.0'), table('1.1', '100.0'), LOOSE_P)).first.column).toBe('t')
  })
})

test('an oracle saved again with semicolons and decimal commas still matches', async () => {
  expect(await same('t;p\r\n1,5;-2,5E-03\r\n', 't,p\n1.5,-0.0025\n', { as: 'table' })).toBe(true)
})

test('columns that touch are still two cells', async () => {
  const rules = { as: 'table', fields: { p: { tolerance: 200 } } }
  expect(await same('t p\n1.5 -99.5\n', 't p\n1.5-100.5\n', rules)).toBe(true)
  expect(await same('t p\n1.5-100.5\n', 't p\n1.6-100.5\n', rules)).toBe(false)
})

test('a first row of measurements is no header', async () => {
  expect(await same('1.5ms,a\n2.5ms,b\n', '1.6ms,a\n2.5ms,b\n', { as: 'table', tolerance: 0.1 })).toBe(true)
})

test('a title on one side only is named as the difference', async () => {
  const { summary } = await comparisonOf('t,p\n1,2\n', 'Results,\nt,p\n1,2\n', LOOSE_P)
  expect(summary).toBe('the title or header differs; 1 row is extra')
})

test('lone CRs are named as the reason why a column is not found', async () => {
  await expect(same('t,p\r1,2\r', 't,p\n1,2\n', LOOSE_P)).rejects.toThrow('line endings of a lone CR')
})

test('auto reads .csv as a table only when numbers are compared', async () => {
  const as = async (rules) => (await comparisonOf('a\n', 'b\n', rules, { name: 'x.CSV' })).as
  expect([await as({}), await as({ tolerance: 0 })]).toEqual(['text', 'table'])
})

describe('with a column ignored', () => {
  const rules = { as: 'table', fields: { host: 'ignore' } }

  test('its cells may hold anything', async () => {
    expect(await same('host,v\nann,1\nbob,2\n', 'host,v\n"x, 7",1\n,2\n', rules)).toBe(true)
  })

  test.each([
    ['its name', 'host,v\na,1\n', 'node,v\na,1\n'],
    ['a missing cell', 'v,host\n1,a\n2,b\n', 'v,host\n1,a\n2\n'],
    ['a ragged row', 'v,host,w\n1,a,2\n1,a,2\ntotal,3\n', 'v,host,w\n1,a,2\n1,a,2\ntotal,4\n'],
    ['a comment', 'host,v\na,1\n# sum 1,ok\n', 'host,v\na,1\n# sum 2,ok\n'],
    ['rows after an unclosed quote', 'v,host\n1,"a\n2,b\n', 'v,host\n1,"a\n3,b\n'],
    ['rows between stray quotes', 'v,host\n1,"a\n2,"b"\n', 'v,host\n1,"a\n3,"b"\n'],
  ])('a change in %s still fails', async (_, expected, actual) => {
    expect(await same(expected, actual, rules)).toBe(false)
  })
})

test.each([
  ['"a,b",c\n', 'a,b,c\n'],
  ['p\n1,05\n2,5\n', 'p\n1,5\n2,5\n'],
  ['a,"b"\n', 'a,"b\n'],
  ['a,b  c\n', 'a,b c\n'],
  ['a,b\n1,2\n', 'a,b\n1,2,\n'],
  ['a\tb\n1,234\t1\n', 'a\tb\n2,234\t1\n'],
  ['name,2019\nx,1\n', 'name,2019\ny,1\n'],
])('the tables %j and %j differ', async (expected, actual) => {
  expect(await same(expected, actual, { as: 'table', tolerance: 1 })).toBe(false)
})

test('a cell of text that differs is named by its column', async () => {
  const { first } = await comparisonOf('v,unit\n1.0,Pa\n', 'v,unit\n1.01,bar\n', {
    as: 'table',
    tolerance: 0.1,
  })
  expect(first).toEqual({ line: 2, column: 'unit', expected: 'Pa', actual: 'bar' })
})

test('a peak belongs to a whole column, past labels and empty cells', async () => {
  const table = (x, y) => `atom,x,y\nSi,500,1e-9\nO,${x},\nH,,${y}\n`
  const rules = { as: 'table', peakTolerance: 1e-6 }
  expect(await same(table('1e-9', '1e-9'), table('3e-9', '1e-9'), rules)).toBe(true)
  expect(await same(table('1e-9', '1e-9'), table('1e-9', '3e-9'), rules)).toBe(false)
})

describe('in free text', () => {
  const log = (temp, cpu, total) =>
    `Start\nStep Temp CPU\n----\n 0 ${temp} 0.0\n50 1.6 ${cpu}\nEnd\n1 2 ${total}\n`

  test('a header names the columns below it, up to the next line of words', async () => {
    const rules = { fields: { CPU: 'ignore' } }
    expect(await same(log(3, 0.5, 7), log(3, 0.9, 7), rules)).toBe(true)
    expect(await same(log(3, 0.5, 7), log(3, 0.5, 8), rules)).toBe(false)
    expect((await comparisonOf(log(3, 0.5, 7), log(4, 0.5, 7), rules)).first.column).toBe('Temp')
  })

  test('words count as columns', async () => {
    expect(await same('Si 1.0 2.0\n', 'Si 1.0 2.4\n', { fields: { 3: { tolerance: 0.5 } } })).toBe(true)
    expect(await same('Si 1.0 2.0\n', 'Si 1.4 2.0\n', { fields: { 3: { tolerance: 0.5 } } })).toBe(false)
  })

  test("a field's tolerances replace the general ones", async () => {
    expect(
      await same('1.0 2.0\n', '1.0 2.1\n', { tolerance: 9, fields: { 2: { relTolerance: 1e-6 } } }),
    ).toBe(false)
  })
})

test.each([
  [
    { as: 'table', fields: { presure: 'ignore' } },
    '"presure" in "fields" matches nothing. Did you mean "pressure"?',
  ],
  [
    { as: 'table', fields: { 3: 'ignore' } },
    '"3" in "fields" matches nothing. The oracle has t, pressure. Give a name from the header, or a number from 1 to 2.',
  ],
  [{ fields: { presure: 'ignore' } }, '"presure" in "fields" matches nothing. Did you mean "pressure"?'],
  [{ as: 'table', fields: { t: 'ignore', 2: 'ignore' } }, '"fields" ignores every column of the table'],
  [{ as: 'text', fields: { t: 'ignore' } }, '"fields" matches nothing when the content is read as text.'],
  [{ onlyLines: ['^energy'] }, '"only-lines" keeps no line of the oracle'],
])('refuses %j even when the bytes are identical', async (rules, message) => {
  await expect(same('t,pressure\n1,2\n', 't,pressure\n1,2\n', rules, { name: 'a.out' })).rejects.toThrow(
    `a.out: ${message}`,
  )
})

describe.each(['table', 'numeric'])('as %s, rows of two numbers with a comma and no header', (as) => {
  const outcome = async (expected, actual, rules = { tolerance: 1e-9 }) => {
    const { equal, warnings = [] } = await comparisonOf(expected, actual, { as, ...rules })
    return [equal, ...warnings.map(({ code }) => code)]
  }

  test('pass with a warning if they would fail as one column with decimal commas', async () => {
    expect(await outcome('1,1e-17\n', '1,0\n')).toEqual([true, 'doubtful-number'])
    expect(await outcome('1,0\r\n2,3\r\n', '1,1e-17\r\n2,3\r\n')).toEqual([true, 'doubtful-number'])
    expect(await outcome('1,999\n', '1,1000\n', { relTolerance: 0.01 })).toEqual([true, 'doubtful-number'])
  })

  test('pass with no warning if some row cannot be one number', async () => {
    expect(await outcome('1,1e-17\n2,3.5\n', '1,0\n2,3.5\n')).toEqual([true])
    expect(await outcome('1,1e-17\n2,-3\n', '1,0\n2,-3\n')).toEqual([true])
  })

  test('fail if a column changes, or if some row looks like one number', async () => {
    expect(await outcome('1,1e-17\n2,3\n', '1,0\n2,4\n')).toEqual([false])
    expect(await outcome('1,1e-17\n2,05\n', '1,0\n2,05\n')).toEqual([false])
    expect(await outcome('1,234.5\n', '2,234.5\n', { tolerance: 1 })).toEqual([false])
  })
})
