import { describe, expect, it } from 'vitest'
import { events } from '../support/github/events.js'
import { hostedProject } from '../support/github/hosted-project.js'
import { REPOSITORY } from '../support/github/server.js'

const BREAK = { 'tests/a.txt': 'energy 1.75\n' }
const inputs = { issue: true }

describe('the nightly issue', () => {
  it('opens once, tells only of news, and closes when green', async () => {
    const { hub, commit, firstCommit, run } = await hostedProject()
    const night = (runId, changes) => run(events.schedule(commit('main', changes)), { inputs, runId })
    hub.fail(/^POST .*\/issues$/, { status: 502, headers: { 'retry-after': '0' } }, { late: true })
    expect(await night(101, BREAK)).toMatchObject({ status: 1, warnings: [] })
    expect(hub.issues).toMatchObject([{ title: 'Regression tests fail on main: tests', state: 'open' }])

    await night(102, {})
    expect(hub.issues[0].body).toContain('/runs/102)')
    expect(hub.comments).toEqual([])

    await night(103, { 'tests/b.txt': 'mass 3\n' })
    expect(hub.comments).toMatchObject([{ number: 1, body: expect.stringMatching(/^### ❌ 2 of 2/) }])

    await run(events.schedule(firstCommit), { inputs, runId: 100, attempt: 2 })
    await run(events.dispatch('refs/heads/main', commit('main')), {
      inputs: { ...inputs, regen: true, 'regen-to': 'artifact' },
      runId: 104,
    })
    expect(hub.issues).toMatchObject([{ state: 'open' }])

    await night(105, { 'tests/a.txt': 'energy 1.50\n', 'tests/b.txt': 'mass 2.00\n' })
    expect(hub.issues).toMatchObject([{ state: 'closed' }])
    expect(hub.comments[1].body).toMatch(/^### ✅/)
  })

  it('can be kept by a report job for a whole matrix', async () => {
    const { hub, commit, run, step } = await hostedProject()
    const event = events.schedule(commit('main', BREAK))
    await run(event)
    await step(event, { inputs: { ...inputs, mode: 'report' }, job: 'verdict', workflow: 'Nightly' })
    expect(hub.issues).toMatchObject([{ title: 'Regression tests fail on main: Nightly' }])
  })

  it('is not opened for another branch, and a refusal names the permission', async () => {
    const { hub, commit, run } = await hostedProject()
    await run(events.push('refs/heads/feature', commit('feature', BREAK)), { inputs })
    expect(hub.sent(/issues/)).toEqual([])
    hub.permissions.issues = 'read'
    const { warnings } = await run(events.push('refs/heads/main', commit('main', BREAK)), {
      inputs,
      runId: 101,
    })
    expect(warnings).toEqual([expect.stringMatching(/^Could not keep the issue: .*"issues: write"/)])
  })

  it('names the first bad commit and its author, from a shallow clone', async () => {
    const { hub, commit, firstCommit, run, workspaceGit } = await hostedProject({
      'solver.src': 'echo 1\n',
      'tests/a.in': '',
      'tests/a.in.out': '1\n',
    })
    commit('main', { 'notes.txt': 'harmless\n' })
    const culprit = commit('main', { 'solver.src': 'echo 2\n' }, 'Speed up @everyone')
    commit('main', { 'notes.txt': 'still harmless\n' })
    const head = commit('main')
    const green = { head_branch: 'main', conclusion: 'success', head_repository: { full_name: REPOSITORY } }
    hub.runs.push(
      { ...green, id: 90, event: 'schedule', head_sha: firstCommit },
      { ...green, id: 95, event: 'pull_request', head_sha: 'f'.repeat(40) },
    )
    const settings = { ...inputs, bisect: true, program: 'sh solver.src', build: 'test -z "$INPUT_TOKEN"' }
    expect(await run(events.schedule(head), { inputs: settings })).toMatchObject({ status: 1, warnings: [] })
    expect(hub.issues[0].body).toContain(`/commit/${culprit}) \`Speed up @everyone\` by Test Author`)
    expect(workspaceGit('rev-parse', 'HEAD')).toBe(head)
  })

  it('still opens when there is no green run to bisect from', async () => {
    const { hub, commit, run } = await hostedProject()
    await run(events.schedule(commit('main', BREAK)), { inputs: { ...inputs, bisect: true } })
    expect(hub.issues[0].body).toContain('This workflow has no earlier green run on this branch')
  })
})
