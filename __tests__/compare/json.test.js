import { expect, test } from 'vitest'
import { comparisonOf, same } from './sides.js'

const JSON_RULES = { as: 'json' }

test.each([
  ['{"a":1,"a":2}', '{"a":2}'],
  ['{"a":1,"a":2}', '{"a":3,"a":2}'],
  ['[[1],2]', '[[1,2]]'],
  ['[]', '{}'],
  ['[true]', '[1]'],
  ['[null]', '[NaN]'],
  ['["a  b"]', '["a b"]'],
  ['["\\ud800"]', '["\\ud801"]'],
  ['["\\\\", 1, "\\" 1"]', '["\\\\", 1, "\\" 2"]'],
  ['[1e12345678901]', '[2e12345678901]'],
  ['{"a":1}', '{"a":1} trailing'],
  ['{"a":1}', '{"a":1}\n{"a":1}'],
  ['[1]', '[1,]'],
  ['[1]', ''],
  [Buffer.from('["\xe9"]', 'latin1'), Buffer.from('["\xe8"]', 'latin1')],
])('%s is not %s', async (expected, actual) => {
  expect(await same(expected, actual, { as: 'json', tolerance: 0.5 })).toBe(false)
})

test('escapes are only spelling', async () => {
  expect(await same('{"\\u00e9":"\\/\\ud83d\\ude00\\u000a"}', '{"é":"/😀\\n"}', JSON_RULES)).toBe(true)
})

test('a failure is placed by its JSON Pointer', async () => {
  const comparison = await comparisonOf(
    '{"a/b":[{"v":1.0},{"v":2.0}]}',
    '{"a/b":[{"v":1.1},{"v":2.5}]}',
    JSON_RULES,
  )
  expect(comparison).toMatchObject({
    summary: '2 of 2 values differ',
    first: { path: '/a~1b/0/v', expected: '1.0', actual: '1.1', absoluteError: 0.1, relativeError: 0.1 },
    worst: { path: '/a~1b/1/v' },
    suggestion: { tolerance: 0.5, relTolerance: 0.25 },
  })
})

test.each([
  ['{"a":1,"b":{"c":2}}', '{"a":1}', { path: '/b', expected: '{…}' }],
  ['{"a":1}', '{"a":1,"z":null}', { path: '/z', actual: 'null' }],
  ['{"a":"x"}', '{"a":"y"}', { path: '/a', expected: '"x"', actual: '"y"' }],
  ['{"a":1}\n\n{"a":2}\n', '{"a":1}\n{"a":"2"}\n', { line: 3, path: '/a', expected: '2', actual: '"2"' }],
])('the first difference of %j and %j', async (expected, actual, first) => {
  expect((await comparisonOf(expected, actual, JSON_RULES)).first).toEqual(first)
})

test('a pointer covers all below it, and the most specific one wins', async () => {
  const fields = { '/r': 'ignore', '/r/*': { tolerance: 1 }, '/r/exact': { tolerance: 0 }, '/meta': 'ignore' }
  const document = (loose, exact, meta) => `{"r":{"loose":[${loose}],"exact":${exact}},"meta":${meta}}`
  const rules = { as: 'json', fields }
  expect(await same(document(1, 1, '{"a":[1]}'), document(2, 1, '"x"'), rules)).toBe(true)
  expect(await same(document(1, 1, 0), document(3, 1, 0), rules)).toBe(false)
  expect(await same(document(1, 1, 0), document(1, 2, 0), rules)).toBe(false)
})

test('an ignored key must still be there', async () => {
  expect(await same('{"t":1,"v":2}', '{"v":2}', { as: 'json', fields: { '/t': 'ignore' } })).toBe(false)
})

test('a pointer that matches nothing is refused', async () => {
  await expect(
    same('{"r":[{"v":1}]}', '{"r":[{"v":1}]}', { as: 'json', fields: { '/r/*/w': 'ignore' } }),
  ).rejects.toThrow('"/r/*/w" in "fields" matches nothing. Did you mean "/r/*/v"?')
})

test('masks apply within strings', async () => {
  const rules = { as: 'json', masks: ['timestamp', { regex: '^tmp-\\w+$' }] }
  expect(await same('["at 2015-01-28","tmp-a"]', '["at 2016-11-11","tmp-b"]', rules)).toBe(true)
  expect(await same('["at 2015-01-28"]', '["by 2016-11-11"]', rules)).toBe(false)
})

test('a peak belongs to the same place in the elements of an array', async () => {
  const rules = { as: 'json', peakTolerance: 1e-6 }
  expect(await same('[{"f":500},{"f":1e-9}]', '[{"f":500},{"f":2e-9}]', rules)).toBe(true)
  expect(await same('[[500,1e-9]]', '[[500,2e-9]]', rules)).toBe(false)
})

test('unordered frees the records of JSON Lines, but not the arrays in them', async () => {
  const rules = { unordered: true, tolerance: 0.1, fields: { '/t': 'ignore' } }
  const expected = '{"t":1,"v":[1,2]}\n{"t":2,"v":[3,4]}\n'
  const context = { name: 'log.jsonl' }
  expect(await same(expected, '{"v":[3,4.05],"t":8}\n{"t":9,"v":[1,2]}', rules, context)).toBe(true)
  expect(await same(expected, '{"t":1,"v":[2,1]}\n{"t":2,"v":[3,4]}\n', rules, context)).toBe(false)
  expect(await same(expected, '{"t":1,"v":[1,4]}\n{"t":2,"v":[3,2]}\n', rules, context)).toBe(false)
})

test.each([
  ['{"a":1}', '{"a":', 'the output is not valid JSON: it is cut short'],
  ['{"a":1}', '{\n"a":oops}', 'the output is not valid JSON: line 2 goes wrong at "oops}"'],
  ['', '{}', 'the oracle is not valid JSON: it is empty'],
])('says what is wrong with %j against %j', async (expected, actual, message) => {
  expect((await comparisonOf(expected, actual, JSON_RULES)).cause).toEqual({ kind: 'invalid-json', message })
})

test('an oracle that is only named .json is read as other text', async () => {
  expect(await same('// note\n[1.0]', '// note\n[1.01]', { tolerance: 0.1 }, { name: 'a.json' })).toBe(true)
})

test('nesting is compared up to its limit, and refused past it', async () => {
  const nested = (depth, value) => `${'['.repeat(depth)}${value}${']'.repeat(depth)}`
  expect(await same(nested(1000, 1), nested(1000, 2), JSON_RULES)).toBe(false)
  await expect(same(nested(100_000, 1), nested(100_000, 2), JSON_RULES)).rejects.toThrow(
    'a limit of 1,000 levels of nesting',
  )
})
