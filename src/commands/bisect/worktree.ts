import { mkdirSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import { isInside } from '../../base/paths.js'
import { removeScratch } from '../../process/scratch.js'
import { git, tryGit } from './git.js'
import { copySubmodules } from './submodules.js'

/**
 * Makes a temporary worktree inside `holder` for `use`. A worktree has its own index and bisect state, so the
 * user's checkout is not disturbed.
 */
export async function withWorktree<Result>(
  repository: string,
  here: string,
  holder: string,
  use: (worktree: string) => Promise<Result>,
): Promise<Result> {
  mkdirSync(holder)
  // Some builds depend on the name of their folder, and on its path from the working folder.
  const worktree = join(
    holder,
    (isInside(here, repository) && relative(here, repository)) || basename(repository) || 'tree',
  )
  try {
    await git(repository, 'worktree', 'add', '--detach', '--no-checkout', worktree)
    return await use(worktree)
  } finally {
    removeScratch(holder)
    // `git worktree prune` would also drop the user's worktrees on disks that are not mounted.
    await tryGit(repository, 'worktree', 'remove', '--force', '--force', worktree)
  }
}

/** Removes all that the previous commit left, so that its old binary cannot be tested in place of this commit's. */
export async function checkOutAfresh(repository: string, worktree: string, sha: string): Promise<void> {
  await git(worktree, 'checkout', '--quiet', '--force', '--detach', sha)
  await git(worktree, 'clean', '--quiet', '-ffdx')
  await copySubmodules(repository, worktree)
}
