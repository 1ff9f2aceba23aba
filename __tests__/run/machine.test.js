import { readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { configured } from '../support/config.js'
import { isRunning } from '../support/processes.js'
import { CLI, project, start, until } from '../support/project.js'

describe.each(['perl', 'spawn'])('with the %s launcher', (launcher) => {
  async function midRun(flags = [], options = {}) {
    const p = configured([
      { name: 'a', command: 'true' },
      {
        name: 'b',
        // The pause lets the command tell its guard about this process before anything kills the command.
        command: 'echo partial; touch {work}/file; sleep 0.2; sleep 300 & echo $! $$ > pids; wait',
        outputs: { stdout: 'b' },
      },
      { name: 'c', command: 'true' },
    ])
    const run = p.start(['-j', '1', '--json', 'report.json', ...flags], {
      env: { ORACLE_REGRESS_LAUNCHER: launcher },
      ...options,
    })
    await until(() => p.exists('pids') && p.read('pids').endsWith('\n'))
    return { p, ...run, pids: p.read('pids').trim().split(' ') }
  }

  test.each(['SIGINT', 'SIGTERM'])(
    '%s stops the tests, reports what finished and exits 130',
    async (signal) => {
      const { p, child, done, pids } = await midRun()
      child.kill(signal)
      expect(await done).toMatchObject({
        status: 130,
        stdout: expect.stringContaining('Interrupted: 2 skipped, 1 passed'),
      })
      expect(JSON.parse(p.read('report.json'))).toMatchObject({
        result: 'interrupted',
        tests: [{ status: 'passed' }, { status: 'skipped' }, { status: 'skipped' }],
      })
      expect([p.exists('b'), readdirSync(p.tmp)]).toEqual([false, []])
      await until(() => !pids.some(isRunning))
    },
  )

  test('a kill outright ends the tests and removes the scratch folder', async () => {
    const { p, child, done, pids } = await midRun()
    expect(readdirSync(p.tmp)).toHaveLength(1)
    child.kill('SIGKILL')
    await done
    await until(() => !pids.some(isRunning) && readdirSync(p.tmp).length === 0)
    expect(p.exists('b')).toBe(false)
  })

  test('the end of stdin stops a run that the Action started', async () => {
    const { child, done, pids } = await midRun(['--stop-on-eof'], { input: null })
    child.stdin.end()
    expect((await done).status).toBe(130)
    await until(() => !pids.some(isRunning))
  })
})

test('a reader that leaves early causes no stack trace, and the verdict stands', async () => {
  const p = project(Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`tests/${index}.in`, 'x'])))
  const script = `{ "$0" "$1" --ci -p 'sleep 0.05; cat'; echo "status $?" >&2; } | head -1`
  const { stderr } = await start('sh', ['-c', script, process.execPath, CLI], { cwd: p.dir }).done
  expect(stderr).toBe('status 1\n')
})

test('a temporary folder that cannot be used is named', async () => {
  const result = await configured({ command: 'echo {work}' }).run([], { env: { TMPDIR: '/no/such/folder' } })
  expect(result).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('cannot make a scratch folder in /no/such/folder'),
  })
})
