import { realpathSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { isInside, realPath, relativePath } from '../../base/paths.js'
import type { OracleChange } from '../../report/workflow-result.js'
import { batches, type Repository } from '../git/repository.js'

const BOT_NAME = 'github-actions[bot]'
const BOT_EMAIL = '41898282+github-actions[bot]@users.noreply.github.com'
const AUTHORSHIP = {
  GIT_AUTHOR_NAME: BOT_NAME,
  GIT_AUTHOR_EMAIL: BOT_EMAIL,
  GIT_COMMITTER_NAME: BOT_NAME,
  GIT_COMMITTER_EMAIL: BOT_EMAIL,
}

export interface NewCommit {
  readonly sha: string
  readonly parent: string
  /** Some files went through a filter such as Git LFS, whose hook must run on the push. */
  readonly isFiltered: boolean
}

interface CommitPlan {
  readonly parent: string
  readonly changes: readonly OracleChange[]
  readonly message: string
  /** A file to use as the index, so that the checkout's own index and HEAD stay as they are. */
  readonly indexFile: string
}

/** Makes a commit of the oracles alone, on no branch. Returns undefined if they are the same as in the parent. */
export async function commitOracles(
  repository: Repository,
  plan: CommitPlan,
): Promise<NewCommit | undefined> {
  const { parent, changes, message, indexFile } = plan
  const git = (...args: string[]): Promise<string> =>
    repository.git(args, { ...AUTHORSHIP, GIT_INDEX_FILE: indexFile })
  const pathsWhere = (deleted: boolean): string[] =>
    changes
      .filter(({ kind }) => (kind === 'deleted') === deleted)
      .map(({ path }) => pathInRepository(repository, path, deleted))

  await git('read-tree', parent)
  for (const paths of batches(pathsWhere(true))) await git('update-index', '--force-remove', '--', ...paths)
  let isFiltered = false
  for (const paths of batches(pathsWhere(false))) {
    const filtered = await filteredPaths(git, paths)
    isFiltered ||= filtered.length > 0
    if (filtered.length > 0) await git('update-index', '--add', '--', ...filtered)
    await addVerbatim(
      git,
      paths.filter((path) => !filtered.includes(path)),
    )
  }
  const tree = await git('write-tree')
  if (tree === (await git('rev-parse', `${parent}^{tree}`))) return undefined
  return {
    sha: await git('commit-tree', '--no-gpg-sign', '-p', parent, '-m', message, tree),
    parent,
    isFiltered,
  }
}

type Git = (...args: string[]) => Promise<string>

/** An oracle that is a link stays a link, so the file to commit is the one that it points to. */
function pathInRepository({ root }: Repository, path: string, deleted: boolean): string {
  const real = deleted ? join(realPath(dirname(resolve(path))), basename(path)) : realpathSync(path)
  if (!isInside(realpathSync(root), real)) throw new Error(`${path} lies outside the repository`)
  return relativePath(realpathSync(root), real)
}

async function filteredPaths(git: Git, paths: readonly string[]): Promise<string[]> {
  const fields = (await git('check-attr', '-z', 'filter', '--', ...paths)).split('\0')
  return paths.filter((_, index) => !['unspecified', 'unset'].includes(fields[3 * index + 2] ?? ''))
}

/** Adds the files byte for byte, where `git add` would convert their line ends. */
async function addVerbatim(git: Git, paths: readonly string[]): Promise<void> {
  if (paths.length === 0) return
  const blobs = (await git('hash-object', '-w', '--no-filters', '--', ...paths)).split('\n')
  const known = (await git('ls-files', '-z', '--stage', '--', ...paths)).split('\0')
  const entries = paths.flatMap((path, index) => {
    const isExecutable = known.some((entry) => entry.startsWith('100755') && entry.endsWith(`\t${path}`))
    return ['--cacheinfo', `${isExecutable ? '100755' : '100644'},${blobs[index]},${path}`]
  })
  await git('update-index', '--add', ...entries)
}
