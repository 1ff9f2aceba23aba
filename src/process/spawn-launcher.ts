import { type ChildProcess, spawn } from 'node:child_process'
import { closeSync, openSync, readSync } from 'node:fs'
import type { Readable } from 'node:stream'
import type { CleanupGuard } from './cleanup-guard.js'
import { fifoReader, makeFifo, openFifo } from './fifo.js'
import type { Environment, Exit, Launch, Launcher, LaunchResult, Observer, Running } from './launcher.js'
import { killTreeOnWindows, signalProcess } from './process-groups.js'
import type { Scratch } from './scratch.js'
import { startOnWindows } from './windows-start.js'

/** After a kill, how long output that is already on its way may take to arrive. */
const DRAIN_MS = 100

interface Started {
  readonly child: ChildProcess
  /** stdout, then stderr unless it is merged. */
  readonly streams: readonly Readable[]
}

/** One `spawn` for each command: slower than the Perl launcher, but it works everywhere. */
export function spawnLauncher(inherited: Environment, scratch: Scratch, guard: CleanupGuard): Launcher {
  const spareFifos: string[] = []
  const groups = new Set<number>()
  const takeFifo = (): string => spareFifos.pop() ?? makeFifo(scratch.newPath())
  return {
    start(launch, observer): Running {
      const isWindows = process.platform === 'win32'
      const fifos = Array.from({ length: isWindows ? 0 : launch.mergeStderr ? 1 : 2 }, takeFifo)
      const stdin = launch.stdin === undefined ? 'ignore' : openSync(launch.stdin, 'r')
      const closeStdin = (): void => {
        if (stdin !== 'ignore') closeSync(stdin)
      }
      let started: Started
      try {
        started = isWindows
          ? startOnWindows(launch, inherited, stdin)
          : startOnPosix(launch, inherited, stdin, fifos)
      } catch (error) {
        closeStdin()
        throw error
      }
      const { pid } = started.child
      if (pid !== undefined) guard.watchGroups(groups.add(pid))
      const running = follow(started, observer)
      const finished = running.finished
        .then((ending) => {
          // A process that could not be killed may still write to these FIFOs, so the next command must not get them.
          if (!ending.hasSurvivor) spareFifos.push(...fifos)
          const stdinRead =
            launch.measuresStdin && stdin !== 'ignore' && readSync(stdin, Buffer.alloc(1)) === 0
          return { ...ending, stdinRead }
        })
        .finally(() => {
          closeStdin()
          if (pid !== undefined && groups.delete(pid)) guard.watchGroups(groups)
        })
      return { ...running, finished }
    },
    close: async () => {},
  }
}

function startOnPosix(
  { shell, text, cwd, env: own }: Launch,
  inherited: Environment,
  stdin: number | 'ignore',
  fifos: readonly string[],
): Started {
  const ends = fifos.map(openFifo)
  const streams = ends.map(({ reading }) => fifoReader(reading).resume())
  try {
    const stdio = [stdin, ends[0]?.writing, ends.at(-1)?.writing]
    const env = { ...inherited, ...own }
    return {
      child: spawn(shell.program, [...shell.flags, text], { cwd, env, stdio, detached: true }),
      streams,
    }
  } finally {
    for (const { writing } of ends) closeSync(writing)
  }
}

function follow({ child, streams }: Started, observer: Observer): Running {
  let drain: NodeJS.Timeout | undefined
  let hasSurvivor = false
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
    .then(([exit]): LaunchResult => ({ exit, hasSurvivor }))
    .finally(() => {
      clearTimeout(drain)
      signalTree(child, 'SIGKILL')
    })
  return {
    finished,
    ancestor: child.pid,
    group: () => child.pid,
    signal(name): void {
      signalTree(child, name)
      if (name !== 'SIGKILL') return
      drain ??= setTimeout(() => {
        hasSurvivor = streams.some((stream) => !stream.destroyed)
        for (const stream of streams) stream.destroy()
      }, DRAIN_MS)
    },
  }
}

function signalTree(child: ChildProcess, signal: NodeJS.Signals): void {
  if (process.platform === 'win32') killTreeOnWindows(child)
  else if (child.pid !== undefined) signalProcess(-child.pid, signal)
}
