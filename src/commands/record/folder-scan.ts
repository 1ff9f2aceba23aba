import {
  type BigIntStats,
  constants,
  copyFileSync,
  fstatSync,
  lstatSync,
  readdirSync,
  statSync,
} from 'node:fs'
import { basename, join } from 'node:path'

const MOST_ENTRIES = 50_000
const MOST_BACKUPS = 1000
const MOST_BACKUP_BYTES = 64n << 20n
const NEVER_DATA = /^(\.git|\.hg|\.svn|node_modules|__pycache__|\.venv|\.oracle-regress.*)$|\.gcda$/

interface Scan {
  /** By absolute path, nearest to the starting points first. */
  readonly files: ReadonlyMap<string, BigIntStats>
  readonly folders: ReadonlySet<string>
  readonly isWhole: boolean
}

/** The files at and below each of `starts`, except `skipped` and the files that stdout and stderr go to. */
export function scanFiles(starts: readonly string[], skipped: readonly string[]): Scan {
  const ownOutput = [1, 2].map((descriptor) => fstatSync(descriptor, { bigint: true }))
  const files = new Map<string, BigIntStats>()
  const folders = new Set<string>()
  for (const start of starts) {
    const queue = [start]
    for (const path of queue) {
      if (files.has(path) || folders.has(path) || skipped.includes(path)) continue
      if (path !== start && NEVER_DATA.test(basename(path))) continue
      if (path !== start && files.size + folders.size > MOST_ENTRIES) break
      try {
        const stats = statSync(path, { bigint: true })
        const isOurs = ownOutput.some(({ dev, ino }) => dev === stats.dev && ino === stats.ino)
        if (stats.isFile() && !isOurs) files.set(path, stats)
        if (!stats.isDirectory() || (path !== start && lstatSync(path).isSymbolicLink())) continue
        folders.add(path)
        for (const name of readdirSync(path)) queue.push(join(path, name))
      } catch {
        // A file that cannot be read, or that has just been removed, is of no use to the program either.
      }
    }
  }
  return { files, folders, isWhole: files.size + folders.size <= MOST_ENTRIES }
}

export function isUnchanged(before: BigIntStats | undefined, after: BigIntStats | undefined): boolean {
  if (!before || !after) return false
  return before.ino === after.ino && before.size === after.size && before.mtimeNs === after.mtimeNs
}

/** Copies files before the command can change them: all that are `named`, and the nearest others up to a size limit. */
export function backUp(
  { files }: Scan,
  named: ReadonlySet<string>,
  newPath: () => string,
): Map<string, string> {
  const backups = new Map<string, string>()
  let room = MOST_BACKUP_BYTES
  for (const [path, { size }] of files) {
    if (!named.has(path)) {
      if (size > room / 2n || backups.size >= MOST_BACKUPS) continue
      room -= size
    }
    try {
      const copy = newPath()
      copyFileSync(path, copy, constants.COPYFILE_FICLONE)
      backups.set(path, copy)
    } catch {
      // The file is left without a backup, and the replay will show whether that matters.
    }
  }
  return backups
}
