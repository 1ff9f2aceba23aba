import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { events } from '../support/github/events.js'
import { hostedProject } from '../support/github/hosted-project.js'
import { REPOSITORY, TOKEN } from '../support/github/server.js'

const CHANGE = { 'tests/a.txt': 'energy 1.75\n' }
const FLAT = { 'tests/a.in': 'x 1\n', 'tests/a.in.out': 'x 1\n', solver: '#!/bin/sh\ncat "$@"\n' }
const BROKEN = { solver: '#!/bin/sh\necho x 2\n' }
const hasLfs = spawnSync('git', ['lfs', 'version']).status === 0

/** The nightly event of a branch that `breaking` broke after a green run. */
function brokenNight({ hub, commit, git }, breaking) {
  const green = { id: 1, event: 'schedule', head_branch: 'main', conclusion: 'success' }
  hub.runs.push({ ...green, head_sha: git('rev-parse', 'HEAD'), head_repository: { full_name: REPOSITORY } })
  commit('main', breaking, 'The culprit')
  return events.schedule(commit('main', { 'notes.txt': 'later\n' }))
}
const BLAMED = { status: 1, warnings: [], summary: expect.stringMatching(/First bad commit:.*The culprit/) }

describe('a checkout at a path', () => {
  const inputs = { 'test-dir': 'src/work/tests', program: 'src/work/solver' }

  it("is told in the repository's paths, but for the report that later steps read", async () => {
    const { clone, hub, local, pullRequest, step } = await hostedProject(FLAT)
    const event = pullRequest(BROKEN)
    await clone(event.sha, { path: 'src/work' })
    const result = await step(event, { inputs })
    const merged = await step(event, { inputs: { mode: 'report' }, job: 'verdict' })
    for (const { commands, summary, outputs } of [result, merged]) {
      expect(commands.find(({ name }) => name === 'error').properties).toContain('file=tests/a.in.out')
      expect(summary).toContain(' run tests --program ./solver ')
      expect(summary).toContain(' accept tests --from ')
      expect(JSON.parse(fs.readFileSync(outputs.report)).dir).toBe('src/work/tests')
    }
    local.write({ 'download.zip': hub.artifacts[0].zip })
    await local.cli(['accept', 'tests', '--from', 'download.zip'])
    expect(local.read('tests/a.in.out')).toBe('x 2\n')
  })

  it('is bisected, though it is a partial clone without a login and belongs to another user', async () => {
    const world = await hostedProject(FLAT)
    const event = brokenNight(world, BROKEN)
    await world.clone(event.sha, { path: 'src/work', flags: ['--filter=tree:0'] })
    const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' }
    expect(await world.step(event, { inputs: { ...inputs, bisect: true }, env })).toMatchObject(BLAMED)
  })
})

it('reviews edited oracles in a partial clone without a login', async () => {
  const { clone, pullRequest, step } = await hostedProject()
  const event = pullRequest({ ...CHANGE, 'tests/a.out': 'energy 1.75\n' })
  await clone(event.sha, { flags: ['--filter=blob:none'] })
  expect(await step(event)).toMatchObject({
    warnings: [],
    summary: expect.stringContaining('`1.50` → `1.75`'),
  })
})

it('bisects with the version of a submodule that each commit names', async () => {
  const world = await hostedProject({ ...FLAT, solver: '#!/bin/sh\nsh lib/show.sh "$@"\n' })
  const { git, local, workspaceGit } = world
  const library = join(local.tmp, 'library')
  const release = (text) => {
    fs.writeFileSync(join(library, 'show.sh'), text)
    git('-C', library, 'add', '.')
    git('-C', library, 'commit', '-qm', 'Release')
  }
  git('init', '-q', library)
  release('cat "$@"\n')
  git('-c', 'protocol.file.allow=always', 'submodule', 'add', `file://${library}`, 'lib')
  world.commit('main')
  release('echo x 2\n')
  git('-C', 'lib', 'pull', '-q')
  const event = brokenNight(world, {})
  world.checkout(event.sha)
  workspaceGit('-c', 'protocol.file.allow=always', 'submodule', 'update', '--init', '--depth=1')
  expect(await world.step(event, { inputs: { program: './solver', bisect: true } })).toMatchObject(BLAMED)
})

describe.skipIf(!hasLfs)('Git LFS', () => {
  const FILTER = ['--config=filter.lfs.process=git-lfs filter-process', '--config=filter.lfs.required=true']
  // Git LFS would look the stand-in's name up, and the artifact client refuses its address.
  const byAddress = (hub) => ({ GITHUB_SERVER_URL: hub.url })
  const NO_UPLOAD = [expect.stringMatching(/^Could not upload/)]
  const pointer = (hub, text) => {
    const oid = createHash('sha256').update(text).digest('hex')
    hub?.largeFiles.set(oid, Buffer.from(text))
    return `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize ${text.length}\n`
  }

  it('takes a regenerated oracle, beside the login that actions/checkout stored', async () => {
    const { clone, commit, hub, remoteGit, step, workspaceGit } = await hostedProject()
    const stored = { '.gitattributes': 'a.out filter=lfs\n', 'tests/a.out': pointer(hub, 'energy 1.50\n') }
    const sha = commit('feature', { ...CHANGE, ...stored })
    await clone(sha, { flags: FILTER, server: hub.url })
    const login = `AUTHORIZATION: basic ${btoa(`x-access-token:${TOKEN}`)}`
    workspaceGit('config', `http.${hub.url}/.extraheader`, login)
    const result = await step(events.dispatch('refs/heads/feature', sha), {
      inputs: { regen: true },
      env: byAddress(hub),
    })
    expect(result).toMatchObject({ status: 0, warnings: NO_UPLOAD })
    expect(`${remoteGit('show', 'feature:tests/a.out')}\n`).toBe(pointer(undefined, 'energy 1.75\n'))
    expect([...hub.largeFiles.values()].map(String)).toContain('energy 1.75\n')
  })

  it('is fetched for a bisection, which has no login', async () => {
    const world = await hostedProject({ ...FLAT, solver: '#!/bin/sh\ncat data\n' })
    world.commit('main', { '.gitattributes': 'data filter=lfs\n', data: pointer(world.hub, 'x 1\n') })
    const event = brokenNight(world, { data: pointer(world.hub, 'x 2\n') })
    await world.clone(event.sha, { flags: FILTER, server: world.hub.url })
    const step = { inputs: { program: './solver', bisect: true }, env: byAddress(world.hub) }
    expect(await world.step(event, step)).toMatchObject({ ...BLAMED, warnings: NO_UPLOAD })
  })
})

it("gives GitHub's own reason for a refused push, and fails a push's check", async () => {
  const { bare, commit, run } = await hostedProject()
  const sha = commit('feature', CHANGE)
  const said = 'error: GH013: Repository rule violations found.\n\n- Commits must have verified signatures.'
  fs.mkdirSync(join(bare, 'hooks'), { recursive: true })
  fs.writeFileSync(join(bare, 'hooks/pre-receive'), `#!/bin/sh\necho '${said}'; exit 1\n`, { mode: 0o755 })
  const { status, warnings } = await run(events.push('refs/heads/feature', sha), { inputs: { regen: true } })
  expect(status).toBe(1)
  expect(warnings[0]).toMatch(/^The push to feature was refused\. GitHub said: GH013.* verified signatures/)
})

it.each([
  ['CRLF', 'LF', '\r\n', '\n'],
  ['LF', 'CRLF', '\n', '\r\n'],
])('an artifact from a checkout with %s is accepted in one with %s', async (_, __, there, here) => {
  const { checkout, hub, local, pullRequest, step, workspace } = await hostedProject()
  const files = (end) => ({ 'tests/a.txt': `energy 1.75${end}`, 'tests/a.out': `energy 1.50${end}` })
  const event = pullRequest(CHANGE)
  checkout(event.sha)
  workspace.write(files(there))
  await step(event)
  const accept = () => local.cli(['accept', 'tests', '--from', 'download.zip'])
  local.write({ 'download.zip': hub.artifacts[0].zip, 'tests/a.out': `energy 1.60${here}` })
  expect((await accept()).output).toContain('the oracle has changed since that run')
  local.write(files(here))
  expect((await accept()).status).toBe(0)
  expect(local.read('tests/a.out')).toBe(`energy 1.75${here}`)
  expect((await accept()).output).toContain('already accepted')
})
