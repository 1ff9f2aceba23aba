// Every command that runs a filter, a checker or a recorded command uses the shell that it is told to.
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { project } from '../support/project.js'

test('compare --shell bash fails a checker whose pipeline fails at its start', async () => {
  const folder = project({ a: '1\n', b: '2\n', 'rules.yml': 'checker: diff {expected} {actual} | head\n' })
  const compare = (...flags) => folder.cli(['compare', 'a', 'b', '--rules', 'rules.yml', ...flags])
  expect(await compare()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('warning: status-ignored'),
  })
  expect(await compare('--shell', 'bash')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('the checker exited with status 1'),
  })
})

test('record starts a strict suite under bash, and gives a test a shell of its own only on request', async () => {
  const folder = project()
  for (const flags of [[], ['--shell', 'sh'], ['--shell', 'bash']])
    await folder.cli(['record', ...flags, '--', 'printf', '%s\\n', "it's {work}", '$HOME'])
  const { strict, shell, suites } = parse(folder.read('tests/oracle.yml'))
  expect([strict, shell, suites.map((suite) => suite.shell)]).toEqual([
    true,
    'bash',
    [undefined, 'sh', undefined],
  ])
  expect(await folder.run(['--ci'])).toMatchObject({ status: 0, stdout: expect.stringContaining('3 passed') })
})

test('record refuses a shell that this machine lacks, before it runs the command', async () => {
  const folder = project()
  expect(await folder.cli(['record', '--shell', 'cmd', '--', 'touch', 'ran'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"shell: cmd" works only on Windows'),
  })
  expect(folder.list()).toEqual([])
})
