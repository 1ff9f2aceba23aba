import { fstatSync, readFileSync, readSync } from 'node:fs'
import type { Writable } from 'node:stream'
import { isatty } from 'node:tty'
import type { Content } from '../../base/content.js'
import { OutputCollector } from '../output-collector.js'

const CHUNK_BYTES = 1 << 20

export function stdinKind(): 'terminal' | 'file' | 'pipe' | 'other' {
  if (isatty(0)) return 'terminal'
  const stats = fstatSync(0)
  if (stats.isFile()) return 'file'
  return stats.isCharacterDevice() || stats.isDirectory() ? 'other' : 'pipe'
}

/** What is left to read of a file on stdin. Its position does not move, so the program can have the file itself. */
export function restOfFile(newPath: () => string): Content {
  const collector = new OutputCollector(newPath)
  for (let position = stdinPosition(); ; ) {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES)
    const length = readSync(0, buffer, 0, CHUNK_BYTES, position)
    if (length === 0) return collector.end()
    collector.write(buffer.subarray(0, length))
    position += length
  }
}

/** Node cannot ask for a position, and only Linux tells it otherwise. */
function stdinPosition(): number {
  try {
    return Number(/^pos:\s*(\d+)/.exec(readFileSync('/proc/self/fdinfo/0', 'utf8'))?.[1] ?? 0)
  } catch {
    return 0
  }
}

/** Passes a pipe on. The function returned stops that, without waiting for its end, and gives what went through. */
export function relayStdin(child: Writable, newPath: () => string): () => Content {
  const collector = new OutputCollector(newPath)
  // The program is free to stop reading.
  child.on('error', () => process.stdin.pause())
  process.stdin
    .on('error', () => child.end())
    .on('data', (chunk: Buffer) => collector.write(chunk))
    .pipe(child)
  return () => {
    process.stdin.destroy()
    child.destroy()
    return collector.end()
  }
}
