import { strToU8, zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { filesOf } from '../support/github/artifacts.js'
import { events } from '../support/github/events.js'
import { hostedProject } from '../support/github/hosted-project.js'

const REPORT = { inputs: { mode: 'report' }, runId: 200, workflow: 'Regression comment', job: 'comment' }

/** A fork's failing run, after which the workspace is empty and the token can write again. */
async function afterForkRun() {
  const world = await hostedProject()
  const { hub } = world
  world.pullRequest({}, { branch: 'bystander' })
  hub.permissions['pull-requests'] = 'read'
  const changes = { 'tests/a.txt': 'energy 1.75\n', 'tests/b.txt': 'mass 3\n', 'tests/b.out': 'mass 3\n' }
  const first = await world.run(world.pullRequest(changes, { from: 'someone/Hello-World' }))
  hub.permissions['pull-requests'] = 'write'
  world.workspace.remove('tests')
  world.workspace.remove('.git')
  return { ...world, first, event: events.workflowRun(100, hub.pulls[1]) }
}

describe('a pull request from a fork', () => {
  it('gets its verdict with a read-only token, and its comment from a workflow_run report', async () => {
    const { hub, event, first, step } = await afterForkRun()
    expect(first).toMatchObject({ status: 1, summary: expect.stringContaining('❌ 1 of 2') })
    expect(first.warnings).toEqual([expect.stringContaining('use "mode: report" in a workflow_run workflow')])
    expect(hub.comments).toEqual([])

    expect(await step(event, REPORT)).toMatchObject({ status: 1, warnings: [], outputs: { failed: '1' } })
    expect(hub.comments).toMatchObject([{ number: 2 }])
    expect(hub.comments[0].body).toContain('`1.50` → `1.75`')
    expect(hub.comments[0].body).toContain(`gh run download 100 -n ${hub.artifacts[0].name}`)
    expect(hub.comments[0].body).toContain('Oracles edited in this pull request: 1 changed')
  })

  it('gets no comment about a commit that is no longer its head', async () => {
    const { hub, event, pullRequest, step } = await afterForkRun()
    pullRequest({}, { from: 'someone/Hello-World' })
    expect((await step(event, REPORT)).warnings).toEqual([])
    expect(hub.comments).toEqual([])
  })

  it('cannot pass, redirect the comment or write files through a forged artifact', async () => {
    const { hub, event, step, workspace } = await afterForkRun()
    const [artifact] = hub.artifacts
    const files = filesOf(artifact)
    const json = (name, change) => ({
      [name]: strToU8(JSON.stringify({ ...JSON.parse(files[name]), ...change })),
    })
    const forgeries = [
      [
        { ...json('run.json', { pullNumber: 1 }), '../../escaped': strToU8('x') },
        /1 of 2 regression tests failed/,
      ],
      [json('report.json', { result: 'passed' }), /^### ❌/],
      [json('report.json', { tests: 'none' }), /cannot be read/],
      [json('run.json', { review: [{ path: 'x', kind: '<img>' }] }), /not one that this version writes/],
      [{ 'report.json': [new Uint8Array(65 << 20), { level: 0 }] }, /is too large/],
    ]
    for (const [change, told] of forgeries) {
      artifact.zip = Buffer.from(zipSync({ ...files, ...change }))
      expect((await step(event, REPORT)).status).toBe(1)
      expect(hub.comments).toMatchObject([{ number: 2, body: expect.stringMatching(told) }])
      hub.comments.length = 0
    }
    expect(workspace.list('..').filter((name) => name.includes('escaped'))).toEqual([])
    artifact.size = 2 ** 30
    expect((await step(event, REPORT)).errors).toEqual([expect.stringContaining('larger than 512 MiB')])
  })

  it('fails the report when the results are absent or out of reach', async () => {
    const { hub, pullRequest, step } = await hostedProject()
    pullRequest({}, { from: 'someone/Hello-World' })
    const event = events.workflowRun(100, hub.pulls[0])
    expect(await step(event, REPORT)).toMatchObject({
      status: 1,
      errors: [expect.stringMatching(/has no results/)],
    })
    expect(hub.comments[0].body).toMatch(/^### ❌ Regression tests could not run/)
    hub.permissions.actions = 'none'
    expect(await step(event, REPORT)).toMatchObject({
      status: 1,
      errors: [expect.stringMatching(/"actions: read"/)],
    })
  })
})
