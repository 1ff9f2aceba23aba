import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { filesOf, runtimeToken } from '../support/github/artifacts.js'
import { events } from '../support/github/events.js'
import { ECHO_SUITE, hostedProject } from '../support/github/hosted-project.js'
import { TOKEN } from '../support/github/server.js'

const STORED_BY_CHECKOUT = Buffer.from(`x-access-token:${TOKEN}`).toString('base64')

describe('secrets and program output', () => {
  it('keeps tokens, inputs and the runner’s files from tests and filters', async () => {
    const config = `suites:
  - name: env
    command: env > test.env; echo 1
    outputs: { stdout: a.out }
    compare: { filter: env >> "$GITHUB_WORKSPACE/filter.env"; cat }
`
    const { hub, pullRequest, run, workspace } = await hostedProject({
      ...ECHO_SUITE,
      'tests/oracle.yml': config,
    })
    await run(pullRequest({ 'tests/a.out': '1\n' }), { env: { COPY: `Bearer ${TOKEN}`, KEPT: 'yes' } })
    expect(hub.comments[0].body).toContain('Oracles edited')
    for (const seen of [workspace.read('tests/test.env'), workspace.read('filter.env')]) {
      expect(seen).toMatch(/^KEPT=yes$/m)
      expect(seen).not.toMatch(/^(INPUT_|ACTIONS_|COPY=|GITHUB_(ENV|OUTPUT|STEP_SUMMARY)=)/m)
      expect(seen).not.toContain(TOKEN)
    }
  })

  it('redacts a token everywhere, and lets no redacted output be accepted', async () => {
    const { hub, local, pullRequest, run } = await hostedProject()
    // The second token lies across the boundary between two chunks of a large file.
    const padding = `${'x'.repeat(63)}\n`.repeat(16_384).slice(0, -9)
    const result = await run(
      pullRequest({
        'tests/a.txt': `${TOKEN}\n${STORED_BY_CHECKOUT}\n${runtimeToken(100)}\n${'y '.repeat(45)}${TOKEN}\n`,
        'tests/b.txt': `${padding}${TOKEN}\n`,
      }),
    )
    const files = filesOf(hub.artifacts[0])
    const log = result.output.replace(/^::add-mask::.*$/gm, '')
    const published = [
      hub.comments[0].body,
      result.summary,
      log,
      fs.readFileSync(result.outputs.report),
      ...Object.values(files),
    ].join('\n')
    for (const secret of [TOKEN, STORED_BY_CHECKOUT, runtimeToken(100)]) {
      expect(published.includes(secret.slice(0, 20))).toBe(false)
      expect(published.includes(secret.slice(-20))).toBe(false)
    }
    expect(Object.keys(files).filter((name) => name.includes('.bad'))).toEqual([
      'tests/a.out.bad.redacted',
      'tests/b.out.bad.redacted',
    ])
    local.write({ 'download.zip': hub.artifacts[0].zip })
    await local.cli(['accept', 'tests', '--from', 'download.zip'])
    expect(local.read('tests/a.out')).toBe('energy 1.50\n')
  })

  it('neither commits nor uploads a new oracle that holds a token', async () => {
    const { hub, commit, remoteGit, run } = await hostedProject()
    const sha = commit('feature', { 'tests/a.txt': `${TOKEN}\n` })
    const result = await run(events.dispatch('refs/heads/feature', sha), { inputs: { regen: true } })
    expect(result.status).toBe(1)
    expect(result.errors[0]).toContain('not regenerated: the output holds a token')
    expect(remoteGit('rev-parse', 'feature')).toBe(sha)
    expect(Object.keys(filesOf(hub.artifacts[0]))).not.toContain('tests/a.out')
  })

  it('lets no output or test name become a workflow command', async () => {
    const { pullRequest, run } = await hostedProject()
    const { commands } = await run(
      pullRequest({
        'tests/a.txt': '::notice::one\n  ::notice::two\rx ##[notice]three\r::notice::four\n',
        'tests/::notice::five.txt': 'x\n',
        'tests/##[notice]six.txt': 'x\n',
      }),
    )
    expect(new Set(commands.map(({ name }) => name))).toEqual(new Set(['add-mask', 'debug', 'error']))
    const errors = commands.filter(({ name }) => name === 'error')
    expect(JSON.stringify(errors)).toContain('## [notice]six')
    expect(JSON.stringify(errors)).not.toContain('##[')
  })
})
