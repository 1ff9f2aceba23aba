import { closeSync, constants, openSync } from 'node:fs'
import { Socket } from 'node:net'
import { fifoReader, makeFifo, openFifo } from '../fifo.js'

const REOPEN_MS = 25

/** A real pipe to a child. */
interface Pipe {
  readonly ours: Socket
  /** Close it once the child has it. */
  readonly theirs: number
  readonly path: string
}

/** Undefined on Windows, where Node's own pipes serve. */
export function openPipe(path: string, childEnd: 'reading' | 'writing'): Pipe | undefined {
  if (process.platform === 'win32') return undefined
  const { reading, writing } = openFifo(makeFifo(path))
  return childEnd === 'reading'
    ? { path, theirs: reading, ours: new Socket({ fd: writing, readable: false, writable: true }) }
    : { path, theirs: writing, ours: fifoReader(reading) }
}

/** A program that opens /dev/stdin after the last writer has left waits for another, so the pipe is opened again and again. */
export function keepOpenable({ path }: Pipe): () => void {
  const timer = setInterval(() => {
    try {
      closeSync(openSync(path, constants.O_WRONLY | constants.O_NONBLOCK))
    } catch {
      // Nobody reads it any more.
    }
  }, REOPEN_MS)
  return () => clearInterval(timer)
}
