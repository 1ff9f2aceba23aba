import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { shownPath } from './paths.js'
import { plainCause } from './system-error.js'
import { UsageError } from './usage-error.js'

/** Reads a file that a person wrote: UTF-8, or UTF-16 with a byte-order mark. Line ends become LF. */
export function readTextFile(path: string): string {
  let bytes: Buffer
  try {
    bytes = readFileSync(path)
  } catch (error) {
    throw new UsageError(`Cannot read ${shownPath(path)}: ${plainCause(error)}.`)
  }
  return decode(bytes, path).replace(/\r\n?/g, '\n')
}

function decode(bytes: Buffer, path: string): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes)
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes)
  if (bytes.includes(0)) {
    throw new UsageError(
      `${shownPath(path)}: the file holds NUL bytes, as UTF-16 without a byte-order mark does. Save it as UTF-8.`,
    )
  }
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes)
  const lines = bytes.toString('latin1').split('\n')
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1
  throw new UsageError(
    `${shownPath(path)}:${line}: the encoding is not UTF-8 (it may be Latin-1). Save the file as UTF-8.`,
  )
}
