import { mkdirSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import { isInside } from '../../base/paths.js'
import { removeScratch } from '../../process/scratch.js'
import { git, tryGit } from './git.js'
import { copySubmodules } from './submodules.js'

/** Lends `use` a worktree inside `holder`. Git keeps an index and a bisect state for each worktree. */
export async function withWorktree<Result>(
  repository: string,
  here: string,
  holder: string,
  use: (worktree: string) => Promise<Result>,
): Promise<Result> {
  mkdirSync(holder)
  // Some builds depend on the name of their folder, and on the way to it from the working folder.
  const worktree = join(
    holder,
    (isInside(here, repository) && relative(here, repository)) || basename(repository) || 'tree',
  )
  try {
    await git(repository, 'worktree', 'add', '--detach', '--no-checkout', worktree)
    return await use(worktree)
  } finally {
    removeScratch(holder)
    // Not `worktree prune`, which would also drop the user's worktrees on unmounted disks.
    await tryGit(repository, 'worktree', 'remove', '--force', '--force', worktree)
  }
}

/** Leaves nothing of the commit before: a stale binary would be judged in this commit's name. */
export async function checkOutAfresh(repository: string, worktree: string, sha: string): Promise<void> {
  await git(worktree, 'checkout', '--quiet', '--force', '--detach', sha)
  await git(worktree, 'clean', '--quiet', '-ffdx')
  await copySubmodules(repository, worktree)
}
