import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { closeSync, constants, openSync } from 'node:fs'
import { Socket } from 'node:net'
import type { Readable } from 'node:stream'
import type { Janitor } from './janitor.js'
import { type Exit, type Launch, type Launcher, type Observer, type Running, SHELL } from './launcher.js'
import { signalProcess } from './processes.js'
import type { Scratch } from './scratch.js'

/** After a kill, how long output that is already on its way may take to arrive. */
const DRAIN_MS = 100

interface Started {
  readonly child: ChildProcess
  /** stdout, then stderr unless it is merged. */
  readonly streams: readonly Readable[]
  readonly fifos: readonly string[]
}

/** One `spawn` for each test: slower than the Perl launcher, but it works everywhere. */
export function spawnLauncher(env: NodeJS.ProcessEnv, scratch: Scratch, janitor: Janitor): Launcher {
  const spareFifos: string[] = []
  const groups = new Set<number>()
  const takeFifo = (): string => spareFifos.pop() ?? makeFifo(scratch.newPath())
  return {
    start(launch, observer): Running {
      const whole = { ...env, ...launch.env }
      const started =
        process.platform === 'win32' ? startOnWindows(launch, whole) : startOnPosix(launch, whole, takeFifo)
      const { pid } = started.child
      if (pid !== undefined) janitor.watchGroups(groups.add(pid))
      return follow(started, observer, (wasKilled) => {
        // A process that escaped the kill could still write to these, into the next test's output.
        if (!wasKilled) spareFifos.push(...started.fifos)
        if (pid !== undefined && groups.delete(pid)) janitor.watchGroups(groups)
      })
    },
    close: async () => {},
  }
}

function makeFifo(path: string): string {
  const made = spawnSync('mkfifo', [path], {
    encoding: 'utf8',
    env: { PATH: `${process.env.PATH}:/usr/bin:/bin` },
  })
  if (made.status !== 0) throw new Error(`mkfifo failed: ${made.error?.message ?? made.stderr.trim()}`)
  return path
}

/** Node's own pipes are sockets, which a program cannot open as /dev/stdout. FIFOs are real pipes. */
function startOnPosix(launch: Launch, env: NodeJS.ProcessEnv, takeFifo: () => string): Started {
  const fifos = launch.mergeStderr ? [takeFifo()] : [takeFifo(), takeFifo()]
  const stdin = openSync(launch.stdin ?? '/dev/null', 'r')
  const readEnds = fifos.map((fifo) => openSync(fifo, constants.O_RDONLY | constants.O_NONBLOCK))
  const writeEnds = fifos.map((fifo) => openSync(fifo, 'w'))
  const streams = readEnds.map((fd) => new Socket({ fd, readable: true, writable: false }).resume())
  try {
    const stdio = [stdin, writeEnds[0], writeEnds.at(-1)]
    return {
      child: spawn(SHELL, ['-c', launch.command], { cwd: launch.cwd, env, stdio, detached: true }),
      streams,
      fifos,
    }
  } finally {
    for (const descriptor of [stdin, ...writeEnds]) closeSync(descriptor)
  }
}

function startOnWindows(launch: Launch, env: NodeJS.ProcessEnv): Started {
  const stdin = launch.stdin === undefined ? 'ignore' : openSync(launch.stdin, 'r')
  const command = launch.mergeStderr ? `(${launch.command}) 2>&1` : launch.command
  try {
    const child = spawn(command, {
      shell: true,
      cwd: launch.cwd,
      env,
      stdio: [stdin, 'pipe', 'pipe'],
      windowsHide: true,
    })
    return { child, streams: [child.stdout, child.stderr].filter((stream) => stream !== null), fifos: [] }
  } finally {
    if (stdin !== 'ignore') closeSync(stdin)
  }
}

function follow(
  { child, streams }: Started,
  observer: Observer,
  done: (wasKilled: boolean) => void,
): Running {
  let drain: NodeJS.Timeout | undefined
  const closed = streams.map((stream, index) => {
    stream.on('data', (chunk: Buffer) => observer.output(index === 0 ? 'stdout' : 'stderr', chunk))
    return new Promise((resolve, reject) => stream.on('close', resolve).on('error', reject))
  })
  const exited = new Promise<Exit>((resolve, reject) => {
    child.on('error', reject).on('exit', (code, signal) => {
      observer.exited()
      resolve(code === null ? { signal: signal || 'a signal' } : { code })
    })
  })
  const finished = Promise.all([exited, ...closed])
    .then(([exit]) => exit)
    .finally(() => {
      clearTimeout(drain)
      signalTree(child, 'SIGKILL')
      done(drain !== undefined)
    })
  return {
    finished,
    ancestor: child.pid,
    signal(name): void {
      signalTree(child, name)
      if (name !== 'SIGKILL') return
      drain ??= setTimeout(() => {
        for (const stream of streams) stream.destroy()
      }, DRAIN_MS)
    },
  }
}

function signalTree({ pid, exitCode }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return
  if (process.platform !== 'win32') signalProcess(-pid, signal)
  // Windows reuses the pid of a process that has ended at once, and has no polite signal.
  else if (exitCode === null) spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true })
}
