import fs from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { filesOf } from '../support/github/artifacts.js'
import { events } from '../support/github/events.js'
import { ECHO_SUITE, hostedProject } from '../support/github/hosted-project.js'
import { PERSONAL_TOKEN, TOKEN } from '../support/github/server.js'

const CHANGE = { 'tests/a.txt': 'energy 1.75\n' }
const REGEN = { inputs: { regen: true } }
const dispatch = (branch, sha) => events.dispatch(`refs/heads/${branch}`, sha)
const branches = ({ remoteGit }) => remoteGit('branch', '--format=%(refname:short)').split('\n')

describe('regeneration', () => {
  it('commits the changed oracles byte for byte, and nothing else', async () => {
    const config = `${ECHO_SUITE['tests/oracle.yml']}    compare: { as: bytes }
  - { name: crlf, command: printf 'one\\r\\n', compare: { as: bytes }, outputs: { stdout: crlf.ref } }
  - { name: frames, command: 'echo 1 > {work}/1.dat', outputs: { '*.dat': frames } }
`
    const world = await hostedProject({
      ...ECHO_SUITE,
      '.gitattributes': '*.ref text eol=lf\n',
      'tests/oracle.yml': config,
      'tests/frames/1.dat': '1\n',
      'tests/frames/2.dat': '2\n',
    })
    const { remoteGit, workspace, workspaceGit } = world
    const binary = Buffer.from([0, 255, 13, 10, 128, 10])
    const sha = world.commit('feature', { 'tests/a.txt': binary, '.gitignore': '*.ref\n' })
    world.checkout(sha)
    workspace.write({ 'build/solver.o': 'object', 'staged.txt': 'staged' })
    workspaceGit('add', 'staged.txt')

    const result = await world.step(dispatch('feature', sha), REGEN)
    expect(result).toMatchObject({ status: 0, warnings: [] })
    expect(remoteGit('log', '-1', '--format=%P %an %s', 'feature')).toBe(
      `${sha} github-actions[bot] Regenerate 3 oracles`,
    )
    expect(remoteGit('diff', '--name-status', sha, 'feature')).toBe(
      'M\ttests/a.out\nA\ttests/crlf.ref\nD\ttests/frames/2.dat',
    )
    expect(remoteGit('cat-file', 'blob', 'feature:tests/a.out')).toBe(binary.toString('latin1', 0, 5))
    expect(remoteGit('cat-file', 'blob', 'feature:tests/crlf.ref')).toBe('one\r')
    expect(workspaceGit('rev-parse', 'HEAD')).toBe(sha)
    expect(workspaceGit('diff', '--cached', '--name-only')).toBe('staged.txt')
    expect(filesOf(world.hub.artifacts[0])['tests/a.out']).toEqual(binary)
    expect(result.summary).toContain('A commit made with the default token starts no checks')
  })

  it('refreshes the comment that another workflow keeps, and pushes with the given token', async () => {
    const { hub, checkout, pullRequest, remoteGit, run, step, workspaceGit } = await hostedProject()
    await run(pullRequest(CHANGE))
    const { sha } = hub.pulls[0].head
    checkout(sha)
    const stored = `AUTHORIZATION: basic ${btoa(`x-access-token:${TOKEN}`)}`
    workspaceGit('config', `http.http://github.localhost:${hub.port}/.extraheader`, stored)
    const inputs = { regen: true, token: PERSONAL_TOKEN }
    await step(dispatch('feature', sha), { inputs, workflow: 'Regenerate', job: 'regenerate', runId: 101 })
    expect(hub.pusher).toBe('maintainer')
    expect(hub.comments).toHaveLength(1)
    const { body } = hub.comments[0]
    expect(body).toMatch(/^### 🔄 Oracles regenerated for 1 of 2/)
    expect(body).toContain(
      `**Committed** to \`feature\` as [\`${remoteGit('rev-parse', 'feature').slice(0, 7)}\`]`,
    )
    expect(body).not.toContain('starts no checks')
  })

  it('opens one pull request for the default branch, even if the first answer is lost', async () => {
    const world = await hostedProject()
    const sha = world.commit('main', CHANGE)
    world.hub.fail(/^POST .*\/pulls$/, { status: 502, headers: { 'retry-after': '0' } }, { late: true })
    world.hub.fail(/git-receive-pack$/, { status: 503 }, { late: true })
    expect(await world.run(dispatch('main', sha), REGEN)).toMatchObject({ status: 0, warnings: [] })
    expect(world.remoteGit('rev-parse', 'main')).toBe(sha)
    expect(world.hub.pulls).toMatchObject([{ title: 'Regenerate 1 oracle', base: { ref: 'main' } }])
    const [{ head, body }] = world.hub.pulls
    expect(world.remoteGit('show', `${head.ref}:tests/a.out`)).toBe('energy 1.75')
    expect(body).toContain('`1.50` → `1.75`')
  })

  it('passes an oracle through its clean filter, and keeps its mode', async () => {
    const world = await hostedProject({
      ...ECHO_SUITE,
      '.gitattributes': 'a.out filter=shout\n',
      'tests/b.out': '#!executable\n',
    })
    const sha = world.commit('feature', CHANGE)
    world.checkout(sha)
    world.workspaceGit('config', 'filter.shout.clean', 'tr a-z A-Z')
    await world.step(dispatch('feature', sha), REGEN)
    expect(world.remoteGit('show', 'feature:tests/a.out', 'feature:tests/b.out')).toBe(
      'ENERGY 1.75\nmass 2.00',
    )
    expect(world.remoteGit('ls-tree', 'feature', 'tests/b.out')).toMatch(/^100755/)
  })

  it('commits nothing when nothing changed', async () => {
    const world = await hostedProject()
    expect((await world.run(dispatch('main', world.firstCommit), REGEN)).status).toBe(0)
    expect(world.hub.sent(/git-|info\/refs|pulls/)).toEqual([])
  })

  it('keeps back a test in error and output that does not repeat, and fails', async () => {
    const config = `${ECHO_SUITE['tests/oracle.yml']}  - { name: counts, command: echo run >> runs.log; cat runs.log, outputs: { stdout: counts.ref } }
  - { name: crashes, command: echo half; exit 3, outputs: { stdout: crashes.ref } }
`
    const old = { 'tests/counts.ref': 'old\n', 'tests/crashes.ref': 'old\n' }
    const world = await hostedProject({ ...ECHO_SUITE, ...old, 'tests/oracle.yml': config })
    const sha = world.commit('feature', CHANGE)
    const result = await world.run(dispatch('feature', sha), REGEN)
    expect(result).toMatchObject({ status: 1, outputs: { failed: '2' } })
    expect(result.summary).toContain('not regenerated: a second run did not match the new oracle')
    expect(world.remoteGit('diff', '--name-only', sha, 'feature')).toBe('tests/a.out')
    expect(Object.keys(filesOf(world.hub.artifacts[0]))).not.toContain('tests/counts.ref')
  })

  it.each([
    ['moved on', (world) => world.commit('feature', { 'later.txt': 'later\n' }), /moved during the run/],
    ['is protected', protectFeature, /The branch feature is protected/],
  ])('proposes a pull request when the branch %s', async (_, obstruct, warning) => {
    const world = await hostedProject()
    const sha = world.commit('feature', CHANGE)
    world.checkout(sha)
    obstruct(world)
    const before = world.remoteGit('rev-parse', 'feature')
    const result = await world.step(dispatch('feature', sha), REGEN)
    expect(result).toMatchObject({ status: 0, warnings: [expect.stringMatching(warning)] })
    expect(world.remoteGit('rev-parse', 'feature')).toBe(before)
    expect(world.hub.pulls).toMatchObject([
      { base: { ref: 'feature' }, body: expect.stringMatching(warning) },
    ])
  })

  it('does not bring back a commit that was dropped from the branch', async () => {
    const world = await hostedProject()
    const sha = world.commit('feature', CHANGE)
    world.checkout(sha)
    world.remoteGit('branch', '-f', 'feature', 'main')
    const result = await world.step(dispatch('feature', sha), REGEN)
    expect(result).toMatchObject({ status: 0, warnings: [expect.stringMatching(/moved during the run/)] })
    expect(world.remoteGit('rev-parse', 'feature')).toBe(world.firstCommit)
    expect(String(filesOf(world.hub.artifacts[0])['tests/a.out'])).toBe('energy 1.75\n')
  })

  it('gives a compare link when Actions may not open pull requests', async () => {
    const world = await hostedProject()
    world.hub.actionsMayOpenPulls = false
    const { status, warnings, summary } = await world.run(
      dispatch('main', world.commit('main', CHANGE)),
      REGEN,
    )
    const link = `/compare/main...${branches(world)[1]}?expand=1`
    expect(status).toBe(0)
    expect(warnings).toEqual([expect.stringContaining('does not let Actions open pull requests')])
    expect(warnings[0]).toContain(link)
    expect(summary).toContain(link)
  })

  it.each([
    ['a tag', (world) => events.dispatch('refs/tags/v2', world.commit('feature', CHANGE)), /for a tag/, 0],
    ['a pull request', (world) => world.pullRequest(CHANGE), /for a pull request/, 1],
    [
      'a fork',
      (world) => world.pullRequest(CHANGE, { from: 'someone/Hello-World' }),
      /for a pull request/,
      1,
    ],
    ['a merge queue', (world) => events.mergeGroup(world.commit('feature', CHANGE)), /not for a branch/, 1],
    [
      'a read-only token',
      (world) => {
        world.hub.permissions.contents = 'read'
        return dispatch('feature', world.commit('feature', CHANGE))
      },
      /"contents: write"/,
      0,
    ],
  ])('only uploads the new oracles for %s, and accept takes them', async (_, prepare, warning, status) => {
    const world = await hostedProject()
    const result = await world.run(prepare(world), REGEN)
    expect(result).toMatchObject({ status, warnings: [expect.stringMatching(warning)] })
    expect(result.summary).toContain('**Nothing was committed.**')
    expect(world.hub.pusher).toBeUndefined()
    world.local.write({ 'download.zip': world.hub.artifacts[0].zip })
    await world.local.cli(['accept', 'tests', '--from', 'download.zip'])
    expect(world.local.read('tests/a.out')).toBe('energy 1.75\n')
  })

  it('pushes no commit that an earlier step made', async () => {
    const world = await hostedProject()
    const sha = world.commit('feature', CHANGE)
    world.checkout(sha)
    world.workspaceGit('commit', '--allow-empty', '-m', 'Local only')
    const { warnings } = await world.step(dispatch('feature', sha), REGEN)
    expect(warnings).toEqual([expect.stringContaining('the checkout is not at the commit of feature')])
    expect(world.hub.pusher).toBeUndefined()
  })

  it('fails when the new oracles would be lost', async () => {
    const world = await hostedProject()
    const event = dispatch('feature', world.commit('feature', CHANGE))
    const inputs = { regen: true, 'regen-to': 'artifact' }
    const result = await world.run(event, { inputs, env: { GITHUB_SERVER_URL: world.hub.url } })
    expect(result).toMatchObject({
      status: 1,
      errors: ['The new oracles could be neither committed nor uploaded.'],
    })
  })
})

function protectFeature({ bare }) {
  const hook =
    '#!/bin/sh\n[ "$1" != refs/heads/feature ] || { echo "GH006: Protected branch update failed" >&2; exit 1; }\n'
  fs.mkdirSync(join(bare, 'hooks'), { recursive: true })
  fs.writeFileSync(join(bare, 'hooks/update'), hook, { mode: 0o755 })
}
