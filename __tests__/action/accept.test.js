import fs from 'node:fs'
import { join } from 'node:path'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { filesOf } from '../support/github/artifacts.js'
import { events } from '../support/github/events.js'
import { ECHO_SUITE, hostedProject } from '../support/github/hosted-project.js'
import { ROOT } from '../support/project.js'

const WORKFLOW = { '.github/workflows/accept.yml': fs.readFileSync(join(ROOT, 'docs/workflows/accept.yml')) }
const CHANGE = { 'tests/a.txt': 'energy 1.75\n' }
const CONFIG = ECHO_SUITE['tests/oracle.yml']
const OFFER = 'Add the label `accept-oracles`'
const LABELLED_AT = '2030-01-01T12:00:00Z'

/** A pull request, checked out. `label` adds the label and runs the workflow that it starts. */
async function proposed(changes, { files, from } = {}) {
  const world = await hostedProject({ ...ECHO_SUITE, ...WORKFLOW, ...files })
  const { hub } = world
  const event = world.pullRequest(changes, { from })
  const [pull] = hub.pulls
  hub.runs.push({ id: 100, head_sha: pull.head.sha }, { id: 200, created_at: LABELLED_AT })
  world.checkout(event.sha)
  const label = ({ as = pull, ...who } = {}) => {
    pull.labels = [who.label ?? 'accept-oracles']
    const step = { inputs: { mode: 'accept' }, runId: 200, workflow: 'Accept oracles', job: 'accept-oracles' }
    return world.run(events.labeled(as, event.sha, who), step)
  }
  return { ...world, event, pull, head: pull.head.sha, label }
}

async function tested(changes, options) {
  const world = await proposed(changes, options)
  await world.step(world.event)
  return world
}

describe('the label', () => {
  it('commits the output that the comment shows, running nothing', async () => {
    const config = `${CONFIG}    compare: { filter: touch ran; cat }
  - { name: frames, command: 'touch ran; echo 1 > {work}/1.dat', outputs: { '*.dat': frames } }
`
    const world = await proposed(
      { ...CHANGE, 'tests/c.txt': 'NaN\n' },
      { files: { 'tests/oracle.yml': config, 'tests/frames/1.dat': '1\n', 'tests/frames/2.dat': '2\n' } },
    )
    const { hub, head, pull, remoteGit, workspace } = world
    world.commit('main', { 'notes.txt': 'only in the test merge\n' })
    const event = world.pullRequest({})
    hub.runs[0].head_sha = pull.head.sha
    await world.run(event)
    expect(hub.comments[0].body).toContain(OFFER)

    hub.fail(/git-receive-pack$/, { status: 503 }, { late: true })
    expect(await world.label()).toMatchObject({
      status: 0,
      outputs: { result: 'passed' },
      warnings: [expect.stringContaining('tests/c.out holds NaN')],
    })
    expect(remoteGit('log', '-1', '--format=%P %s', 'feature')).toBe(`${pull.head.sha} Accept 3 oracles`)
    expect(remoteGit('diff', '--name-status', head, 'feature')).toBe(
      'M\ttests/a.out\nA\ttests/c.out\nD\ttests/frames/2.dat',
    )
    expect(remoteGit('show', 'feature:tests/a.out')).toBe('energy 1.75')
    expect(workspace.list().filter((name) => name.endsWith('ran'))).toEqual([])
    expect(pull.labels).toEqual([])
    expect(hub.comments).toHaveLength(1)
    expect(hub.comments[0].body).toMatch(/^### 🔄 `maintainer` accepted 3 oracles[\s\S]*`1.50` → `1.75`/)

    world.git('switch', '-q', 'feature')
    world.git('pull', '-q', world.bare, 'feature')
    await world.run(world.pullRequest({}), { runId: 300 })
    expect(hub.comments).toMatchObject([{ body: expect.stringMatching(/^### ✅/) }])
  })

  it('keeps a locked oracle and that of a test in error, and commits the rest', async () => {
    const config = `${CONFIG}  - { name: exact, command: echo new, locked: true, outputs: { stdout: exact.ref } }
  - { name: crashes, command: echo half; exit 3, outputs: { stdout: crashes.ref } }
`
    const files = { 'tests/oracle.yml': config, 'tests/exact.ref': 'old\n', 'tests/crashes.ref': 'old\n' }
    const { head, hub, label, remoteGit } = await tested(CHANGE, { files })
    expect(await label()).toMatchObject({
      status: 1,
      errors: [
        expect.stringMatching(/crashes: the test ended in an error/),
        expect.stringMatching(/exact: .* locked/),
      ],
    })
    expect(remoteGit('diff', '--name-only', head, 'feature')).toBe('tests/a.out')
    expect(hub.comments[0].body).toMatch(/^### ❌ `maintainer` accepted 1 oracle, but some tests still fail/)
  })

  it('keeps what the base has locked or given another input, and still shows the weakened checks', async () => {
    const files = { 'tests/c.txt': '1\n', 'tests/c.out': '1\n', 'tests/d.txt': '1\n', 'tests/d.out': '1\n' }
    const world = await proposed(
      { ...CHANGE, 'tests/c.txt': '2\n', 'tests/oracle.yml': `exclude: d.txt\n${CONFIG}` },
      { files },
    )
    const locking = `${CONFIG}    overrides: [{ match: a.txt, locked: true }]\n`
    world.commit('main', { 'tests/b.txt': 'mass 5\n', 'tests/oracle.yml': locking })
    Object.assign(world.event, world.pullRequest({}))
    world.hub.runs[0].head_sha = world.pull.head.sha
    await world.run(world.event)
    expect((await world.label()).errors).toEqual([
      expect.stringContaining('a.txt: the base branch has locked tests/a.out'),
      expect.stringContaining('b.txt: the base branch has changed its input'),
    ])
    expect(world.remoteGit('diff', '--name-only', world.head, 'feature')).toBe('tests/c.out')
    expect(world.hub.comments[0].body).toMatch(/accepted 1 oracle[\s\S]*1 test no longer run:\*\* `d.txt`/)
  })

  it('makes one commit of the shards that one comment merges', async () => {
    const { event, head, hub, label, remoteGit, step } = await proposed({
      ...CHANGE,
      'tests/b.txt': 'mass 3\n',
    })
    for (const jobIndex of [0, 1]) {
      await step(event, { inputs: { shard: `${jobIndex + 1}/2`, comment: 'never' }, jobIndex, jobTotal: 2 })
    }
    await step(event, { inputs: { mode: 'report' }, job: 'verdict' })
    expect(hub.comments[0].body).toContain(OFFER)
    expect((await label()).status).toBe(0)
    expect(remoteGit('log', '--format=%s', '--name-only', `${head}..feature`)).toBe(
      'Accept 2 oracles\n\ntests/a.out\ntests/b.out',
    )
  })

  it('answers the comment of each leg that gave the output, from a checkout at a path', async () => {
    const { clone, event, head, hub, pull, remoteGit, step } = await proposed(CHANGE)
    const inputs = { 'test-dir': 'work/tests' }
    await clone(event.sha, { path: 'work' })
    for (const cc of ['gcc', 'clang']) await step(event, { inputs, matrix: { cc } })
    expect(hub.comments[1].body).toContain(OFFER)
    await clone(event.sha, { path: 'work', flags: ['--filter=blob:none'] })
    const accepting = { inputs: { ...inputs, mode: 'accept' }, runId: 200 }
    expect(await step(events.labeled(pull, event.sha), accepting)).toMatchObject({ status: 0, warnings: [] })
    expect(remoteGit('diff', '--name-only', head, 'feature')).toBe('tests/a.out')
    const answered = { body: expect.stringMatching(/accepted 1 oracle[\s\S]*`tests\/a.out`/) }
    expect(hub.comments).toMatchObject([answered, answered])
  })

  it('is not offered without the workflow', async () => {
    const files = { '.github/workflows/accept.yml': '# mode: accept\non: pull_request\njobs: {}\n' }
    const { hub } = await tested(CHANGE, { files })
    expect(hub.comments[0].body).toContain('**Intended?** Accept')
  })
})

describe('nothing is committed', () => {
  /** The failures stay in view, beside one comment that gives the reason. */
  async function expectRefusal({ hub, label, pull, remoteGit }, reason, who) {
    const before = remoteGit('rev-parse', 'feature')
    const { status, errors } = await label(who)
    expect({ status, errors: errors.join('\n') }).toEqual({
      status: 1,
      errors: expect.stringMatching(reason),
    })
    expect(remoteGit('rev-parse', 'feature')).toBe(before)
    expect(pull.labels).toEqual([])
    expect(hub.comments.map(({ body }) => body.split('\n')[0])).toEqual([
      expect.stringContaining('failed'),
      '### ❌ No oracle was accepted',
    ])
  }

  it('until access, the comment and the artifact are in order', async () => {
    const world = await tested(CHANGE)
    const { hub, pull } = world
    const spoilt = async (target, change, reason) => {
      const before = Object.fromEntries(Object.keys(change).map((key) => [key, target[key]]))
      Object.assign(target, change)
      await expectRefusal(world, reason)
      Object.assign(target, before)
    }
    await spoilt(hub.access, { maintainer: 'read' }, /maintainer has no write access/)
    await spoilt(pull, { state: 'closed' }, /is closed/)
    await spoilt(hub.comments[0], { updated_at: '2030-01-01T12:00:05Z' }, /changed after the label/)
    await spoilt(hub.runs[0], { head_sha: world.firstCommit }, /was for another commit/)
    await spoilt(hub, { artifacts: [] }, /has expired/)
    await spoilt(hub.permissions, { actions: 'none' }, /"actions: read"/)
    await spoilt(hub.permissions, { contents: 'read' }, /"contents: write"/)

    expect(await world.label({ label: 'bug' })).toMatchObject({ status: 0, summary: '' })
    expect(pull.labels).toEqual(['bug'])
    expect((await world.label()).status).toBe(0)
    expect(hub.comments).toMatchObject([{ body: expect.stringContaining('accepted 1 oracle') }])
  })

  it('when the branch has moved', async () => {
    const world = await tested(CHANGE)
    const labelled = structuredClone(world.pull)
    world.commit('feature', { 'tests/a.txt': 'energy 2\n' })
    await expectRefusal(world, /moved during the run/)
    world.pullRequest({})
    await expectRefusal(world, /has moved since the label/, { as: labelled })
    await expectRefusal(world, /about an earlier commit/)
  })

  it('from an artifact that was altered', async () => {
    const world = await tested(CHANGE)
    const [artifact] = world.hub.artifacts
    const files = filesOf(artifact)
    const report = (from, to) => ({
      'report.json': strToU8(String(files['report.json']).replaceAll(from, to)),
    })
    for (const [change, reason] of [
      [{ 'tests/a.out.bad': strToU8('energy 9\n') }, /is not what the test wrote/],
      [report('"oracle":"a.out"', '"oracle":"b.txt"'), /b.txt is not one of its oracles/],
      [report('"dir":"tests"', '"dir":".."'), /leads outside the repository/],
      [{ 'report.json': strToU8('{') }, /cannot be read/],
    ]) {
      artifact.zip = Buffer.from(zipSync({ ...files, ...change }))
      await expectRefusal(world, reason)
    }
  })

  it.each(['../.git/description', '../.github/workflows/new.yml'])('to an oracle at %s', async (path) => {
    const config = `${CONFIG}  - { name: stray, command: echo text, outputs: { stdout: ${path} } }\n`
    const world = await tested({ ...CHANGE, 'tests/oracle.yml': config })
    await expectRefusal(world, /into the files of git or the workflows/)
    expect(world.workspace.read('.git/description')).not.toBe('text\n')
  })

  it('when two legs disagree, and the label is not offered', async () => {
    const world = await proposed(CHANGE)
    for (const [jobIndex, cc] of ['gcc', 'clang'].entries()) {
      world.workspace.write({ 'tests/a.txt': `energy ${jobIndex}\n` })
      await world.step(world.event, { inputs: { comment: 'never' }, matrix: { cc }, jobIndex, jobTotal: 2 })
    }
    await world.step(world.event, { inputs: { mode: 'report' }, job: 'verdict' })
    expect(world.hub.comments[0].body).not.toContain(OFFER)
    await expectRefusal(world, /The jobs disagree on tests\/a.out/)
  })

  it('when another leg matches the oracle', async () => {
    const world = await proposed(CHANGE)
    await world.step(world.event, { matrix: { cc: 'clang' }, jobTotal: 2 })
    world.workspace.write(ECHO_SUITE)
    const gcc = { matrix: { cc: 'gcc' }, jobIndex: 1, jobTotal: 2 }
    await world.step(world.event, { inputs: { comment: 'on-failure' }, ...gcc })
    await expectRefusal(world, /The jobs disagree on tests\/a.out/)
  })

  it('when a needed job never reported, and the label is not offered', async () => {
    const world = await proposed(CHANGE)
    await world.step(world.event, { inputs: { comment: 'never' } })
    const needs = JSON.stringify({ test: { result: 'failure' }, mac: { result: 'failure' } })
    await world.step(world.event, { inputs: { mode: 'report', needs }, job: 'verdict' })
    expect(world.hub.comments[0].body).not.toContain(OFFER)
    await expectRefusal(world, /The run is not complete/)
  })

  it('from a run that lacks a shard', async () => {
    const world = await proposed({ ...CHANGE, 'tests/b.txt': 'mass 3\n' })
    await world.step(world.event, { inputs: { shard: '1/2', comment: 'never' }, jobTotal: 2 })
    await world.step(world.event, { inputs: { mode: 'report' }, job: 'verdict' })
    await expectRefusal(world, /The run is not complete/)
  })

  it('over an oracle that differs between the test merge and the branch', async () => {
    const world = await proposed(CHANGE)
    world.commit('main', { 'tests/a.out': 'energy 1.60\n' })
    await world.run(world.pullRequest({}))
    world.hub.runs[0].head_sha = world.pull.head.sha
    await expectRefusal(world, /has changed since that run; .* merge that into this branch/)
  })

  it('to a fork, which is told what to do', async () => {
    const { hub, label } = await tested(CHANGE, { from: 'someone/Hello-World' })
    expect(hub.comments[0].body).not.toContain(OFFER)
    Object.assign(hub.permissions, { contents: 'read', 'pull-requests': 'read' })
    const summary = expect.stringContaining('paste the two commands')
    expect(await label()).toMatchObject({ status: 1, warnings: [], summary })
    expect(hub.sent(/git-receive-pack/)).toEqual([])
  })

  it('on another event', async () => {
    const { event, step } = await proposed(CHANGE)
    expect(await step(event, { inputs: { mode: 'accept' } })).toMatchObject({
      status: 1,
      errors: [expect.stringContaining('types: [labeled]')],
    })
  })
})
