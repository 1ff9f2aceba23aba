import { cpSync, readdirSync, statSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { project, ROOT, start } from '../support/project.js'

const DESCRIPTION = 'Run a program on canned inputs'

/** A copy of the built command, with a cache of its own. */
function installed() {
  const folder = project()
  for (const name of ['cli.js', 'command.js', 'package.json'])
    cpSync(join(ROOT, 'dist', name), folder.path(name))
  const help = (env) =>
    start(process.execPath, [folder.path('cli.js'), '--help'], {
      env: { XDG_CACHE_HOME: folder.tmp, NODE_DISABLE_COMPILE_CACHE: '', NODE_V8_COVERAGE: '', ...env },
    }).done
  const cacheFiles = () =>
    readdirSync(folder.tmp, { recursive: true })
      .map((name) => join(folder.tmp, name))
      .filter((path) => statSync(path).isFile())
  return { folder, help, cacheFiles }
}

const WORKS = { status: 0, stdout: expect.stringContaining(DESCRIPTION), stderr: '' }

test('the cache is written once, used as it is, and mended when it is cut short', async () => {
  const { help, cacheFiles } = installed()
  await help()
  const [file] = cacheFiles()
  const { ino } = statSync(file)
  expect([await help(), statSync(file).ino]).toMatchObject([WORKS, ino])
  truncateSync(file, 1000)
  expect(await help()).toMatchObject(WORKS)
  expect(statSync(file).size).toBeGreaterThan(1000)
})

test('a new build of the same length is not run from the old cache', async () => {
  const { folder, help } = installed()
  await help()
  folder.write({ 'command.js': folder.read('command.js').replace(DESCRIPTION, DESCRIPTION.toUpperCase()) })
  expect((await help()).stdout).toContain(DESCRIPTION.toUpperCase())
})

test('the command works where the cache is switched off or cannot be written', async () => {
  const { folder, help, cacheFiles } = installed()
  expect(await help({ NODE_DISABLE_COMPILE_CACHE: '1' })).toMatchObject(WORKS)
  expect(await help({ XDG_CACHE_HOME: folder.path('cli.js') })).toMatchObject(WORKS)
  expect(cacheFiles()).toEqual([])
})
