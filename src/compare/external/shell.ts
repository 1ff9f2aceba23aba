import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { plainCause } from '../../base/system-error.js'
import { UsageError } from '../../base/usage-error.js'
import { LIMITS, megabytes } from '../limits.js'
import type { CompareContext } from '../outcome.js'

interface Redirections {
  readonly stdin?: string
  readonly stdout: string
  readonly stderr: string
}

export interface Ending {
  /** Undefined after exit status 0. Else worded to follow "the filter". */
  readonly fault: string | undefined
  /** The shell could not start the command. */
  readonly unusable: boolean
  /** It read its stdin to the end. One that opens /dev/stdin anew does not show here. */
  readonly drained: boolean
}

const DEFAULT_SECONDS = 300
const WATCH_MILLISECONDS = 100
const SHELL = '/bin/sh'

/** Descriptor 3 ends when this process does, however that happens, and the guard then kills its own group. */
const GUARDED = `( (read -r _ <&3; kill -s KILL 0) >/dev/null 2>&1 & ); exec ${SHELL} -c "$1" 3<&-`

/**
 * Runs a shell command between files, so that a tool may seek in /dev/stdin and no pipe is left to wait on.
 * Whatever it started ends with it.
 */
export async function runShell(
  command: string,
  files: Redirections,
  context: CompareContext,
): Promise<Ending> {
  const { cwd, env, signal, timeout = DEFAULT_SECONDS } = context
  signal?.throwIfAborted()
  const input = files.stdin === undefined ? undefined : openSync(files.stdin, 'r')
  const outputs = [openSync(files.stdout, 'a'), openSync(files.stderr, 'a')]
  const stdio = [input ?? ('ignore' as const), ...outputs]
  const detached = process.platform !== 'win32'
  const deadline = timeout > 0 ? performance.now() + timeout * 1000 : Number.POSITIVE_INFINITY
  let watch: NodeJS.Timeout | undefined
  let stopped: string | undefined
  let stop = (): void => {}
  try {
    const child = detached
      ? spawn(SHELL, ['-c', GUARDED, 'sh', command], { cwd, env, detached, stdio: [...stdio, 'pipe'] })
      : spawn(command, { shell: true, cwd, env, stdio })
    stop = () => killGroup(child)
    signal?.addEventListener('abort', stop)
    watch = setInterval(() => {
      if (performance.now() > deadline) stopped ??= `timed out after ${timeout} s`
      if (outputs.some((output) => fstatSync(output).size > LIMITS.filteredBytes)) {
        stopped ??= `printed more than ${megabytes(LIMITS.filteredBytes)}`
      }
      if (stopped) stop()
    }, WATCH_MILLISECONDS)
    const status = await exitOf(child)
    signal?.throwIfAborted()
    const ending = typeof status === 'number' ? `exited with status ${status}` : `was killed by ${status}`
    return {
      fault: status === 0 ? undefined : (stopped ?? ending),
      unusable: status === 126 || status === 127,
      drained: input !== undefined && readSync(input, Buffer.alloc(1)) === 0,
    }
  } finally {
    clearInterval(watch)
    signal?.removeEventListener('abort', stop)
    if (detached) stop()
    for (const descriptor of [input, ...outputs]) if (descriptor !== undefined) closeSync(descriptor)
  }
}

function exitOf(child: ChildProcess): Promise<number | string | null> {
  return new Promise((resolve, reject) => {
    child.on('exit', (status, signal) => resolve(status ?? signal))
    child.on('error', (error) =>
      reject(new UsageError(`Cannot start a shell in its folder: ${plainCause(error)}.`)),
    )
  })
}

function killGroup({ pid }: ChildProcess): void {
  if (pid === undefined) return
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'])
    else process.kill(-pid, 'SIGKILL')
  } catch {
    // The group has already gone.
  }
}
