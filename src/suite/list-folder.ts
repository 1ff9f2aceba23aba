import { type Dirent, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { isInside, realPath } from '../base/paths.js'
import { statOrNothing } from '../base/stat.js'
import { globMatcher } from './find-files.js'
import { wantedGlobs } from './find-inputs.js'
import type { Suite } from './test-case.js'

/** A test folder may be a whole project with its builds. Past this many entries, the deepest are not listed. */
const MOST_ENTRIES = 200_000

/**
 * As `listFolder`, but follows the links that could lead to tests or oracles. Any other link may lead to a huge
 * disk.
 */
export function listSuiteFolder({ root, layout, definitions, oracleGlobs }: Suite): string[] {
  const globs = [...definitions.flatMap(wantedGlobs), ...oracleGlobs]
  const folders = globs.flatMap((glob) =>
    [...glob.matchAll(/(?<=.)\//g)].map(({ index }) => glob.slice(0, index)),
  )
  return listFolder(
    root,
    globMatcher(layout === 'tree' ? [...folders, 'Scripts', 'Inputs', 'Args'] : folders),
  )
}

/**
 * The files below a folder, relative to it, for finding what a suite leaves out. It passes over hidden folders,
 * `node_modules` and whatever cannot be read. A link to a folder counts as a file unless `follows` takes it.
 */
export function listFolder(root: string, follows?: (link: string) => boolean): string[] {
  const [files, folders, trees] = [[] as string[], [''], [realPath(root)]]
  // No folder is listed under two names, and no link is followed round in a circle.
  const entersNewTree = (link: string): boolean => {
    if (!follows?.(link) || !statOrNothing(join(root, link))?.isDirectory()) return false
    const real = realPath(join(root, link))
    if (trees.some((tree) => isInside(tree, real) || isInside(real, tree))) return false
    trees.push(real)
    return true
  }
  for (const folder of folders) {
    if (files.length + folders.length > MOST_ENTRIES) break
    for (const entry of entriesOf(join(root, folder))) {
      // macOS keeps a file's attributes in ._NAME when it writes an archive or a foreign disk.
      if (entry.name.startsWith('._')) continue
      const path = folder + entry.name
      if (!entry.isDirectory() && !(entry.isSymbolicLink() && entersNewTree(path))) files.push(path)
      else if (!entry.name.startsWith('.') && entry.name !== 'node_modules') folders.push(`${path}/`)
    }
  }
  return files
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}
