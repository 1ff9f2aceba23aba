import { dirname, join } from 'node:path'
import { checkoutAround, isInside, projectOf, realPath } from '../base/paths.js'
import { pathsFromGit } from '../process/git.js'

/**
 * The folder that a clone would hold. Unlike `projectOf`, which limits where files may be written, it is the
 * parent of a test folder that lies apart from the working folder, as the program is likely to be there too.
 */
export function projectFolderOf(root: string): string {
  const project = projectOf(root)
  const liesApart = checkoutAround(root) === undefined && !isInside(project, realPath(process.cwd()))
  return liesApart ? dirname(root) : project
}

/** The absolute paths that a git command lists with `-z`. The list is empty without git or a repository. */
export function listedByGit(project: string, args: readonly string[], input: string = ''): string[] {
  return pathsFromGit(project, args, input).map((path) => join(project, path))
}
