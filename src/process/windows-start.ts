import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process'
import { closeSync, openSync } from 'node:fs'
import { createServer } from 'node:net'
import { PassThrough, type Readable } from 'node:stream'
import type { Environment, Launch } from './launcher.js'

const SCRIPT_VARIABLE = '_ORACLE_REGRESS_SCRIPT'

/** Starts a shell. `streams` are stdout, then stderr unless it is merged. */
export function startOnWindows(
  launch: Launch,
  inherited: Environment,
  stdin: number | 'ignore',
): { child: ChildProcess; streams: Readable[] } {
  const { shell, text, cwd, mergeStderr } = launch
  // PATH and Path are one variable here.
  const replaced = new Set(Object.keys(launch.env).map((name) => name.toUpperCase()))
  const kept = Object.entries(inherited).filter(([name]) => !replaced.has(name.toUpperCase()))
  const env = { ...Object.fromEntries(kept), ...launch.env }
  const options: SpawnOptions = { cwd, env, stdio: [stdin, 'pipe', 'pipe'], windowsHide: true }
  if (shell.name !== 'cmd') {
    // Git's bash splits a command line by rules of its own, which lose backslashes. A variable arrives whole.
    const script = `unset ${SCRIPT_VARIABLE}; ${mergeStderr ? 'exec 2>&1; ' : ''}${text}`
    const words = [...shell.flags, `eval "$${SCRIPT_VARIABLE}"`]
    return withStreams(
      spawn(shell.program, words, { ...options, env: { ...env, [SCRIPT_VARIABLE]: script } }),
    )
  }
  if (!mergeStderr) return withStreams(spawn(text, { ...options, shell: shell.program }))
  // In `(text) 2>&1`, a bracket of the text, or of a variable such as PATH, would end the group.
  const { reading, writing } = namedPipe()
  try {
    const child = spawn(text, { ...options, shell: shell.program, stdio: [stdin, writing, writing] })
    return { child, streams: [reading] }
  } finally {
    closeSync(writing)
  }
}

function withStreams(child: ChildProcess): { child: ChildProcess; streams: Readable[] } {
  return { child, streams: [child.stdout, child.stderr].flatMap((stream) => stream ?? []) }
}

/** Node gives each stream of a child a pipe of its own. Two can share only one that is opened by name. */
function namedPipe(): { reading: Readable; writing: number } {
  const name = `\\\\.\\pipe\\oracle-regress-${crypto.randomUUID()}`
  const reading = new PassThrough()
  const fail = (error: Error): void => void reading.destroy(error)
  const server = createServer((socket) => {
    server.close()
    socket.on('error', fail).pipe(reading)
    reading.on('close', () => socket.destroy())
  })
  server.on('error', fail).listen({ path: name, exclusive: true })
  try {
    const writing = openSync(name, 'r+')
    reading.on('close', () => server.close())
    return { reading, writing }
  } catch (error) {
    reading.destroy()
    server.close()
    throw error
  }
}
