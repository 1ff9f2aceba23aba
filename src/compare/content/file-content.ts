import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs'
import type { Content } from '../../base/content.js'
import { shownPath } from '../../base/paths.js'
import { plainCause } from '../../base/system-error.js'
import { UsageError } from '../../base/usage-error.js'

export function cannotReadError(path: string, error: unknown): UsageError {
  return new UsageError(`Cannot read ${shownPath(path)}: ${plainCause(error)}.`)
}

/** A comparison may read each side several times, so a pipe such as /dev/stdin is read into memory first. */
export function fileContent(path: string): Content {
  try {
    const descriptor = openSync(path, 'r')
    try {
      const reopens = fstatSync(descriptor).isFile() && !/^\/dev\/(stdin|fd\/)/.test(path)
      return reopens ? { path } : { bytes: readFileSync(descriptor) }
    } finally {
      closeSync(descriptor)
    }
  } catch (error) {
    throw cannotReadError(path, error)
  }
}
