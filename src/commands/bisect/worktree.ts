import { mkdirSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import { isInside } from '../../base/paths.js'
import { removeScratch } from '../../process/scratch.js'
import { git, tryGit } from './git.js'
import { copySubmodules } from './submodules.js'

/** Lends `use` a worktree inside `holder`. Git keeps an index and a bisect state for each worktree. */
export async function withWorktree<Result>(
  top: string,
  here: string,
  holder: string,
  use: (tree: string) => Promise<Result>,
): Promise<Result> {
  mkdirSync(holder)
  // Some builds depend on the name of their folder, and on the way to it from the working folder.
  const tree = join(holder, (isInside(here, top) && relative(here, top)) || basename(top) || 'tree')
  try {
    await git(top, 'worktree', 'add', '--detach', '--no-checkout', tree)
    return await use(tree)
  } finally {
    removeScratch(holder)
    // Not `worktree prune`, which would also drop the user's worktrees on unmounted disks.
    await tryGit(top, 'worktree', 'remove', '--force', '--force', tree)
  }
}

/** Leaves nothing of the commit before: a stale binary would be judged in this commit's name. */
export async function checkOutAfresh(top: string, tree: string, sha: string): Promise<void> {
  await git(tree, 'checkout', '--quiet', '--force', '--detach', sha)
  await git(tree, 'clean', '--quiet', '-ffdx')
  await copySubmodules(top, tree)
}
