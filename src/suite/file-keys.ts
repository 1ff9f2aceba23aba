import { lstatSync } from 'node:fs'
import { sep } from 'node:path'
import { realPath } from '../base/paths.js'

/**
 * Makes equal the paths that name one file. macOS and Windows usually ignore case, and macOS the form of an
 * accent.
 */
export function folded(path: string): string {
  if (process.platform === 'darwin') return path.normalize('NFC').toLowerCase()
  return process.platform === 'win32' ? path.toLowerCase() : path
}

/** Gives each file one key, however its absolute path is spelt. It remembers what it has looked up. */
export class FileKeys {
  readonly #folders = new Map<string, string>()
  readonly #targets = new Map<string, string>()

  /**
   * The key of the file that deleting or replacing `path` would change. For a symbolic link, that is the link
   * itself.
   */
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
