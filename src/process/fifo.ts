// Node's own pipes are sockets, which a program cannot open as /dev/stdin or /dev/stdout. FIFOs are real pipes.
import { spawnSync } from 'node:child_process'
import { constants, openSync, readSync } from 'node:fs'
import { Socket } from 'node:net'
import { UsageError } from '../base/usage-error.js'

const POLL_MS = 20
const CHUNK_BYTES = 1 << 16

export function makeFifo(path: string): string {
  const made = spawnSync('mkfifo', [path], { env: { PATH: `${process.env.PATH}:/usr/bin:/bin` } })
  if (made.status === 0) return path
  throw (
    made.error ?? new UsageError(`Cannot make a pipe at ${path} with mkfifo. Set TMPDIR to a local folder.`)
  )
}

/** The descriptors of both ends. */
export function openFifo(path: string): { reading: number; writing: number } {
  const reading = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK)
  return { reading, writing: openSync(path, 'w') }
}

/** macOS sends no event when the last writer of a FIFO leaves, so an idle stream also reads for itself. */
export function fifoReader(descriptor: number): Socket {
  const socket = new Socket({ fd: descriptor, readable: true, writable: false })
  const poll = setInterval(() => {
    if (socket.destroyed || socket.isPaused() || socket.readableLength > 0) return
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES)
    try {
      const length = readSync(descriptor, buffer)
      if (length === 0) socket.destroy()
      else socket.push(buffer.subarray(0, length))
    } catch {
      // It is empty, and still has a writer.
    }
  }, POLL_MS)
  return socket.on('close', () => clearInterval(poll))
}
