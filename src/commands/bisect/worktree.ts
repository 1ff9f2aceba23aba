import { mkdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { removeScratch } from '../../process/scratch.js'
import { git, tryGit } from './git.js'

/** Lends `use` a worktree inside `holder`. Git keeps an index and a bisect state for each worktree. */
export async function withWorktree<Result>(
  top: string,
  holder: string,
  use: (tree: string) => Promise<Result>,
): Promise<Result> {
  mkdirSync(holder)
  // Some builds depend on the name of their folder.
  const tree = join(holder, basename(top) || 'tree')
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
export async function checkOutAfresh(tree: string, sha: string): Promise<void> {
  await git(tree, 'checkout', '--quiet', '--force', '--detach', sha)
  await git(tree, 'clean', '--quiet', '-ffdx')
}
