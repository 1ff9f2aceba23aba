import {
  closeSync,
  fchmodSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { hostname } from 'node:os'
import { dirname, join } from 'node:path'
import { type Content, chunksOf } from '../base/content.js'
import { hasEnded } from '../base/has-ended.js'
import { shownPath } from '../base/paths.js'
import { errorCode, plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'

const cleanedFolders = new Set<string>()
let serial = 0

/** Replaces a file whole or not at all, even across a power cut. A link is followed and the mode is kept. */
export function writeDurably(path: string, content: Content): void {
  replace(path, content, true)
}

/**
 * Replaces whatever is at `path` whole or not at all. It skips the slow flush, so use it for files that a run can
 * remake.
 */
export function writeWhole(path: string, content: Content): void {
  replace(path, content, false)
}

export function removeFile(path: string): void {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) rmSync(path)
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR' || errorCode(error) === 'ENAMETOOLONG') return
    throw new UsageError(`Cannot remove ${shownPath(path)}: ${plainCause(error)}.`)
  }
}

function replace(path: string, content: Content, isDurable: boolean): void {
  let temporary: string | undefined
  try {
    const old = isDurable ? statSync(path, { throwIfNoEntry: false }) : undefined
    const target = old ? realpathSync.native(path) : path
    mkdirSync(dirname(target), { recursive: true })
    removeTemporaries(dirname(target))
    const name = join(dirname(target), `${temporaryPrefix()}${process.pid}-${serial++}.tmp`)
    const descriptor = openSync(name, 'w')
    temporary = name
    try {
      for (const chunk of chunksOf(content)) writeFileSync(descriptor, chunk)
      if (old) fchmodSync(descriptor, old.mode)
      if (isDurable) fsyncSync(descriptor)
    } finally {
      closeSync(descriptor)
    }
    renameSync(temporary, target)
  } catch (error) {
    if (temporary !== undefined) rmSync(temporary, { force: true })
    throw new UsageError(`Cannot write ${shownPath(path)}: ${plainCause(error)}.`)
  }
}

/** The name includes the host, as a process id means nothing on another machine that shares the folder. */
function temporaryPrefix(): string {
  return `.oracle-regress-${hostname().replace(/\W/g, '_')}-`
}

/** Removes the temporary files that a killed run left behind. Each folder is searched once. */
function removeTemporaries(folder: string): void {
  if (cleanedFolders.has(folder)) return
  cleanedFolders.add(folder)
  const prefix = temporaryPrefix()
  for (const name of readdirSync(folder).filter(
    (entry) => entry.startsWith(prefix) && entry.endsWith('.tmp'),
  )) {
    if (hasEnded(Number.parseInt(name.slice(prefix.length), 10))) rmSync(join(folder, name), { force: true })
  }
}
