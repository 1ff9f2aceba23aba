import { describe, expect, it } from 'vitest'
import { fixture } from '../compare/formats/readers.js'
import { events } from '../support/github/events.js'
import { ECHO_SUITE, hostedProject } from '../support/github/hosted-project.js'
import { REPOSITORY } from '../support/github/server.js'

const config = (more) => ({ 'tests/oracle.yml': `${ECHO_SUITE['tests/oracle.yml']}${more}\n` })
const BROKEN = { 'tests/a.txt': 'energy 9.50\n' }
const HIDDEN = { ...BROKEN, ...config('compare: { tolerance: 100 }') }
const WOULD_FAIL = '1 test passes only because this pull request weakens its checks'

describe('a pull request that weakens the checks', () => {
  it('passes, but the comment says what the wider tolerance hides', async () => {
    const { hub, pullRequest, run, workspaceGit } = await hostedProject()
    const result = await run(pullRequest(HIDDEN))
    expect(result).toMatchObject({ status: 0, summary: expect.stringContaining(WOULD_FAIL) })
    expect(result.warnings).toContain(`${WOULD_FAIL}. The job summary says how.`)
    const [{ body }] = hub.comments
    expect(body.split('\n\n').slice(0, 2)).toEqual([
      '### ✅ All 2 regression tests passed in `tests`',
      `#### ⚠️ ${WOULD_FAIL}`,
    ])
    expect(body).toMatch(/\| `a\.txt` \| .*1\.50.* → .*9\.50/)
    expect(body).toContain('| `tolerance` | _not set_ | `100` | `a.txt`, `b.txt` |')
    expect(workspaceGit('status', '--porcelain')).toBe('')

    await run(pullRequest({ ...ECHO_SUITE, 'src/main.c': '' }), { runId: 101 })
    expect(hub.comments[0].body.split('\n')).toHaveLength(2)
  })

  it('is only suspected where a command changes', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    const edited = ECHO_SUITE['tests/oracle.yml'].replace('cat {input}', 'tail {input}')
    expect(await run(pullRequest({ 'tests/oracle.yml': edited }))).toMatchObject({ status: 0, warnings: [] })
    expect(hub.comments[0].body).toContain('#### ⚠️ This pull request may weaken the checks')
    expect(hub.comments[0].body).toContain(
      '| `command` | `cat {input}` | `tail {input}` | `a.txt`, `b.txt` |',
    )
  })

  it.each([
    ['turns the check into a regeneration', [''], ['regen: true, regen-to: artifact'], true],
    ['adds a regeneration after the check', [''], ['', 'regen: true, regen-to: artifact'], false],
    [
      'edits a regeneration',
      ['regen: true, regen-to: artifact'],
      ['regen: true, regen-to: artifact, jobs: 1'],
      false,
    ],
  ])('with regen-to: artifact, that %s', async (_, before, after, isListed) => {
    const workflow = (steps) => ({
      '.github/workflows/test.yml': `jobs:\n  test:\n    steps:\n${steps
        .map((inputs) => `      - { uses: org/oracle-regress@v1, with: { ${inputs} } }\n`)
        .join('')}`,
    })
    const { hub, pullRequest, run } = await hostedProject({ ...ECHO_SUITE, ...workflow(before) })
    const inputs = { regen: true, 'regen-to': 'artifact' }
    const { status, warnings } = await run(pullRequest({ ...BROKEN, ...workflow(after) }), { inputs })
    expect(status).toBe(0)
    expect(warnings).toEqual(
      isListed ? ['This pull request weakens the checks. The job summary says how.'] : [],
    )
    expect(hub.comments[0].body.includes('| `regen-to` | _not set_ | `artifact` | all |')).toBe(isListed)
  })

  it("is seen in the workflow's inputs too", async () => {
    const workflow = (inputs) => ({
      '.github/workflows/test.yml': `jobs:
  test:
    steps:
      - uses: org/oracle-regress@v1
        with: { test-dir: other, tolerance: 500 }
      - uses: org/oracle-regress@v1
        with: { ${inputs} }
`,
    })
    const { hub, pullRequest, run } = await hostedProject({ ...ECHO_SUITE, ...workflow('tolerance: 1e-6') })
    const event = pullRequest({ ...BROKEN, ...workflow('tolerance: 1e2, filter: a.txt') })
    expect(await run(event, { inputs: { tolerance: '100', filter: 'a.txt' } })).toMatchObject({ status: 0 })
    const [{ body }] = hub.comments
    expect(body).toContain(WOULD_FAIL)
    expect(body).toContain('| `tolerance` | `1e-6` | `100` | `a.txt` |')
    expect(body).toContain('**1 test no longer run:** `b.txt`')
    expect(body).toContain('**1 value is no longer checked**, in `b.txt`')
  })

  it('has filtered text and data files judged again, in a flat suite too', async () => {
    const rules = (tolerance) => ({
      'tests/oracle.yml': `compare: { tolerance: ${tolerance} }
overrides: [{ match: a.in, compare: { filter: cat, ignore-lines: ['^Host'] } }]
`,
    })
    const { hub, pullRequest, run } = await hostedProject({
      ...rules(1e-9),
      'tests/a.in': 'Host x\nenergy 1.5\n',
      'tests/a.in.out': 'Host y\nenergy 1.5\n',
      'tests/b.in': fixture('npz', 'expected'),
      'tests/b.in.out': fixture('npz', 'expected'),
    })
    const edits = {
      ...rules(100),
      'tests/a.in': 'Host z\nenergy 9.5\n',
      'tests/b.in': fixture('npz', 'moved'),
    }
    expect(await run(pullRequest(edits), { inputs: { program: 'cat' } })).toMatchObject({ status: 0 })
    expect(hub.comments[0].body).toMatch(/2 tests pass only.*`a\.in`.*`9\.5`.*`b\.in`.*temperature/s)
  })

  it('gets a warning where a pass gets no comment', async () => {
    const { pullRequest, run } = await hostedProject()
    const event = pullRequest({ ...BROKEN, ...config('exclude: a.txt') })
    const { warnings } = await run(event, { inputs: { comment: 'on-failure' } })
    expect(warnings).toContain('This pull request weakens the checks. The job summary says how.')
  })

  it("shows how a platform's new oracle differs from the common one", async () => {
    const { hub, pullRequest, run } = await hostedProject()
    await run(pullRequest({ ...BROKEN, [`tests/a.${process.platform}.out`]: 'energy 9.50\n' }))
    expect(hub.comments[0].body).toMatch(/in place of .*a\.out.*`1\.50` → `9\.50`/)
  })

  it('is told once for all shards, in the report of a run', async () => {
    const files = { ...ECHO_SUITE, 'tests/c.txt': '1 2\n', 'tests/c.out': '1 2\n' }
    const { hub, pullRequest, run, step } = await hostedProject(files)
    const event = pullRequest({
      ...BROKEN,
      'tests/b.txt': 'mass 7\n',
      ...config('compare: { tolerance: 100 }\nexclude: c.txt'),
    })
    for (const jobIndex of [0, 1])
      await run(event, { inputs: { shard: `${jobIndex + 1}/2`, comment: 'never' }, jobIndex, jobTotal: 2 })
    expect(await step(event, { inputs: { mode: 'report' }, job: 'verdict' })).toMatchObject({ status: 0 })
    const [{ body }] = hub.comments
    expect(body).toContain('2 tests pass only because')
    expect(body).toContain('| `100` | `a.txt`, `b.txt` |')
    expect(body).toContain('**1 test no longer run:** `c.txt`\n\n**2 values are no longer checked**')
  })

  it('keeps its verdict when a regular expression never ends, and says what was not done', async () => {
    const line = `${'a'.repeat(60)}!\n`
    const files = { ...ECHO_SUITE, ...config('compare: { ignore-lines: ["^(a+)+$"] }') }
    const { hub, pullRequest, run } = await hostedProject({ ...files, 'tests/b.out': line })
    const event = pullRequest(config('exclude: b.txt'))
    expect(await run(event, { inputs: { timeout: '10' } })).toMatchObject({ status: 0 })
    expect(hub.comments[0].body).toContain('**1 test no longer run:** `b.txt`')
    expect(hub.comments[0].body).toContain('incomplete, as it was stopped after 10 s')
  })

  it("says so when the base's oracle.yml cannot be read, and nothing of a new suite", async () => {
    const { hub, pullRequest, run } = await hostedProject({ ...ECHO_SUITE, ...config('tolerence: 1') })
    const fresh = { 'fresh/a.in': '1\n', 'fresh/a.in.out': '1\n' }
    const event = pullRequest({ ...ECHO_SUITE, ...fresh })
    expect(await run(event)).toMatchObject({ status: 0, warnings: [] })
    expect(hub.comments[0].body).toMatch(
      /may weaken the checks\n\n.*cannot be read: `?tests\/oracle\.yml.*tolerence/,
    )
    await run(event, { inputs: { 'test-dir': 'fresh', program: 'cat' } })
    expect(hub.comments[1].body).not.toContain('weaken')
  })
})

describe('a failure that the base commit has too', () => {
  const files = {
    ...ECHO_SUITE,
    ...BROKEN,
    'tests/b.txt': 'mass 3\n',
    'tests/c.txt': '1\n',
    'tests/c.out': '1\n',
  }
  const rowsOf = (body) => body.match(/^\| `\w\.txt`[^|]*/gm).map((cell) => cell.trim())

  it('is marked and still fails, where the token may read that run', async () => {
    const { hub, firstCommit, pullRequest, run, step } = await hostedProject(files)
    await run(events.push('refs/heads/main', firstCommit), { runId: 50 })
    const own = { head_sha: firstCommit, conclusion: 'failure', head_repository: { full_name: REPOSITORY } }
    hub.runs.push({ id: 50, event: 'push', ...own }, { id: 60, event: 'pull_request', ...own })
    const event = pullRequest({ 'tests/b.txt': 'mass 4\n', 'tests/c.txt': '2\n' })
    const marked = [
      '| `c.txt`',
      '| `b.txt`<br><i>fails on the base too, but differently</i>',
      '| `a.txt`<br><i>already fails on the base</i>',
    ]
    expect(await run(event)).toMatchObject({ status: 1, warnings: [], outputs: { failed: '3' } })
    expect(rowsOf(hub.comments[0].body)).toEqual(marked)
    expect(hub.comments[0].body).toContain(
      '**1 of these 3 already fails in the same way on the base commit.**',
    )
    await step(event, { inputs: { mode: 'report' }, job: 'verdict' })
    expect(rowsOf(hub.comments[1].body)).toEqual(marked)

    hub.permissions.actions = 'none'
    expect(await run(event, { runId: 101 })).toMatchObject({ status: 1, warnings: [] })
    expect(rowsOf(hub.comments[0].body)).toEqual(['| `a.txt`', '| `b.txt`', '| `c.txt`'])
  })
})
