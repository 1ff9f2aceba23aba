import { expect, test } from 'vitest'
import { measureVariables } from '../../../src/compare/calibration/measure-variables.ts'
import { project } from '../../support/project.js'
import { comparisonOf } from '../sides.js'
import { fixture } from './readers.js'

const npz = (name) => fixture('npz', name)
const against = (name, rules) => comparisonOf(npz('expected'), npz(name), rules)

test.each([{ tolerance: 0 }, { ulps: 0 }, { as: 'npy' }, { fields: { cell: 'ignore' } }])(
  '%j compares by value',
  async (rules) => expect(await against('same', rules)).toEqual({ equal: true, as: 'npy' }),
)

test('with no tolerance the bytes decide, and the variables explain', async () => {
  expect(await against('same', {})).toMatchObject({
    equal: false,
    cause: { kind: 'encoding' },
    advice: ['tolerance: 0'],
  })
  expect(await against('moved', {})).toMatchObject({ equal: false, worst: { variable: 'temperature[2, 3]' } })
  expect(await against('cut', {})).toMatchObject({ equal: false, cause: { kind: 'unreadable' } })
})

test('a misspelt field is refused even for identical bytes', async () => {
  await expect(against('expected', { fields: { presure: { tolerance: 1 } } })).rejects.toThrow(
    'Did you mean "pressure"?',
  )
})

test('noise is measured by variable, unless more than numbers differs', async () => {
  const measure = (name) => measureVariables({ bytes: npz('expected') }, { bytes: npz(name) }, {})
  expect(await measure('noise')).toMatchObject([
    {
      field: 'temperature',
      count: 48,
      failures: 48,
      peak: 291,
      sizes: { relative: expect.closeTo(1e-12, 14) },
    },
    { field: 'pressure', failures: 48 },
    { field: 'cell', failures: 0, hasFractions: false },
  ])
  expect(await measure('missing')).toBeUndefined()
})

function suite(oracle, output) {
  return project({
    'oracle.yml': `suites:
  - name: plate
    inputs: '*.in'
    command: node -e "fs.copyFileSync(...process.argv.slice(1))" {input} {work}/plate.npz
    compare: { rel-tolerance: 1e-9 }
    outputs: { plate.npz: 'ref/{stem}.npz' }
`,
    'a.in': npz(output),
    'ref/a.npz': npz(oracle),
  })
}

test('a run writes the table of variables, and accept takes the output', async () => {
  const p = suite('expected', 'moved')
  expect(await p.run()).toMatchObject({ status: 1, stdout: expect.stringContaining('temperature[2, 3]') })
  expect(p.read('ref/a.npz.diffs')).toMatch(/^pressure +6 × 8 +float64 +passes$/m)
  expect((await p.cli(['accept'])).status).toBe(0)
  expect((await p.run()).status).toBe(0)
})

test('an unreadable oracle fails, and can be regenerated', async () => {
  const p = suite('cut', 'expected')
  expect(await p.run()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('the oracle is cut short'),
  })
  expect((await p.run(['--regen'])).status).toBe(0)
  expect((await p.run()).status).toBe(0)
})
