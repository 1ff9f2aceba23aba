import { copyFileSync, lstatSync, mkdirSync, readdirSync, readlinkSync, symlinkSync } from 'node:fs'
import { join, posix } from 'node:path'

export interface Edits {
  /** The root of the checkout. */
  readonly root: string
  /** Every path that the pull request adds, changes or deletes, from that root. */
  readonly paths: readonly string[]
  /** A folder with the base commit's version of each of those paths that it has. */
  readonly originals: string
}

/**
 * Lays out in `folder` the checkout as it would be without the pull request's edits. All else is a link to the
 * checkout, so it costs little, and inputs that git does not hold, such as built or downloaded ones, are there too.
 */
export function layOutBase({ root, paths, originals }: Edits, folder: string): void {
  const edited = new Set(paths)
  const parents = new Set(paths.flatMap(foldersAbove))
  const fill = (below: string): void => {
    mkdirSync(join(folder, below), { recursive: true })
    const names = new Set([...namesIn(join(root, below)), ...namesIn(join(originals, below))])
    for (const path of [...names].map((name) => posix.join(below, name))) {
      const source = join(edited.has(path) ? originals : root, path)
      const stats = statsOf(source)
      if (parents.has(path) && (!stats || stats.isDirectory())) {
        // A folder that the pull request adds whole must not be there, as Scripts/ decides the layout.
        if (holdsUnedited(path) || statsOf(join(originals, path))) fill(path)
      } else if (stats) {
        link(stats.isSymbolicLink() ? readlinkSync(source) : source, source, join(folder, path))
      }
    }
  }
  const holdsUnedited = (below: string): boolean =>
    namesIn(join(root, below))
      .map((name) => posix.join(below, name))
      .some((path) => (parents.has(path) ? holdsUnedited(path) : !edited.has(path)))
  fill('')
}

function foldersAbove(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))
}

function statsOf(path: string): ReturnType<typeof lstatSync> {
  try {
    return lstatSync(path)
  } catch {
    return undefined
  }
}

function namesIn(folder: string): string[] {
  return statsOf(folder)?.isDirectory() ? readdirSync(folder) : []
}

/** On Windows, only a link to a folder needs no privilege. */
function link(target: string, source: string, path: string): void {
  if (process.platform !== 'win32') symlinkSync(target, path)
  else if (statsOf(source)?.isFile()) copyFileSync(source, path)
  else symlinkSync(target, path, 'junction')
}
