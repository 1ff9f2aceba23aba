import { describe, expect, it } from 'vitest'
import { filesOf } from '../support/github/artifacts.js'
import { events } from '../support/github/events.js'
import { hostedProject } from '../support/github/hosted-project.js'
import { PERSONAL_TOKEN } from '../support/github/server.js'

const BREAK = { 'tests/a.txt': 'energy 1.75\n' }
const MEND = { 'tests/a.txt': 'energy 1.50\n' }
const POST = /^POST .*\/comments$/
const AT_ONCE = { 'retry-after': '0' }

describe('the pull-request comment', () => {
  it('explains a broken example, and turns green when it is mended', async () => {
    const { hub, local, commit, pullRequest, run } = await hostedProject()
    local.remove('tests')
    local.copyExample('text-filter')
    commit('main')
    const program = local.read('wrap.mjs')
    const inputs = { program: 'node wrap.mjs' }

    const broken = await run(pullRequest({ 'wrap.mjs': `${program}\nconsole.log('stray line')\n` }), {
      inputs,
    })
    expect(broken.status).toBe(1)
    expect(broken.warnings).toEqual([])
    const [artifact] = hub.artifacts
    const files = filesOf(artifact)
    const [test] = JSON.parse(files['report.json']).tests
    expect(String(files[`tests/${test.outputs[0].bad}`])).toContain('stray line')
    expect(String(files[`tests/${test.outputs[0].diffs}`])).toContain('+stray line')
    expect(String(files['report.html'])).toMatch(/^<!doctype html>/i)
    const [{ id, body }] = hub.comments
    expect(body).toMatch(/^### ❌ (\d+) of \1 regression tests failed in `tests`/)
    expect(body).toContain('+stray line')
    expect(body).toContain(`[artifact](${broken.outputs['artifact-url']})`)
    expect(body).toContain(
      `gh run download 100 -n ${artifact.name} -R github.localhost:${hub.port}/Codertocat/Hello-World `,
    )
    expect(body).toContain('npx --allow-git=all github:org/oracle-regress#v1 accept tests --from ')

    const mended = await run(pullRequest({ 'wrap.mjs': program }), { inputs, runId: 101 })
    expect(mended.status).toBe(0)
    expect(mended.errors).toEqual([])
    expect(hub.comments.map((comment) => comment.id)).toEqual([id])
    expect(hub.comments[0].body).toMatch(/^### ✅ All \d+ regression tests passed in `tests`\n[^\n]+$/)
  })

  it('is found on any page, a double of ours is removed, and a pasted copy is left alone', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    await run(pullRequest(BREAK))
    const [ours] = hub.comments
    const pasted = { ...ours, id: 1, user: { login: 'passer-by', type: 'User' } }
    const chatter = Array.from({ length: 230 }, (_, index) => ({ ...pasted, id: 2 + index, body: 'Nice.' }))
    hub.comments = [pasted, ...chatter, ours, { ...ours, id: 2000 }]
    await run(pullRequest(MEND), { runId: 101 })
    expect(hub.comments).toHaveLength(232)
    expect(ours.body).toMatch(/^### ✅/)
    expect(pasted.body).toMatch(/^### ❌/)
  })

  it('is kept by a personal token too, and on a push to the branch', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    const inputs = { token: PERSONAL_TOKEN }
    await run(pullRequest(BREAK), { inputs })
    pullRequest(MEND)
    await run(events.push('refs/heads/feature', hub.pulls[0].head.sha), { inputs, runId: 101 })
    expect(hub.comments).toMatchObject([
      { user: { login: 'maintainer' }, body: expect.stringMatching(/^### ✅/) },
    ])
  })

  it('with on-failure appears only on a failure, and still turns green', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    const inputs = { comment: 'on-failure' }
    await run(pullRequest({}), { inputs })
    expect(hub.comments).toEqual([])
    await run(pullRequest(BREAK), { inputs, runId: 101 })
    await run(pullRequest(MEND), { inputs, runId: 102 })
    expect(hub.comments).toMatchObject([{ body: expect.stringMatching(/^### ✅/) }])
  })

  it('is not overwritten by a run for an older commit', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    const older = pullRequest({})
    await run(pullRequest(BREAK), { runId: 101 })
    expect((await run(older, { runId: 100, attempt: 2 })).status).toBe(0)
    expect(hub.comments).toMatchObject([{ body: expect.stringMatching(/^### ❌/) }])
  })

  it('does not let a passing push hide that the merge fails', async () => {
    const { hub, commit, git, pullRequest, run } = await hostedProject()
    git('branch', 'feature')
    commit('main', BREAK)
    await run(pullRequest({}))
    const push = await run(events.push('refs/heads/feature', hub.pulls[0].head.sha), { runId: 101 })
    expect(push.status).toBe(0)
    expect(hub.comments).toMatchObject([{ body: expect.stringMatching(/^### ❌/) }])
  })

  it('warns of a refusal, names the permission and keeps the verdict', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    hub.permissions['pull-requests'] = 'read'
    const { status, warnings } = await run(pullRequest({}))
    expect(status).toBe(0)
    expect(warnings).toEqual([
      'Could not comment on the pull request: GitHub answered 403 (Resource not accessible by integration). The job needs "pull-requests: write" under "permissions".',
    ])
    expect(hub.sent(POST)).toHaveLength(1)
  })

  it.each([
    ['a 502', { status: 502, headers: AT_ONCE }],
    ['a lost connection', { drop: true }],
  ])('is posted once when %s follows a POST that took effect', async (_, answer) => {
    const { hub, pullRequest, run } = await hostedProject()
    hub.fail(POST, answer, { late: true })
    expect((await run(pullRequest({}))).warnings).toEqual([])
    expect(hub.comments).toHaveLength(1)
  })

  it('outlasts server errors, and waits as long as a rate limit asks', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    hub.fail(/^GET .*\/comments$/, { status: 503, headers: AT_ONCE }, { times: 2 })
    hub.fail(POST, {
      status: 403,
      headers: { 'retry-after': '2' },
      json: { message: 'secondary rate limit' },
    })
    hub.fail(POST, { status: 500, headers: AT_ONCE })
    expect((await run(pullRequest({}))).warnings).toEqual([])
    expect(hub.comments).toHaveLength(1)
    const [first, second] = hub.sent(POST)
    expect(second.at - first.at).toBeGreaterThan(1900)
  })

  it.each([
    ['an outage', { status: 502, headers: AT_ONCE }, 4, /GitHub answered 502/],
    [
      'a limit that lifts in an hour',
      {
        status: 403,
        headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': Math.round(Date.now() / 1000) + 3600 },
        json: { message: 'API rate limit exceeded' },
      },
      1,
      /The rate limit did not lift in time/,
    ],
  ])('gives up on %s', async (_, answer, tries, warning) => {
    const { hub, pullRequest, run } = await hostedProject()
    hub.fail(POST, answer, { times: 99 })
    expect(await run(pullRequest({}))).toMatchObject({
      status: 0,
      warnings: [expect.stringMatching(warning)],
    })
    expect(hub.sent(POST)).toHaveLength(tries)
  })
})
