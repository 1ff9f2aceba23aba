import { spawnSync } from 'node:child_process'
import { closeSync, constants, openSync } from 'node:fs'
import { Socket } from 'node:net'
import { UsageError } from '../../base/usage-error.js'

const KNOCK_MS = 25

/** A real pipe to a child. Node's own are sockets, which a program cannot open as /dev/stdin or /dev/stdout. */
interface Pipe {
  readonly ours: Socket
  /** Close it once the child has it. */
  readonly theirs: number
  readonly path: string
}

/** Undefined on Windows, where Node's own pipes serve. */
export function openPipe(path: string, childs: 'reading' | 'writing'): Pipe | undefined {
  if (process.platform === 'win32') return undefined
  const made = spawnSync('mkfifo', [path], { env: { PATH: `${process.env.PATH}:/usr/bin:/bin` } })
  if (made.status !== 0) {
    throw new UsageError(`Cannot make a pipe at ${path} with mkfifo. Set TMPDIR to a local folder.`)
  }
  const reading = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK)
  const writing = openSync(path, 'w')
  return childs === 'reading'
    ? { path, theirs: reading, ours: new Socket({ fd: writing, readable: false, writable: true }) }
    : { path, theirs: writing, ours: new Socket({ fd: reading, readable: true, writable: false }) }
}

/** A program that opens /dev/stdin after the last writer has left waits for another, so one keeps calling by. */
export function keepOpenable({ path }: Pipe): () => void {
  const timer = setInterval(() => {
    try {
      closeSync(openSync(path, constants.O_WRONLY | constants.O_NONBLOCK))
    } catch {
      // Nobody reads it any more.
    }
  }, KNOCK_MS)
  return () => clearInterval(timer)
}
