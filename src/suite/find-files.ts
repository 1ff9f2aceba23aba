import { type Dirent, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import fastGlob from 'fast-glob'
import micromatch from 'micromatch'
import { byCodeUnit } from '../base/order.js'
import { shownPath } from '../base/paths.js'
import { errorCode, plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'

// A wildcard does not match a line break, and a backslash is read as an escape or a separator.
// While a name is matched, Unicode noncharacters stand in for them.
const UNMATCHABLE = '\n\r\u2028\u2029\\'
const STAND_INS = '\ufdd0\ufdd1\ufdd2\ufdd3\ufdd4'

function disguise(name: string): string {
  return name.replace(/[\n\r\u2028\u2029\\]/g, (character) =>
    STAND_INS.charAt(UNMATCHABLE.indexOf(character)),
  )
}

function reveal(path: string): string {
  return path.replace(/[\ufdd0-\ufdd4]/g, (character) => UNMATCHABLE.charAt(STAND_INS.indexOf(character)))
}

const fileSystem = {
  readdirSync: (path: string) => readFolder(reveal(path)),
  statSync: (path: string) => statSync(reveal(path)),
  lstatSync: (path: string) => lstatSync(reveal(path)),
} as unknown as fastGlob.FileSystemAdapter

interface FindOptions {
  readonly ignore?: readonly string[]
  readonly dot?: boolean
  /** For searches that no test depends on. */
  readonly skipsBrokenLinks?: boolean
}

/**
 * The files below `folder` that match, relative and sorted. Whatever matches
 * but cannot be opened is an error, as a test that vanishes is a false pass.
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
        `${shownPath(join(folder, reveal(path)))} is a broken symbolic link. Fix or remove it.`,
      )
    }
    return posix.normalize(reveal(path))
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
    const place = error instanceof Error && 'path' in error ? String(error.path) : folder
    throw new UsageError(`Cannot search ${shownPath(place)}: ${plainCause(error)}.`)
  }
}

function readFolder(folder: string): Dirent[] {
  if (loopsBack(folder)) return []
  const entries = readdirSync(folder, { withFileTypes: true })
  if (entries.some(({ name }) => name.includes('\ufffd'))) refuseUndecodableNames(folder)
  for (const entry of entries) entry.name = disguise(entry.name)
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
 * A backslash before a brace would be lost when braces are expanded, and one before + or @ would stay in the name of
 * the folder to search. So those go in brackets.
 */
export function escapeGlob(text: string): string {
  return disguise(text)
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
  return (path) => matchers.some((matches) => matches(disguise(path)))
}
