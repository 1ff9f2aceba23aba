import { describe, expect, it } from 'vitest'
import { CHECK_INPUTS, stepInBase } from '../../src/action/weakened/workflow-step.ts'
import { project } from '../support/project.js'

const PATH = '.github/workflows/test.yml'
const UNSET = Object.fromEntries(CHECK_INPUTS.map((name) => [name, '']))
const expression = (text) => `\${{ ${text} }}`
const step = (tolerance, more) => ({ uses: 'org/oracle-regress@v1', with: { tolerance }, ...more })
const job = (tolerance, more) => ({ jobs: { test: { steps: [step(tolerance)], ...more } } })
const matrix = (entries) => job(expression('matrix.tol'), { strategy: { matrix: entries } })

/** The step as it was, where it now runs with a tolerance of 100. */
function inBase(before, after) {
  const text = (workflow) => (typeof workflow === 'string' ? workflow : JSON.stringify(workflow))
  const [originals, root] = [before, after].map((workflow) => project({ [PATH]: text(workflow) }).dir)
  const inputs = { ...UNSET, tolerance: '100' }
  return stepInBase(
    { inputs, job: 'test', action: 'org/oracle-regress', workflow: PATH },
    { root, originals, paths: [PATH] },
  )
}

describe("the step's tolerance in the base commit", () => {
  const fromEnv = (TOL) => ({ env: { TOL }, ...job(expression('env.TOL')) })
  it.each([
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
    expect(found).toEqual([{ kind: 'unjudged', reason: expect.stringContaining('"tolerance" has changed') }])
  })
})

it('a new continue-on-error is a weakening', async () => {
  const { found } = await inBase(job(100), job(100, { 'continue-on-error': true }))
  expect(found).toEqual([{ kind: 'loosened', setting: 'continue-on-error', after: 'true' }])
})
