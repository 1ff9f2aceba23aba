import { realpathSync } from 'node:fs'
import { UsageError } from '../../base/usage-error.js'
import type { Commit } from './bisect-result.js'
import { git, tryGit } from './git.js'

/** Two full hashes, of which `good` is an ancestor of `bad`. */
export interface CommitRange {
  readonly good: string
  readonly bad: string
}

const SHALLOW_CLONE_FIX = 'This clone is shallow: fetch the rest with git fetch --unshallow.'

export async function repositoryOf(folder: string): Promise<string> {
  const { ok, stdout, stderr } = await tryGit(folder, 'rev-parse', '--show-toplevel')
  if (ok) return realpathSync.native(stdout)
  throw new UsageError(`Run bisect from inside the program's git repository. git says: ${stderr}`)
}

export async function resolveRange(
  repository: string,
  goodName: string,
  badName: string,
): Promise<CommitRange> {
  const good = await resolveCommit(repository, '--good', goodName)
  const bad = await resolveCommit(repository, '--bad', badName)
  if (good === bad) {
    throw new UsageError(
      `${goodName} and ${badName} are the same commit. Give --good an earlier one that passed.`,
    )
  }
  if (await isAncestor(repository, good, bad)) return { good, bad }
  const problem = `--good ${goodName} is not an ancestor of ${badName}.`
  if (await isAncestor(repository, bad, good)) throw new UsageError(`${problem} Swap --good and --bad.`)
  const fix = (await isShallow(repository))
    ? SHALLOW_CLONE_FIX
    : `Try the commit that git merge-base ${goodName} ${badName} names.`
  throw new UsageError(`${problem} ${fix}`)
}

export async function describeCommit(repository: string, sha: string): Promise<Commit> {
  const options = ['--max-count=1', '--no-show-signature', '--encoding=UTF-8', '--format=%aN%x00%s']
  const [author = '', subject = ''] = (await git(repository, 'log', ...options, sha, '--')).split('\0')
  return { sha, subject, author }
}

/** The oldest commit of a shallow clone appears to contain all earlier changes, so it must not be blamed. */
export async function refuseShallowEdge(repository: string, sha: string): Promise<void> {
  if ((await git(repository, 'rev-parse', `${sha}^@`)) === '' && (await isShallow(repository))) {
    throw new UsageError(
      `The search ended at ${sha.slice(0, 7)}, whose parents are missing. ${SHALLOW_CLONE_FIX}`,
    )
  }
}

async function resolveCommit(repository: string, flag: string, name: string): Promise<string> {
  const { ok, stdout } = await tryGit(
    repository,
    'rev-parse',
    '--verify',
    '--quiet',
    '--end-of-options',
    `${name}^{commit}`,
  )
  if (ok && /^[\da-f]+$/.test(stdout)) return stdout
  const fix = (await isShallow(repository)) ? SHALLOW_CLONE_FIX : 'Give a hash, a tag or a branch.'
  throw new UsageError(`${flag} ${name} names no commit in this repository. ${fix}`)
}

async function isAncestor(repository: string, earlier: string, later: string): Promise<boolean> {
  return (await tryGit(repository, 'merge-base', '--is-ancestor', earlier, later)).ok
}

async function isShallow(repository: string): Promise<boolean> {
  return (await git(repository, 'rev-parse', '--is-shallow-repository')) === 'true'
}
