import { describe, expect, it } from 'vitest'
import { CHECK_INPUTS, stepInBase } from '../../src/action/weakened/workflow-step.ts'
import { project } from '../support/project.js'

const PATH = '.github/workflows/test.yml'
const OTHER = '.github/workflows/other.yml'
const UNSET = Object.fromEntries(CHECK_INPUTS.map((name) => [name, '']))
const expression = (text) => `\${{ ${text} }}`
const step = (tolerance, more) => ({ uses: 'org/oracle-regress@v1', with: { tolerance }, ...more })
const job = (tolerance, more) => ({ jobs: { test: { steps: [step(tolerance)], ...more } } })
const matrix = (entries) => job(expression('matrix.tol'), { strategy: { matrix: entries } })

/** The step as it was, where it now runs with a tolerance of 100. Each side is a workflow, or a list of them. */
function inBase(before, after) {
  const text = (workflow) => (typeof workflow === 'string' ? workflow : JSON.stringify(workflow))
  const [was, now] = [before, after].map((side) =>
    Object.fromEntries(
      [side].flat().flatMap((each, index) => (each ? [[[PATH, OTHER][index], text(each)]] : [])),
    ),
  )
  const [originals, root] = [was, now].map((files) => project(files).dir)
  const inputs = { ...UNSET, tolerance: '100' }
  return stepInBase(
    { inputs, job: 'test', action: 'org/oracle-regress', workflow: PATH },
    { root, originals, paths: [PATH, OTHER].filter((path) => was[path] !== now[path]) },
  )
}

describe("the step's tolerance in the base commit", () => {
  const fromEnv = (TOL) => ({ env: { TOL }, ...job(expression('env.TOL')) })
  const calling = (given) => [
    { jobs: { call: { uses: `./${OTHER}`, with: given } } },
    { on: { workflow_call: { inputs: { tol: { default: 2 } } } }, ...job(expression('inputs.tol')) },
  ]
  it.each([
    ['was in a file of another name', [undefined, job(1)], job(100), '1'],
    ['was passed by a caller', calling({ tol: 1 }), calling({ tol: 100 }), '1'],
    ['was the default of a reusable workflow', calling({}), calling({ tol: 100 }), '2'],
    ['is its own in a new workflow', [undefined, job(1)], [job(100), job(2)], '100'],
    ['was unset', job(undefined), job(100), ''],
    ['was in a job of another name', { jobs: { old: job(1).jobs.test } }, job(100), '1'],
    ['was in env', fromEnv(1), fromEnv(100), '1'],
    ['was in the matrix', matrix({ tol: [1, 2] }), matrix({ tol: [1, 100] }), '2'],
    ['was in an include', matrix({ include: [{ tol: 1 }] }), matrix({ include: [{ tol: 100 }] }), '1'],
    ['is its own in a new leg', matrix({ tol: [1] }), matrix({ tol: [1, 100] }), '100'],
    ['is its own when another leg changed', matrix({ tol: [1, 100] }), matrix({ tol: [2, 100] }), '100'],
    ['is its own in a new step', job(1), job(1, { steps: [step(1), step(100)] }), '100'],
    ['is its own after a broken workflow', 'jobs: [', job(100), '100'],
  ])('%s', async (_, before, after, tolerance) => {
    expect(await inBase(before, after)).toEqual({ inputs: { ...UNSET, tolerance }, found: [] })
  })

  it('is called unknown where only the runner could work it out', async () => {
    const { found } = await inBase(job(expression('vars.TOL')), job(100))
    expect(found).toEqual([
      { kind: 'not-compared', reason: expect.stringContaining('"tolerance" has changed') },
    ])
  })
})

it('a new continue-on-error is a weakening', async () => {
  const { found } = await inBase(job(100), job(100, { 'continue-on-error': true }))
  expect(found).toEqual([{ kind: 'loosened', setting: 'continue-on-error', after: 'true' }])
})

describe('fewer jobs', () => {
  const legs = (entries) => job(100, { strategy: { matrix: entries } })
  const sharded = (shard, parts) =>
    job(100, {
      steps: [step(100, { with: { tolerance: 100, shard } })],
      strategy: { matrix: { part: parts } },
    })
  const part = expression('matrix.part')
  const both = { cc: ['gcc', 'clang'] }
  const second = step(1, { with: { 'test-dir': 'slow' } })
  const twoJobs = { jobs: { ...job(100).jobs, mac: job(100).jobs.test } }
  it.each([
    ['a dropped leg', legs(both), legs({ cc: ['gcc'] }), ['matrix: cc | gcc, clang | gcc']],
    [
      'an excluded leg',
      legs(both),
      legs({ ...both, exclude: [{ cc: 'gcc' }] }),
      ['matrix: exclude |  | {cc:gcc}'],
    ],
    ['a lone shard', job(100), sharded('1/2'), ['shard | all | 1/2']],
    [
      'a dropped shard',
      sharded(`${part}/3`, [1, 2, 3]),
      sharded(`${part}/3`, [1, 2]),
      ['shard | all | 1/3, 2/3'],
    ],
    [
      'a dropped step',
      job(100, { steps: [step(100), second] }),
      job(100),
      [`${PATH}: test | runs the tests | `],
    ],
    ['a dropped job', twoJobs, job(100), [`${PATH}: mac | runs the tests | `]],
    ['not a replaced leg', legs(both), legs({ cc: ['gcc', 'icx'] }), []],
    ['not larger shards', sharded(`${part}/3`, [1, 2, 3]), sharded(`${part}/2`, [1, 2]), []],
    ['not jobs that become a matrix', twoJobs, legs({ os: ['linux', 'mac'] }), []],
  ])('%s', async (_, was, now, lines) => {
    const { found } = await inBase(was, now)
    expect(found.map(({ setting, before, after }) => [setting, before, after].join(' | '))).toEqual(lines)
  })
})
