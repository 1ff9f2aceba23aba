// Starting Node costs several times more than most commands do. Tests of what a command decides and prints use
// these projects. Tests of signals, streams, threads, limits and the bundle use those of project.js.
import { vi } from 'vitest'
import { UsageError } from '../../src/base/usage-error.ts'
import { createProgram } from '../../src/cli/program.ts'
import * as configs from './config.js'
import * as projects from './project.js'

function replaceEnv(env) {
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name]
  Object.assign(process.env, env)
}

/** The exit status of the command. An error that it does not foresee fails the test. */
async function exitStatus() {
  try {
    await createProgram().parseAsync()
    return process.exitCode ?? 0
  } catch (error) {
    if (String(error.code).startsWith('commander.')) return error.exitCode === 0 ? 0 : 2
    if (!(error instanceof UsageError)) throw error
    process.stderr.write(`oracle-regress: ${error.message}\n`)
    return 2
  }
}

async function runAlone(args, cwd, env) {
  const before = { cwd: process.cwd(), env: { ...process.env }, argv: process.argv }
  const seen = { stdout: '', stderr: '', output: '' }
  // The name of a CI server is read only once, when this process starts, so CI has to overrule it.
  replaceEnv(projects.laptopEnv({ CI: 'false', ...env }))
  process.chdir(cwd)
  process.argv = [process.execPath, projects.CLI, ...args]
  const writes = ['stdout', 'stderr'].map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      seen[name] += text
      seen.output += text
      return true
    }),
  )
  try {
    return { status: await exitStatus(), signal: null, ...seen }
  } finally {
    for (const write of writes) write.mockRestore()
    process.exitCode = undefined
    process.argv = before.argv
    process.chdir(before.cwd)
    replaceEnv(before.env)
  }
}

let latest = Promise.resolve()

/** Runs the command's source in this process. Commands take turns, as they share its folder and environment. */
export function runInProcess(args, { cwd, env }) {
  const result = latest.then(() => runAlone(args, cwd, env))
  latest = result.catch(() => {})
  return result
}

/** `record`, and a command that is given input, need streams of their own, so they still get a process. */
function inProcess(folder) {
  const inOwnProcess = folder.cli
  folder.cli = (args, options = {}) =>
    args[0] === 'record' || 'input' in options
      ? inOwnProcess(args, options)
      : runInProcess(args, { cwd: options.cwd ?? folder.dir, env: { TMPDIR: folder.tmp, ...options.env } })
  return folder
}

export const project = (...args) => inProcess(projects.project(...args))
export const configured = (...args) => inProcess(configs.configured(...args))
