import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { filesOf } from '../support/github/artifacts.js'
import { ECHO_SUITE, hostedProject } from '../support/github/hosted-project.js'

describe('the artifact', () => {
  it('holds every failure file under a name that the service accepts, and accept takes it', async () => {
    const odd = { 'tests/t=1:2?.txt': 'old\n', 'tests/t=1:2?.out': 'old\n' }
    const { hub, local, pullRequest, run } = await hostedProject({ ...ECHO_SUITE, ...odd })
    const binary = Buffer.from([0, 255, 13, 10, 128])
    const event = pullRequest({ 'tests/t=1:2?.txt': 'new\n', 'tests/a.txt': binary })
    expect((await run(event, { inputs: { 'retention-days': '3' } })).warnings).toEqual([])
    const [artifact] = hub.artifacts
    expect(Object.keys(filesOf(artifact)).sort()).toEqual([
      'report.html',
      'report.json',
      'run.json',
      'tests/a.out.bad',
      'tests/a.out.diffs',
      'tests/t=1%3A2%3F.out.bad',
      'tests/t=1%3A2%3F.out.diffs',
    ])
    expect(Math.round((Date.parse(artifact.expiresAt) - Date.now()) / 86_400_000)).toBe(3)

    local.write({ 'download.zip': artifact.zip })
    expect((await local.cli(['accept', 'tests', '--from', 'download.zip'])).status).toBe(0)
    expect(local.read('tests/a.out', null)).toEqual(binary)
    expect(local.read('tests/t=1:2?.out')).toBe('new\n')
  })

  it('holds standard error, and follows no link that a test leaves', async () => {
    const config = `suites:
  - { name: differs, serial: true, command: echo new, outputs: { stdout: a.out } }
  - name: meddles
    serial: true
    command: ln -sf "$OUTSIDE" a.out.bad; echo trouble >&2
    outputs: { stdout: b.out }
`
    const { hub, local, pullRequest, run } = await hostedProject()
    const outside = `${local.tmp}/private`
    fs.writeFileSync(outside, 'not for upload')
    const { warnings } = await run(pullRequest({ 'tests/oracle.yml': config }), { env: { OUTSIDE: outside } })
    const files = filesOf(hub.artifacts[0])
    expect(warnings).toContain('tests/a.out.bad is left out of the artifact: it is not a regular file.')
    expect(Object.values(files).join('')).not.toContain('not for upload')
    expect(String(files[Object.keys(files).find((name) => name.endsWith('.err'))])).toBe('trouble\n')
  })

  it.each([
    ['the quota is used up', /CreateArtifact/, { msg: 'insufficient usage to create artifact' }, /quota/],
    ['the storage refuses it', /^PUT /, { message: 'signature expired' }, /signature expired/],
  ])('is a warning, not a failure, when %s', async (_, request, json, cause) => {
    const { hub, pullRequest, run } = await hostedProject()
    hub.fail(request, { status: 403, json })
    const result = await run(pullRequest({}))
    expect(result).toMatchObject({ status: 0, outputs: { 'artifact-url': '' } })
    expect(result.warnings).toEqual([expect.stringMatching(/^Could not upload the results: /)])
    expect(result.warnings[0]).toMatch(cause)
    expect(hub.comments).toHaveLength(1)
  })

  it('is all that is missing on GitHub Enterprise Server', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    const event = pullRequest({ 'tests/a.txt': 'energy 9\n', 'tests/b.out': 'mass 2.01\n' })
    const { status, warnings } = await run(event, { env: { GITHUB_SERVER_URL: hub.url } })
    expect(status).toBe(1)
    expect(warnings).toEqual([
      expect.stringMatching(/^Could not upload the results: GitHub Enterprise Server/),
    ])
    expect(hub.comments[0].body).toContain('Oracles edited in this pull request')
    expect(hub.comments[0].body).toContain('accept tests\n')
    expect(hub.comments[0].body).not.toContain('gh run download')
  })
})
