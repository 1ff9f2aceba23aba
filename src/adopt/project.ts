import { spawnSync } from 'node:child_process'
import { dirname, join } from 'node:path'
import { checkoutAround, isInside } from '../base/paths.js'

/** The folder that a clone would hold: the repository around the test folder, or else the best guess at one. */
export function projectOf(root: string, cwd: string): string {
  const checkout = checkoutAround(root)
  if (checkout !== undefined) return checkout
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
