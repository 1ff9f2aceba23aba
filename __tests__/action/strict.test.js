import { expect, test } from 'vitest'
import { ECHO_SUITE, hostedProject } from '../support/github/hosted-project.js'

test('a warning shows in a green comment and the log, fails under strict, and goes with allow', async () => {
  const { hub, pullRequest, run, step } = await hostedProject({ ...ECHO_SUITE, 'tests/gone.out': '1\n' })
  const event = pullRequest({})
  const lenient = await run(event)
  expect(lenient.status).toBe(0)
  expect(hub.comments[0].body).toMatch(/^### ✅.*gone\.out/s)
  expect(lenient.commands).toContainEqual(
    expect.objectContaining({ name: 'warning', message: expect.stringContaining('gone.out has no test') }),
  )

  const strict = await step(event, { inputs: { strict: 'true' }, runId: 101 })
  expect(strict).toMatchObject({ status: 1, outputs: { result: 'failed', failed: '0' } })
  expect(hub.comments[0].body).toMatch(/^### ❌.*gone\.out/s)

  const allowed = await step(event, { inputs: { strict: 'true', allow: 'orphan' }, runId: 102 })
  expect(allowed.status).toBe(0)
  expect(hub.comments[0].body).not.toContain('gone.out')
})
