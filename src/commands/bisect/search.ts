import { UsageError } from '../../base/usage-error.js'
import type { Range } from './commits.js'
import { git, tryGit } from './git.js'

export type Mark = 'good' | 'bad' | 'skip'

/**
 * Lets `git bisect` choose the commits to judge. Returns those that may be the first bad one,
 * oldest first. The end is read from git's references, as its messages vary by version and language.
 */
export async function search(
  tree: string,
  range: Range,
  judge: (sha: string) => Promise<Mark>,
): Promise<string[]> {
  const judged = new Set([range.good, range.bad])
  let said = await tryGit(tree, 'bisect', 'start', '--no-checkout', range.bad, range.good, '--')
  for (;;) {
    const suspects = await listSuspects(tree)
    if (suspects.every((sha) => judged.has(sha))) return suspects
    const sha = await git(tree, 'rev-parse', 'BISECT_HEAD')
    if (judged.has(sha)) throw new UsageError(`git bisect stopped early: ${said.stderr || said.stdout}`)
    judged.add(sha)
    said = await tryGit(tree, 'bisect', await judge(sha), sha)
  }
}

async function listSuspects(tree: string): Promise<string[]> {
  const range = ['refs/bisect/bad', '--not', '--glob=refs/bisect/good-*']
  return (await git(tree, 'rev-list', '--topo-order', '--reverse', ...range, '--')).split('\n')
}
