import fs from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { events } from '../support/github/events.js'
import { ECHO_SUITE, hostedProject } from '../support/github/hosted-project.js'
import { project, ROOT, until } from '../support/project.js'

describe('the verdict', () => {
  it('fails on a regression, with annotations, a summary and outputs', async () => {
    const { hub, commit, run, workspace } = await hostedProject()
    const event = events.push('refs/heads/main', commit('main', { 'tests/a.txt': 'energy 1.75\n' }))
    const { status, commands, outputs, summary } = await run(event, {
      inputs: { tolerance: '0.1', regen: '' },
    })
    expect(status).toBe(1)
    expect(outputs).toMatchObject({ result: 'failed', total: '2', passed: '1', failed: '1' })
    expect(outputs['artifact-url']).toMatch(/\/Codertocat\/Hello-World\/actions\/runs\/100\/artifacts\/501$/)
    expect(JSON.parse(fs.readFileSync(outputs.report, 'utf8')).counts).toMatchObject({ failed: 1, passed: 1 })
    expect(commands.filter(({ name }) => name === 'error')).toMatchObject([
      { properties: 'title=a.txt: failed,file=tests/a.out,line=1', message: expect.stringContaining('1.75') },
      { message: '1 of 2 regression tests failed. The job summary says what differs and what to do.' },
    ])
    expect(summary).toContain('`1.50` → `1.75`')
    expect(workspace.read('tests/a.out')).toBe('energy 1.50\n')
    expect(hub.sent(/\/repos\//)).toEqual([])
  })

  it('passes within the tolerance, and runs only what the filter selects', async () => {
    const { pullRequest, run } = await hostedProject({ ...ECHO_SUITE, 'tests/c.txt': 'no oracle\n' })
    const inputs = { tolerance: '0.5', filter: 'a.*\nb.*\n' }
    const result = await run(pullRequest({ 'tests/a.txt': 'energy 1.75\n' }), { inputs })
    expect(result).toMatchObject({ status: 0, outputs: { result: 'passed', total: '2', failed: '0' } })
  })

  it('passes on each example, with the inputs that our own workflow gives', async () => {
    const { firstCommit, step, workspace } = await hostedProject()
    const { jobs } = parse(fs.readFileSync(join(ROOT, '.github/workflows/ci.yml'), 'utf8'))
    const event = events.push('refs/heads/main', firstCommit)
    workspace.copyExample('.', 'examples')
    const { dir: dirs, include } = jobs.examples.strategy.matrix
    const legs = dirs.map((dir) => include.find((leg) => leg.dir === dir) ?? { dir })
    for (const [jobIndex, matrix] of legs.entries()) {
      const inputs = { 'test-dir': matrix.dir, program: matrix.program, shell: 'bash' }
      await step(event, { inputs, matrix, jobIndex, jobTotal: legs.length })
    }
    const needs = JSON.stringify(
      Object.fromEntries(jobs.verdict.needs.map((job) => [job, { result: 'success' }])),
    )
    const inputs = { ...jobs.verdict.steps.at(-1).with, needs }
    const { status, summary } = await step(event, { inputs, job: 'verdict' })
    expect(summary).toMatch(/^### ✅ All \d+ regression tests passed across 3 legs/)
    expect(status).toBe(0)
  })

  it('fails on a missing oracle and writes none, even where CI is unset', async () => {
    const { pullRequest, run, workspace } = await hostedProject()
    const { status, summary } = await run(pullRequest({ 'tests/c.txt': 'new\n' }), { env: { CI: '' } })
    expect(status).toBe(1)
    expect(summary).toContain('run tests --filter c.txt --ci')
    expect(workspace.exists('tests/c.out')).toBe(false)
  })

  it('leaves no green comment standing when the suite cannot run', async () => {
    const { hub, pullRequest, run, step, workspace } = await hostedProject()
    const event = pullRequest({})
    await run(event)
    expect(hub.comments[0].body).toMatch(/^### ✅/)
    let runId = 100
    const expectRefusal = async (inputs, cause) => {
      const result = await step(event, { inputs, runId: ++runId })
      expect(result).toMatchObject({ status: 1, outputs: { result: 'failed', report: '' } })
      expect(result.errors).toEqual([expect.stringMatching(cause)])
      expect(hub.comments).toMatchObject([
        { body: expect.stringMatching(/^### ❌ Regression tests could not run/) },
      ])
      expect(hub.comments[0].body).toContain(`/runs/${runId})`)
    }
    await expectRefusal({ tolerance: '1,5' }, /^The input "tolerance" cannot be "1,5"\. It must be a number/)
    await expectRefusal({ shell: 'zsh' }, /^The input "shell" cannot be "zsh"\. It must be one of/)
    await expectRefusal({ regen: 'yes' }, /^The input "regen" must be false or true, not "yes"\.$/)
    workspace.write({ 'tests/oracle.yml': 'sutes: []\n' })
    await expectRefusal({}, /oracle\.yml:1: unknown key "sutes"/)
    workspace.remove('tests')
    await expectRefusal({}, /test folder tests: it does not exist/)
  })

  it('passes only when the exit status and a readable report agree', async () => {
    const { firstCommit, run, step } = await hostedProject()
    const actionDir = project().dir
    fs.cpSync(join(ROOT, 'dist'), join(actionDir, 'dist'), { recursive: true })
    const event = events.push('refs/heads/main', firstCommit)
    const good = JSON.parse(fs.readFileSync((await run(event, { actionDir })).outputs.report, 'utf8'))
    const failing = [{ ...good.tests[0], status: 'failed' }, good.tests[1]]
    const cases = [
      [undefined, 'process.exit(0)', /ended with status 0 and left no report/],
      ['{"version":1,', 'process.exit(0)', /cannot be read/],
      [JSON.stringify(good), 'process.exit(1)', /does not fit its report/],
      [JSON.stringify(good), 'process.kill(process.pid, "SIGKILL")', /was killed/],
      [
        JSON.stringify({ ...good, tests: failing }),
        'process.exit(0)',
        /does not fit its report|cannot be read/,
      ],
      [JSON.stringify({ ...good, result: 'interrupted' }), 'process.exit(0)', /interrupted/],
    ]
    for (const [report, ending, cause] of cases) {
      const write = `fs.writeFileSync(process.argv.find((word) => word.startsWith('--json=')).slice(7), ${JSON.stringify(report)})`
      fs.writeFileSync(
        join(actionDir, 'dist/cli.js'),
        `const fs = require('node:fs')\n${report ? write : ''}\n${ending}`,
      )
      const result = await step(event, { actionDir, env: { ACTIONS_RUNTIME_TOKEN: '' } })
      expect(result).toMatchObject({
        status: 1,
        errors: [expect.stringMatching(cause)],
        outputs: { result: 'failed' },
      })
    }
  })

  it.each(['SIGINT', 'SIGKILL'])('stops the tests when the step gets %s', async (signal) => {
    const { hub, checkout, pullRequest, run, start, workspace } = await hostedProject()
    await run(pullRequest({}))
    const hanging =
      'suites:\n  - name: hang\n    command: echo $$ > pid.tmp; mv pid.tmp pid; exec sleep 100\n    outputs: { stdout: a.out }\n'
    const event = pullRequest({ 'tests/oracle.yml': hanging })
    checkout(event.sha)
    const { child, done, folder } = start(event, { runId: 101 })
    await until(() => workspace.exists('tests/pid'))
    child.kill(signal)
    expect((await done).status).not.toBe(0)
    await until(() => !isRunning(Number(workspace.read('tests/pid'))))
    // The command outlives the step for a moment. Its report is the last thing that it writes.
    const reports = () => fs.readdirSync(scratch(folder)).filter((name) => /^[\w-]{36}\.json$/.test(name))
    await until(() => reports().length > 0)
    if (signal === 'SIGINT') expect(hub.comments[0].body).toContain('The run was cancelled.')
  })
})

function scratch(folder) {
  return join(
    folder,
    fs.readdirSync(folder).find((name) => name.startsWith('oracle-regress-')),
  )
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0)
  } catch {
    return false
  }
}
