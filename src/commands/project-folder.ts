import { dirname, join } from 'node:path'
import { checkoutAround, isInside } from '../base/paths.js'
import { pathsFromGit } from '../process/git.js'

/** The folder that a clone would hold: the repository around the test folder, or else the best guess at one. */
export function projectFolderOf(root: string, cwd: string): string {
  const checkout = checkoutAround(root)
  if (checkout !== undefined) return checkout
  if (isInside(cwd, root)) return cwd
  return isInside(root, cwd) ? root : dirname(root)
}

/** The absolute paths that a git command lists with `-z`. The list is empty without git or a repository. */
export function listedByGit(project: string, args: readonly string[], input: string = ''): string[] {
  return pathsFromGit(project, args, input).map((path) => join(project, path))
}
