import { expect, test } from 'vitest'
import { hostedProject } from '../support/github/hosted-project.js'

const suiteWith = (outputs) => `suites:
  - { inputs: "*.sh", command: "sh {input}", skip-exit: 77, outputs: ${JSON.stringify(outputs)} }
`

test('a skipped test leaves the comment green, unless every test is skipped', async () => {
  const { hub, pullRequest, run } = await hostedProject({
    'tests/oracle.yml': suiteWith({ stdout: { pattern: '# expect: (.*)' } }),
    'tests/a.sh': 'exit 77\n',
    'tests/b.sh': 'echo 1 # expect: 1\n',
  })
  expect(await run(pullRequest({}))).toMatchObject({ status: 0, outputs: { result: 'passed' } })
  expect(hub.comments[0].body).toMatch(/^### ✅ No regressions.*1 skipped, 1 passed/s)

  const none = await run(pullRequest({ 'tests/b.sh': 'exit 77\n' }), { runId: 101 })
  expect(none).toMatchObject({ status: 1, outputs: { result: 'failed' } })
  expect(hub.comments.at(-1).body).toMatch(/^### ❌ Every regression test was skipped/)
})

test('an artifact gives oracles and optional ones, but never an alternative or an input', async () => {
  const files = {
    'tests/oracle.yml': suiteWith({
      stdout: { oracle: '{stem}.out', alternatives: '{stem}_1.out' },
      stderr: { pattern: '# says: (.*)' },
      log: { oracle: '{stem}.log', optional: true },
    }).replace('inputs', 'cwd: "{work}", inputs'),
    'tests/a.sh': 'echo 1; echo 1 > log\n',
    'tests/a.out': '1\n',
    'tests/a_1.out': '2\n',
    'tests/a.log': '1\n',
  }
  const { hub, local, pullRequest, run } = await hostedProject(files)
  const input = 'seq 2 3; echo 5 >&2\n# says: 4\n'
  await run(pullRequest({ 'tests/a.sh': input }))
  local.write({ 'download.zip': hub.artifacts[0].zip })
  expect((await local.cli(['accept', 'tests', '--from', 'download.zip'])).output).toContain(
    'its expected lines are in its input',
  )
  expect(['a.out', 'a_1.out', 'a.sh'].map((name) => local.read(`tests/${name}`))).toEqual([
    '2\n3\n',
    '2\n',
    input,
  ])
  expect(local.exists('tests/a.log')).toBe(false)
})
