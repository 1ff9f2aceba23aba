import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { readReport } from '../../src/report/read-report.ts'
import { hostedProject } from '../support/github/hosted-project.js'

const REPORT = { inputs: { mode: 'report' }, job: 'verdict' }

/** A pull request that is checked out, and jobs in which the test a.txt may fail. */
async function matrixRun() {
  const world = await hostedProject()
  const event = world.pullRequest({})
  world.checkout(event.sha)
  const job = ({ fails, ...step }) => {
    world.workspace.write({ 'tests/a.txt': fails ? 'energy 9\n' : 'energy 1.50\n' })
    return world.step(event, step)
  }
  return { hub: world.hub, job }
}

describe('a matrix', () => {
  it('gives each leg its own comment and artifact, with no key', async () => {
    const { hub, job } = await matrixRun()
    const gcc = await job({ matrix: { cc: 'gcc' }, fails: true })
    const clang = await job({ matrix: { cc: 'clang' } })
    expect([...gcc.warnings, ...clang.warnings]).toEqual([])
    expect(hub.comments.map(({ body }) => body.split('\n')[0])).toEqual([
      '### ❌ 1 of 2 regression tests failed in `tests (gcc)`',
      '### ✅ All 2 regression tests passed in `tests (clang)`',
    ])
    expect(hub.artifacts.map(({ name }) => name)).toEqual([
      expect.stringMatching(/^oracle-regress-tests-gcc-\w{8}-1$/),
      expect.stringMatching(/^oracle-regress-tests-clang-\w{8}-1$/),
    ])
  })

  it('asks for a key when two jobs look alike, and loses no failure', async () => {
    const { hub, job } = await matrixRun()
    await job({ fails: true })
    const { warnings } = await job({})
    expect(warnings).toEqual([
      expect.stringMatching(/name .* was taken.*"key"/),
      expect.stringMatching(/same comment.*"key"/),
    ])
    expect(hub.artifacts).toHaveLength(2)
    expect(hub.comments).toMatchObject([{ body: expect.stringMatching(/^### ❌/) }])
    await job({ attempt: 2 })
    expect(await job({ ...REPORT, attempt: 2 })).toMatchObject({
      status: 1,
      errors: [expect.stringMatching(/only some were re-run/)],
    })
  })

  it('merges shards into one comment with a column for each leg, and counts the latest attempt', async () => {
    const { hub, job } = await matrixRun()
    const shard = (cc, index, more) =>
      job({
        matrix: { cc, shard: index },
        jobIndex: (cc === 'gcc' ? 0 : 2) + index - 1,
        jobTotal: 4,
        inputs: { shard: `${index}/2`, comment: 'never' },
        ...more,
      })
    await shard('gcc', 1)
    await shard('clang', 1, { fails: true })
    await shard('clang', 2, { fails: true })
    expect(hub.comments).toEqual([])

    const incomplete = await job(REPORT)
    expect(incomplete.status).toBe(1)
    expect(incomplete.errors[0]).toMatch(/shard.*2/i)

    await shard('gcc', 2, { attempt: 2 })
    const merged = await job({ ...REPORT, attempt: 2 })
    expect(merged).toMatchObject({
      status: 1,
      warnings: [],
      outputs: { total: '4', passed: '3', failed: '1' },
    })
    expect(hub.comments[0].body).toContain('| Test | gcc | clang | Cause |')
    expect(hub.comments[0].body).toContain('| `a.txt` | ✅ | ❌&nbsp;failed |')
    expect(readReport(merged.outputs.report).tests.map(({ id }) => id)).toContain('clang: a.txt')

    await shard('clang', 1, { attempt: 3 })
    await shard('clang', 2, { attempt: 3 })
    const mended = await job({ ...REPORT, attempt: 3 })
    expect(mended.status).toBe(0)
    expect(JSON.parse(fs.readFileSync(mended.outputs.report, 'utf8')).result).toBe('passed')
    expect(hub.comments).toMatchObject([
      { body: expect.stringMatching(/^### ✅ All 4 regression tests passed across 2 legs/) },
    ])
  })

  it('fails the report when a whole leg is silent or could not run', async () => {
    const { job } = await matrixRun()
    await job({ matrix: { cc: 'gcc' }, jobTotal: 2 })
    expect(await job(REPORT)).toMatchObject({
      status: 1,
      errors: [expect.stringMatching(/^Only 1 of the 2 jobs/)],
    })
    await job({ matrix: { cc: 'clang' }, jobIndex: 1, jobTotal: 2, inputs: { 'test-dir': 'absent' } })
    expect(await job(REPORT)).toMatchObject({
      status: 1,
      errors: [expect.stringMatching(/test folder absent/)],
    })
  })
})
