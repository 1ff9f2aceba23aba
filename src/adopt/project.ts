import { spawnSync } from 'node:child_process'
import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { isInside } from '../base/paths.js'

/** A path with the symbolic links of its existing part resolved. */
export function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(realPath(dirname(path)), basename(path))
}

/** The folder that a clone would hold: the repository around the test folder, or else the best guess at one. */
export function projectOf(root: string, cwd: string): string {
  for (let folder = root; dirname(folder) !== folder; folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return folder
  }
  if (isInside(cwd, root)) return cwd
  return isInside(root, cwd) ? root : dirname(root)
}

/** The paths that a git command lists with NUL between them. None without git or a repository. */
export function listedByGit(project: string, args: readonly string[], input: string = ''): string[] {
  const { stdout } = spawnSync('git', args, { cwd: project, input, encoding: 'utf8', maxBuffer: 2 ** 28 })
  return (stdout ?? '')
    .split('\0')
    .filter(Boolean)
    .map((path) => join(project, path))
}
