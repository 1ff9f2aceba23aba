import { spawn } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, inject, onTestFinished } from 'vitest'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const CLI = join(ROOT, 'dist/cli.js')

/** The command starts twice as fast once it has cached the code that it needs, which differs by folder of tests. */
const cacheHome = () => join(inject('sharedFolder'), `cache-${basename(dirname(expect.getState().testPath))}`)

/** The environment of a laptop, whatever runs these tests. */
export function laptopEnv(extra = {}) {
  const runnerOwned = /^(CI|NO_COLOR|FORCE_COLOR|NODE_ENV|TEST)$|^(GITHUB|ACTIONS|RUNNER|INPUT|VITEST|npm)/
  const kept = Object.entries(process.env).filter(([name]) => !runnerOwned.test(name))
  return { ...Object.fromEntries(kept), XDG_CACHE_HOME: cacheHome(), ...extra }
}

/** Starts a process. `done` gives its status, signal, stdout, stderr, and both as `output`. */
export function start(file, args, { input = '', env, ...options } = {}) {
  const child = spawn(file, args, { ...options, env: laptopEnv(env) })
  const seen = { stdout: '', stderr: '', output: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text
      seen.output += text
    })
  }
  child.stdin.on('error', () => {})
  if (input !== null) child.stdin.end(input)
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...seen }))
  })
  return { child, seen, done }
}

/** A throwaway folder holding `files`, removed after the test. Files that start with #! are executable. */
export function project(files = {}) {
  const outer = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'oracle-regress-test-')))
  onTestFinished(() => fs.rmSync(outer, { recursive: true, force: true }))
  const dir = join(outer, 'project')
  const tmp = join(outer, 'tmp')
  fs.mkdirSync(dir)
  fs.mkdirSync(tmp)
  const path = (name = '.') => join(dir, name)
  const self = {
    dir,
    /** The TMPDIR of the commands started here. */
    tmp,
    path,
    read: (name, encoding = 'utf8') => fs.readFileSync(path(name), encoding),
    exists: (name) => fs.existsSync(path(name)),
    remove: (name) => fs.rmSync(path(name), { recursive: true }),
    list: (name = '.') =>
      fs
        .readdirSync(path(name), { recursive: true })
        .filter((entry) => !fs.lstatSync(join(path(name), entry)).isDirectory())
        .sort(),
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        fs.mkdirSync(dirname(path(name)), { recursive: true })
        fs.writeFileSync(path(name), content)
        if (typeof content === 'string' && content.startsWith('#!')) fs.chmodSync(path(name), 0o755)
      }
      return self
    },
    copyExample(name, to = '.') {
      fs.cpSync(join(ROOT, 'examples', name), path(to), { recursive: true })
      return self
    },
    start: (args, { env, ...options } = {}) =>
      start(process.execPath, [CLI, ...args], { cwd: dir, env: { TMPDIR: tmp, ...env }, ...options }),
    /** Runs the built command here. */
    cli: (args, options) => self.start(args, options).done,
    /** Runs a suite, and adds its JSON `report` and `statuses` by id to the result. */
    async run(args = [], options) {
      const file = join(outer, 'report.json')
      fs.rmSync(file, { force: true })
      const result = await self.cli(['run', ...args, '--json', file], options)
      const report = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined
      const statuses = Object.fromEntries((report?.tests ?? []).map((test) => [test.id, test.status]))
      return { ...result, report, statuses }
    },
  }
  return self.write(files)
}

/** Waits for a condition that another process brings about. */
export async function until(condition) {
  const deadline = Date.now() + 30_000
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`)
    await new Promise((resolve) => setTimeout(resolve, 10))
  }
}
