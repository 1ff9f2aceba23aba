import type { Repository } from './repository.js'

const FETCH = ['fetch', '--quiet', '--no-tags', '--no-recurse-submodules']

/** Makes one commit available, without cutting the history of a full clone. */
export async function fetchCommit(repository: Repository, sha: string): Promise<void> {
  const isPresent = await repository.git(['cat-file', '-e', `${sha}^{commit}`]).then(
    () => true,
    () => false,
  )
  if (isPresent) return
  const depth = (await isShallow(repository)) ? ['--depth=1'] : []
  await repository.gitWithToken([...FETCH, ...depth, repository.url, sha])
}

/** All of it: where a merged branch is cut off, git takes its oldest commit for a root. */
export async function fetchHistory(repository: Repository, sha: string): Promise<void> {
  if (await isShallow(repository))
    await repository.gitWithToken([...FETCH, '--unshallow', repository.url, sha])
}

async function isShallow(repository: Repository): Promise<boolean> {
  return (await repository.git(['rev-parse', '--is-shallow-repository'])) === 'true'
}
