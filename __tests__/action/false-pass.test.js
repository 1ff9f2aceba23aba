import { describe, expect, it } from 'vitest'
import { events } from '../support/github/events.js'
import { hostedProject } from '../support/github/hosted-project.js'

const CHANGE = { 'tests/a.txt': 'energy 1.75\n' }
const verdict = (needs) => ({ job: 'verdict', inputs: { mode: 'report', needs } })
const ended = (results) =>
  JSON.stringify(
    Object.fromEntries(Object.entries(results).map(([job, result]) => [job, { result, outputs: {} }])),
  )

describe('the verdict job', () => {
  it('fails for a job whose upload was refused, or that did not run', async () => {
    const { hub, pullRequest, run, step, workspace } = await hostedProject()
    const event = pullRequest({})
    await run(event, { inputs: { comment: 'never' } })
    workspace.write(CHANGE)
    hub.fail(/CreateArtifact$/, { status: 403, json: { msg: 'insufficient usage to create artifact' } })
    expect((await step(event, { job: 'slow', inputs: { comment: 'never' } })).status).toBe(1)

    const needs = ended({ test: 'success', slow: 'failure', gpu: 'skipped', mpi: 'cancelled' })
    expect(await step(event, verdict(needs))).toMatchObject({
      status: 1,
      errors: [
        'The job "slow" failed, but uploaded no failing result. See its log.',
        'The job "gpu" was skipped, so it tested nothing.',
        'The job "mpi" was cancelled.',
      ],
    })
    expect(hub.comments[0].body).toMatch(/^### ❌/)
    expect((await step(event, verdict(ended({ test: 'success' })))).status).toBe(0)
    expect(await step(event, verdict('test'))).toMatchObject({
      status: 1,
      errors: ['The input "needs" must be the value of toJSON(needs), not "test".'],
    })
  })

  it.each([
    [{ mode: 'report', needs: '{}' }, 'waits for no other'],
    [{ needs: '{"build":{"result":"failure"}}' }, 'only with "mode: report"'],
  ])('fails for the mistake %j', async (inputs, message) => {
    const { pullRequest, run } = await hostedProject()
    const result = await run(pullRequest({}), { inputs })
    expect(result).toMatchObject({ status: 1, errors: [expect.stringContaining(message)] })
  })

  it('warns when a finished run failed but uploaded only passes, in one comment whatever its run-name', async () => {
    const { hub, pullRequest, run, step } = await hostedProject()
    await run(pullRequest({}), { inputs: { comment: 'never' } })
    for (const [index, conclusion] of ['success', 'failure'].entries()) {
      const fields = { name: `Tests, ${conclusion}`, conclusion, run_attempt: index + 1 }
      await step(events.workflowRun(100, hub.pulls[0], fields), { ...verdict(), runId: 200 })
    }
    expect(hub.comments).toMatchObject([{ body: expect.stringContaining('⚠️ The run did not succeed') }])
  })
})

describe('a regeneration', () => {
  it('fails a pull request and its verdict job, unless only the artifact was asked for', async () => {
    const { hub, pullRequest, run, step } = await hostedProject()
    const event = pullRequest(CHANGE)
    const failure = { status: 1, errors: [expect.stringContaining('still holds the old oracles')] }
    expect(await run(event, { inputs: { regen: true } })).toMatchObject(failure)
    expect(hub.comments[0].body).toMatch(/^### ❌ New oracles were not committed/)
    expect(await step(event, verdict(ended({ test: 'failure' })))).toMatchObject(failure)
    const inputs = { regen: true, 'regen-to': 'artifact' }
    expect((await run(event, { inputs, runId: 101 })).status).toBe(0)
  })

  it.each([
    ['another workflow', { workflow: 'Regenerate' }],
    ['the same job', {}],
  ])('that changes nothing in %s leaves the comment on a failing merge', async (_, place) => {
    const { hub, commit, pullRequest, run } = await hostedProject()
    pullRequest({})
    commit('main', CHANGE)
    await run(pullRequest({}))
    const event = events.dispatch('refs/heads/feature', hub.pulls[0].head.sha)
    expect((await run(event, { ...place, inputs: { regen: true }, runId: 101 })).status).toBe(0)
    expect(hub.comments).toMatchObject([{ body: expect.stringMatching(/^### ❌ 1 of 2/) }])
  })
})

describe('the tested commit', () => {
  it.each(['pull_request_target', 'issue_comment'])(
    'fails %s where only the base branch is checked out',
    async (name) => {
      const { hub, checkout, firstCommit, pullRequest, step } = await hostedProject()
      const event = { ...pullRequest(CHANGE), name, sha: firstCommit }
      if (name === 'issue_comment') event.payload = { issue: { number: 1, pull_request: {} } }
      checkout(firstCommit)
      const result = await step(event)
      expect(result).toMatchObject({ status: 1, errors: [expect.stringContaining('holds the base branch')] })
      expect(result.summary).not.toContain(hub.pulls[0].head.sha)
    },
  )

  it('is named where it is not the one that started the run', async () => {
    const { checkout, firstCommit, pullRequest, step } = await hostedProject()
    const event = pullRequest(CHANGE)
    checkout(firstCommit)
    for (const result of [await step(event), await step(event, verdict())]) {
      expect(result).toMatchObject({ status: 0, warnings: [expect.stringContaining('which is checked out')] })
      expect(result.summary).toContain(`/commit/${firstCommit}`)
    }
  })

  it('may lie in another checkout than the tests', async () => {
    const { bare, checkout, firstCommit, pullRequest, step, workspaceGit } = await hostedProject()
    const event = pullRequest({ 'solver.c': '' })
    checkout(firstCommit)
    workspaceGit('clone', '-qb', 'feature', bare, 'proposed')
    expect(await step(event)).toMatchObject({ status: 0, warnings: [] })
  })

  it('is judged in a merge queue, with no comment', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    expect(await run(events.mergeGroup(pullRequest(CHANGE).sha))).toMatchObject({ status: 1, warnings: [] })
    expect(hub.comments).toEqual([])
  })
})

it('says so when an earlier step of the job regenerated the oracles that it passes against', async () => {
  const { hub, pullRequest, run, step, workspace } = await hostedProject()
  const [event, env] = [pullRequest(CHANGE), { RUNNER_TEMP: workspace.tmp }]
  await run(event, { env, inputs: { regen: 'true', 'regen-to': 'artifact', comment: 'never' } })
  expect((await step(event, { env })).status).toBe(0)
  expect(hub.comments[0].body).toContain('An earlier step of this job regenerated these oracles')
})
