import { describe, expect, test } from 'vitest'
import { auditWarnings } from '../../../src/compare/audit/rule-warnings.ts'
import { unsupported } from '../../../src/compare/formats/reading/unreadable.ts'
import { unreadableVariable, variableInMemory } from '../../../src/compare/formats/reading/variable.ts'
import { arrays, compareArrays, variable } from './made-up-arrays.js'

const u = (values = [1, 2], about = {}) => variable('u', values, about)
const causeOf = async (...args) => (await compareArrays(...args)).cause?.message
const GRID = { shape: [2, 3], dimensions: ['y', 'x'] }
const LZO = unreadableVariable('v', [2], unsupported('the filter LZO'))

describe('changes of form', () => {
  test.each([
    [[u(), variable('g/v', [1], { attributes: { units: 'K' } })], [u()], '/g/v is missing'],
    [[u()], [variable('a', [1]), u(), variable('b', [1])], 'a and b are extra'],
    [[u()], [u([1, 2, 3])], 'u has changed shape from 2 to 3'],
    [[u([1])], [u([1], { shape: [1] })], 'u has changed shape from scalar to 1'],
    [[u()], [u(Float32Array.of(1, 2))], 'u has changed type from float64 to float32'],
    [
      [u([1, 2], { dimensions: ['x'] })],
      [u([1, 2], { dimensions: ['y'] })],
      'u has changed shape from x=2 to y=2',
    ],
    [[u([1, 2], { attributes: { units: 'K' } })], [u()], 'u@units is missing'],
    [{ variables: [u()], groups: [{ path: 'g', attributes: [] }] }, [u()], 'g is missing'],
    [
      [u([1, 2, 3, 4, 5, 6], GRID)],
      [u([1, 4, 2, 5, 3, 6], { shape: [3, 2], dimensions: ['x', 'y'] })],
      'u is transposed',
    ],
    [[u([1, 2, 3, 4], { shape: [2, 2] })], [u([1, 3, 2, 4], { shape: [2, 2] })], 'u is transposed'],
    [
      [u([1, 2, 3, 4, 5, 6], GRID)],
      [u([1, 2, 3, 4, 5, 6], { shape: [3, 2] })],
      'u has changed shape from y=2 × x=3 to 3 × 2',
    ],
    [[u(), LZO], [u(), LZO], 'v in the oracle uses a feature that is not supported: the filter LZO'],
    [[variable('v', [1, 2])], [LZO], 'v in the output uses a feature that is not supported: the filter LZO'],
    [
      [u()],
      [u([1], { shape: [2] })],
      'u in the output is corrupt: there are fewer values than its shape holds',
    ],
    [
      [u()],
      [u([1, 2, 3], { shape: [2], blockLength: 2 })],
      'u in the output is corrupt: there are more values than its shape holds',
    ],
    [[u()], [u(), u()], 'the output is corrupt: two variables have the name u'],
    [
      [u()],
      [u([1], { shape: [2 ** 20, 2 ** 20] })],
      'the output is past a limit: more than 17,179,869,184 values in a variable',
    ],
  ])('%#: %2$s', async (expected, actual, message) => {
    expect(await causeOf(expected, actual, { tolerance: 0.1 })).toBe(message)
  })
})

describe('fields', () => {
  const side = (x, note = 'a') => ({
    variables: ['t', 'grid/t', 'grid/deep/x', 'sigma'].map((path) =>
      variable(path, [x], { attributes: { note } }),
    ),
    groups: [{ path: '', attributes: [variableInMemory('note', note)] }],
  })
  const failing = async (fields, actual = side(2)) => {
    const { fullDiff = '' } = await arrays(side(1), actual, { fields }).outcome()
    return [...fullDiff.matchAll(/^(\S+) .* differs/gm)].map(([, name]) => name)
  }
  const LOOSE = { tolerance: 1 }

  test.each([
    [{ t: LOOSE }, ['/grid/t', '/grid/deep/x', 'sigma']],
    [{ x: LOOSE, 'sig*': LOOSE }, ['t', '/grid/t']],
    [{ 'grid/t': LOOSE }, ['t', '/grid/deep/x', 'sigma']],
    [{ '/grid': 'ignore' }, ['t', 'sigma']],
    [{ '/grid/*': LOOSE, x: {} }, ['t', '/grid/deep/x', 'sigma']],
    [{ '/**/t': LOOSE }, ['/grid/deep/x', 'sigma']],
    [{ '*': LOOSE, 's*': {} }, ['sigma']],
    [{ '*': 'ignore', sigma: {} }, ['sigma']],
    [{ '*': LOOSE, '/grid': {} }, ['/grid/t', '/grid/deep/x']],
  ])('%j leaves %j', async (fields, names) => {
    expect(await failing(fields)).toEqual(names)
  })

  test.each([
    [{ '*@note': 'ignore' }, []],
    [{ '@note': 'ignore', '/grid': 'ignore' }, ['t@note', 'sigma@note']],
    [{ 't@note': 'ignore', 'x@*': 'ignore' }, ['/grid/t@note', 'sigma@note', '@note']],
    [{ '*': 'ignore' }, ['@note']],
  ])('%j leaves the attributes %j', async (fields, names) => {
    expect(await failing(fields, side(1, 'b'))).toEqual(names)
  })

  test('an ignored variable may be missing, extra or unreadable', async () => {
    const rules = { fields: { v: 'ignore' } }
    for (const sides of [
      [[u(), LZO], [u()]],
      [[u()], [u(), LZO]],
      [
        [u(), LZO],
        [u(), LZO],
      ],
    ]) {
      expect(await compareArrays(...sides, rules)).toMatchObject({ equal: true })
    }
  })

  test('a misspelt key is refused', async () => {
    await expect(failing({ sigmas: LOOSE })).rejects.toThrow(
      '"sigmas" in "fields" matches nothing. Did you mean "sigma"?',
    )
  })
})

describe('explanations', () => {
  const ramp = (count, change = (x) => x) => Array.from({ length: count }, (_, at) => change(1 + at * at, at))

  test('a failure names the variable, the indices and the unit, and the table lists every variable', async () => {
    const about = { shape: [6, 8], dimensions: ['time', 'lat'], unit: 'K' }
    const side = (x) => [u(), variable('temperature', Array(48).fill(281.5).with(19, x), about)]
    const { comparison, fullDiff } = await arrays(side(281.5), side(281.8), { relTolerance: 1e-9 }).outcome()
    expect(comparison.summary).toBe(
      'temperature[time=2, lat=3]: expected 281.5, got 281.8 K; 1 of 48 values differs',
    )
    expect(comparison.values).toEqual({ compared: 50, differing: 1 })
    expect(fullDiff).toBe(`\
variable     shape           type     result           worst error  relative
temperature  time=6 × lat=8  float64  1 of 48 differs  0.3 K        0.00107
u            2               float64  passes

value                       expected  got    error  relative
temperature[time=2, lat=3]  281.5     281.8  0.3    0.00107
`)
  })

  test.each([
    ['sign-flipped', (x) => -x],
    ['scaled', (x) => 1000 * x],
    ['shifted', (x) => x + 273.15],
    ['nan', (x, at) => (at > 4 ? Number.NaN : x)],
    ['diverges', (x, at) => (at > 4 ? x + at ** 3 : x)],
    ['noise', (x, at) => x * (1 + (-1) ** at * 1e-13)],
  ])('the cause %s is found by variable', async (kind, change) => {
    const { cause } = await compareArrays([u(ramp(12))], [u(ramp(12, change))], { tolerance: 0 })
    expect(cause.kind).toBe(kind)
  })

  test('swapped variables and a timestamp are named', async () => {
    const [a, b] = [ramp(4), ramp(4, (x) => 7 - x)]
    expect(await causeOf([u(a), variable('v', b)], [u(b), variable('v', a)])).toBe('u and v are swapped')
    const dated = (date) => [u(a, { attributes: { made: `on ${date}` } })]
    expect(await compareArrays(dated('2020-01-02'), dated('2021-03-04'))).toMatchObject({
      cause: { kind: 'timestamps' },
      advice: ['masks: [timestamp]'],
    })
  })

  test('only the same change has the same signature', async () => {
    const signatureOf = async (x) => (await compareArrays([u()], [u([1, x])])).signature
    expect(await signatureOf(3)).toBe(await signatureOf(3))
    expect(await signatureOf(3)).not.toBe(await signatureOf(4))
    expect((await compareArrays([u(ramp(200))], [u(ramp(200, (x) => -x))])).signature).toBeUndefined()
  })

  test('a variable of one dimension is plotted against its index', async () => {
    const about = { dimensions: ['time'] }
    const { plots, heatMaps } = await compareArrays([u([1, 2, 3], about)], [u([1, 2, 4], about)])
    expect(plots).toMatchObject([{ column: 'u', axis: 'time', lines: [0, 1, 2], actual: [1, 2, 4] }])
    expect(heatMaps).toBeUndefined()
  })

  test.each([false, true])(
    'a heat map is the slice with the worst value (column-major: %s)',
    async (isColumnMajor) => {
      const about = {
        shape: [2, 2, 3],
        dimensions: ['time', 'y', 'x'],
        isColumnMajor,
        blockLength: 5,
        fills: [-1],
      }
      const stored = (values) =>
        isColumnMajor ? [0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11].map((at) => values[at]) : values
      const expected = [9, 9, 9, 9, 9, 9, 0, 127, 254, -1, 10, 20]
      const actual = expected.with(0, 10).with(10, 6).with(11, 20.5)
      const { heatMaps, plots } = await compareArrays(
        [u(stored(expected), about)],
        [u(stored(actual), about)],
        { tolerance: 0.5 },
      )
      const [map] = heatMaps
      const bytes = (key) => [...Buffer.from(map[key], 'base64')]
      expect(plots).toBeUndefined()
      expect(map).toMatchObject({
        slice: 'time=1, y=:, x=:',
        rows: { name: 'y', length: 2, cells: 2, worst: 1 },
        columns: { name: 'x', length: 3, cells: 3, worst: 1 },
        ...{ low: 0, high: 254, largestError: 4 },
      })
      expect(bytes('expected')).toEqual([0, 127, 254, 255, 10, 20])
      expect(bytes('actual')).toEqual([0, 127, 254, 255, 6, 21])
      expect(bytes('error')).toEqual([127, 127, 127, 255, 0, 143])
      expect(bytes('failing')).toEqual([0b10000])
    },
  )

  test('every failure of a very large variable is counted and drawn', async () => {
    const about = { shape: [1100, 1000], blockLength: 30_001 }
    const expected = new Float64Array(1_100_000).fill(1)
    const actual = expected.with(30_001, 2).with(60_001, 2).with(900_007, 3)
    const { values, worst, heatMaps } = await compareArrays([u(expected, about)], [u(actual, about)])
    expect([values, worst.variable]).toEqual([{ compared: 1_100_000, differing: 3 }, 'u[900, 7]'])
    expect([...Buffer.from(heatMaps[0].error, 'base64')].filter((level) => level !== 127)).toEqual([
      191, 191, 254,
    ])
  })

  test('the explanation of a large failure stays small, and keeps a lone worst value', async () => {
    const side = (x) =>
      Array.from({ length: 20 }, (_, at) =>
        variable(`v${at}`, ramp(150 * 100).with(7777, x), { shape: [150, 100] }),
      )
    const comparison = await compareArrays(side(0), side(1))
    expect(JSON.stringify(comparison).length).toBeLessThan(125_000)
    expect(Buffer.from(comparison.heatMaps[0].error, 'base64').filter((level) => level !== 127)).toEqual(
      Buffer.of(254),
    )
  })
})

describe('audit', () => {
  const warnings = async (variables, rules) =>
    auditWarnings(await arrays(variables, variables, rules).audit('warnings'), undefined)

  test('warnings are by variable', async () => {
    const side = [u([300, 301]), variable('ozone', [0, 2e-8, 3e-8])]
    expect(await warnings(side, { relTolerance: 1e-9 })).toEqual([])
    expect(await warnings(side, { tolerance: 1e-4 })).toMatchObject([
      { code: 'wide-tolerance', message: expect.stringContaining('every value of ozone') },
    ])
    expect(await warnings(side, { tolerance: 1e-4, fields: { ozone: { relTolerance: 1e-6 } } })).toEqual([])
  })

  test('an undeclared fill value as the peak gets a warning, and a declared one does not', async () => {
    const rules = { peakTolerance: 1e-9 }
    expect(await warnings([u([9.96921e36, 280])], rules)).toMatchObject([{ code: 'fill-value-peak' }])
    expect(await warnings([u([9.96921e36, 280], { fills: [9.96921e36] })], rules)).toEqual([])
  })

  test('attributes alone check nothing', async () => {
    const side = {
      variables: [u()],
      groups: [{ path: '', attributes: [variableInMemory('title', 'plate')] }],
    }
    expect(await warnings(side, { fields: { u: 'ignore' } })).toMatchObject([{ code: 'nothing-checked' }])
  })

  test('it counts, marks and finds the loosest value', async () => {
    const side = { variables: [u([8, 0.5, 0]), variable('cpu', [1, 2])], bookkeeping: ['@history'] }
    const audit = await arrays(side, side, { tolerance: 0.1, fields: { cpu: 'ignore' } }).audit('marked')
    expect(audit.values).toEqual({ checked: 3, unchecked: 2 })
    expect(audit.marked).toEqual(['u: float64, 3', '⟦cpu: float64, 2⟧', '⟦@history: bookkeeping⟧'])
    expect(audit.loosest.locate()).toMatchObject({ variable: 'u[1]', expected: '0.5' })
  })
})

test('an unordered table keeps its rows together', async () => {
  const table = (ids, masses) => [variable('t/mass', masses), variable('t/id', Int32Array.from(ids))]
  const passes = async (output, key) =>
    (
      await compareArrays(table([1, 2], [5, 5.001]), output, {
        tolerance: 1e-4,
        fields: { [key]: { unordered: true } },
      })
    ).equal
  expect(await passes(table([2, 1], [5.00101, 5]), 't')).toBe(true)
  expect(await passes(table([1, 2], [5.001, 5]), 't')).toBe(false)
  expect(await passes(table([1, 2], [5.001, 5]), '/t/*')).toBe(true)
})

test('one fill value of the oracle does not stand for another', async () => {
  const flagged = (value) => [variable('v', [1, value], { fills: [-1, -2] })]
  expect(await compareArrays(flagged(-1), flagged(-2), { tolerance: 5 })).toMatchObject({
    equal: false,
    summary: expect.stringContaining('expected fill (-1), got fill (-2)'),
  })
})
