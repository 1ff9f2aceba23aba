import { existsSync, mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { git, tryGit } from './git.js'

/**
 * Copies each submodule that is checked out in `source` into `worktree`, at the commit that `worktree` names. If
 * that commit cannot be fetched, the submodule stays empty, as in a fresh clone.
 */
export async function copySubmodules(source: string, worktree: string): Promise<void> {
  if (!existsSync(join(worktree, '.gitmodules'))) return
  const entries = await git(worktree, 'ls-tree', '-r', '-z', 'HEAD')
  for (const [, sha = '', path = ''] of entries.matchAll(/(?:^|\0)160000 commit (\w+)\t([^\0]+)/g)) {
    const [from, to] = [join(source, path), join(worktree, path)]
    if (!existsSync(join(from, '.git'))) continue
    empty(to)
    if (await copyCommit(from, to, sha)) await copySubmodules(from, to)
    else empty(to)
  }
}

async function copyCommit(from: string, to: string, sha: string): Promise<boolean> {
  await git(to, 'init', '--quiet')
  const fetch = (remote: string): ReturnType<typeof tryGit> =>
    tryGit(to, 'fetch', '--quiet', '--no-tags', '--depth=1', '--', remote, sha)
  const origin = await tryGit(from, 'config', 'remote.origin.url')
  if (origin.ok) await git(to, 'remote', 'add', '--', 'origin', origin.stdout)
  // A shallow submodule lacks the commits that earlier versions of the project name.
  const isFetched = (await fetch(from)).ok || (origin.ok && (await fetch('origin')).ok)
  return isFetched && (await tryGit(to, 'checkout', '--quiet', '--detach', sha)).ok
}

function empty(folder: string): void {
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
}
