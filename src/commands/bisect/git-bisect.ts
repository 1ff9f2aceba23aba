import { UsageError } from '../../base/usage-error.js'
import type { CommitRange } from './commits.js'
import { git, tryGit } from './git.js'

export type BisectMark = 'good' | 'bad' | 'skip'

/**
 * Lets `git bisect` choose the commits to test, and returns those that may be the first bad one, oldest first.
 * Progress is read from git's references, because its messages vary by version and language.
 */
export async function runGitBisect(
  worktree: string,
  range: CommitRange,
  markCommit: (sha: string) => Promise<BisectMark>,
): Promise<string[]> {
  const marked = new Set([range.good, range.bad])
  let lastReply = await tryGit(worktree, 'bisect', 'start', '--no-checkout', range.bad, range.good, '--')
  for (;;) {
    const suspects = await listSuspects(worktree)
    if (suspects.every((sha) => marked.has(sha))) return suspects
    const sha = await git(worktree, 'rev-parse', 'BISECT_HEAD')
    if (marked.has(sha))
      throw new UsageError(`git bisect stopped early: ${lastReply.stderr || lastReply.stdout}`)
    marked.add(sha)
    lastReply = await tryGit(worktree, 'bisect', await markCommit(sha), sha)
  }
}

async function listSuspects(worktree: string): Promise<string[]> {
  const range = ['refs/bisect/bad', '--not', '--glob=refs/bisect/good-*']
  return (await git(worktree, 'rev-list', '--topo-order', '--reverse', ...range, '--')).split('\n')
}
