// These tests run on Windows itself, or under the Wine that .ci/wine sets up.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { join } from 'node:path'
import { stringify } from 'yaml'
import { CLI, laptopEnv, project } from '../../support/project.js'

const WINE = process.env.ORACLE_REGRESS_WINE

export const isRealWindows = process.platform === 'win32'
export const hasWindows = isRealWindows || WINE !== undefined

/** A program that prints its arguments. */
export const SHOW = { 'show.js': 'console.log(JSON.stringify(process.argv.slice(2)))' }
export const shown = (...words) => `${JSON.stringify(words)}\n`

/** A path of this machine, as a program for Windows is given it. */
export const windowsPath = (path) => (isRealWindows ? path : `Z:${path.replaceAll('/', '\\')}`)

/** A `project` whose commands run on Node for Windows. `config` becomes its oracle.yml. */
export function windowsProject(config, files = {}) {
  const p = project({ ...(config && { 'oracle.yml': stringify(config) }), ...files })
  let count = 0

  // Under Wine, Node cannot write to a pipe of Linux, so its output goes through a file.
  async function node(args, { env, cwd = p.dir } = {}) {
    const log = join(p.tmp, `${++count}.log`)
    const descriptor = fs.openSync(log, 'w')
    const [file, ...first] = isRealWindows ? [process.execPath] : [WINE, 'C:\\node\\node.exe']
    const stdio = ['ignore', descriptor, descriptor]
    const child = spawn(file, [...first, ...args], { cwd, env: laptopEnv(env), stdio })
    fs.closeSync(descriptor)
    const [status] = await once(child, 'exit')
    return { status, output: fs.readFileSync(log, 'utf8') }
  }

  const cli = (args, options) => node([windowsPath(CLI), ...args], options)

  /** `tests` has the report's entries by id, and `statuses` their statuses. */
  async function run(args = [], options) {
    const file = join(p.tmp, `${++count}.json`)
    const result = await cli(['run', ...args, '--json', windowsPath(file)], options)
    if (!fs.existsSync(file)) return result
    const report = JSON.parse(fs.readFileSync(file, 'utf8'))
    const byId = (pick) => Object.fromEntries(report.tests.map((test) => [test.id, pick(test)]))
    return { ...result, report, tests: byId((test) => test), statuses: byId((test) => test.status) }
  }

  return Object.assign(p, { node, cli, run })
}

/** A suite for each command, named by its key, whose stdout goes to NAME.out. */
export function suitesOf(commands, settings = {}) {
  return Object.entries(commands).map(([name, command]) => ({
    name,
    command,
    outputs: { stdout: `${name}.out` },
    ...settings,
  }))
}
