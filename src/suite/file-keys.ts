import { lstatSync } from 'node:fs'
import { sep } from 'node:path'
import { realPath } from '../base/paths.js'

/** macOS and Windows usually take A.out and a.out for one file, and macOS both spellings of an accent. */
export function folded(path: string): string {
  if (process.platform === 'darwin') return path.normalize('NFC').toLowerCase()
  return process.platform === 'win32' ? path.toLowerCase() : path
}

/** Gives each file one name, however its absolute path is spelt. It remembers what it has looked up. */
export class FileKeys {
  readonly #folders = new Map<string, string>()
  readonly #targets = new Map<string, string>()

  /** The key of a folder's entry, which is what deleting or replacing `path` would change. */
  entry(path: string): string {
    const cut = Math.max(path.lastIndexOf(sep), 0)
    return this.folder(path.slice(0, cut + 1)) + folded(path.slice(cut))
  }

  /** The key of the file that reading `path` would open. It differs from `entry` for a symbolic link. */
  target(path: string): string {
    const key = this.#targets.get(path) ?? (isLink(path) ? folded(realPath(path)) : this.entry(path))
    this.#targets.set(path, key)
    return key
  }

  /** The key of a folder, with no separator at its end. */
  folder(path: string): string {
    let key = this.#folders.get(path)
    if (key === undefined) {
      const real = folded(realPath(path))
      key = real.endsWith(sep) ? real.slice(0, -1) : real
      this.#folders.set(path, key)
    }
    return key
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true
  } catch {
    return false
  }
}
