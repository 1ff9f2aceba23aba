import { type Dirent, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import fastGlob from 'fast-glob'
import micromatch from 'micromatch'
import { byCodeUnit } from '../base/order.js'
import { shownPath } from '../base/paths.js'
import { errorCode, isError, plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'

// The glob library's wildcards do not match a line break, and it reads a backslash as an escape or a separator.
// Unicode noncharacters stand in for those characters while a name is matched.
const UNMATCHABLE = '\n\r\u2028\u2029\\'
const STAND_INS = '\ufdd0\ufdd1\ufdd2\ufdd3\ufdd4'

function withStandIns(name: string): string {
  return name.replace(/[\n\r\u2028\u2029\\]/g, (character) =>
    STAND_INS.charAt(UNMATCHABLE.indexOf(character)),
  )
}

function withoutStandIns(path: string): string {
  return path.replace(/[\ufdd0-\ufdd4]/g, (character) => UNMATCHABLE.charAt(STAND_INS.indexOf(character)))
}

const fileSystem = {
  readdirSync: (path: string) => readFolder(withoutStandIns(path)),
  statSync: (path: string) => statSync(withoutStandIns(path)),
  lstatSync: (path: string) => lstatSync(withoutStandIns(path)),
} as unknown as fastGlob.FileSystemAdapter

interface FindOptions {
  readonly ignore?: readonly string[]
  readonly dot?: boolean
  /** Passes over broken links, which are otherwise an error. It suits a search that no verdict depends on. */
  readonly skipsBrokenLinks?: boolean
}

/**
 * The files below `folder` that match, relative and sorted. A match that cannot be opened is an error, as a test
 * that silently vanished would be a false pass.
 */
export function findFiles(folder: string, globs: readonly string[], options: FindOptions = {}): string[] {
  const entries = entriesMatching(folder, globs, options).filter(
    ({ dirent }) => !dirent.isDirectory() && !(options.skipsBrokenLinks && dirent.isSymbolicLink()),
  )
  return namesOf(entries, folder)
}

/** As `findFiles`, for folders. The globs end in no slash, and neither do the names. */
export function findFolders(folder: string, globs: readonly string[], options: FindOptions = {}): string[] {
  const entries = entriesMatching(folder, globs, options).filter(
    ({ dirent }) => dirent.isDirectory() || (dirent.isSymbolicLink() && !options.skipsBrokenLinks),
  )
  return namesOf(entries, folder)
}

function namesOf(entries: readonly fastGlob.Entry[], folder: string): string[] {
  const names = entries.map(({ path, dirent }) => {
    if (dirent.isSymbolicLink()) {
      throw new UsageError(
        `${shownPath(join(folder, withoutStandIns(path)))} is a broken symbolic link. Fix or remove it.`,
      )
    }
    return posix.normalize(withoutStandIns(path))
  })
  return [...new Set(names)].sort(byCodeUnit)
}

function entriesMatching(folder: string, globs: readonly string[], options: FindOptions): fastGlob.Entry[] {
  try {
    return fastGlob.sync([...globs], {
      cwd: folder,
      ignore: ['**/node_modules/**', '**/.git/**', ...(options.ignore ?? [])],
      dot: options.dot,
      objectMode: true,
      onlyFiles: false,
      fs: fileSystem,
    })
  } catch (error) {
    if (error instanceof UsageError) throw error
    if (errorCode(error) === 'ENOTDIR') return []
    const place = isError(error) && 'path' in error ? String(error.path) : folder
    throw new UsageError(`Cannot search ${shownPath(place)}: ${plainCause(error)}.`)
  }
}

function readFolder(folder: string): Dirent[] {
  if (loopsBack(folder)) return []
  const entries = readdirSync(folder, { withFileTypes: true })
  if (entries.some(({ name }) => name.includes('\ufffd'))) refuseUndecodableNames(folder)
  for (const entry of entries) entry.name = withStandIns(entry.name)
  return entries
}

/** Links to folders are followed, but not round in a circle. */
function loopsBack(folder: string): boolean {
  const real = realpathSync.native(folder)
  if (real === folder) return false
  for (let below = folder; dirname(below) !== below; below = dirname(below)) {
    if (realpathSync.native(dirname(below)) === real) return true
  }
  return false
}

function refuseUndecodableNames(folder: string): void {
  const name = readdirSync(folder, 'buffer').find((bytes) => !bytes.equals(Buffer.from(bytes.toString())))
  if (name)
    throw new UsageError(`The name of ${shownPath(join(folder, name.toString()))} is not UTF-8. Rename it.`)
}

/**
 * Escapes text so that a glob matches it literally. Braces, + and @ go in brackets, as the glob library drops a
 * backslash before a brace, and keeps one before + or @ in the name of the folder to search.
 */
export function escapeGlob(text: string): string {
  return withStandIns(text)
    .replace(/[*?[\]()!|]/g, '\\$&')
    .replace(/[{}+@]/g, '[$&]')
}

export function isGlob(text: string): boolean {
  return text !== '' && fastGlob.isDynamicPattern(text)
}

export function globMatcher(
  globs: string | readonly string[],
  options: micromatch.Options = {},
): (path: string) => boolean {
  const matchers = [globs].flat().map((glob) => micromatch.matcher(glob, options))
  return (path) => matchers.some((matches) => matches(withStandIns(path)))
}
