import { batches, type Repository, usesLfs } from './repository.js'

const FETCH = ['fetch', '--quiet', '--no-tags', '--no-recurse-submodules']
const OBJECTS_PER_COMMAND = 400

/** Makes one commit available, without cutting the history of a full clone. */
export async function fetchCommit(repository: Repository, sha: string): Promise<void> {
  const isPresent = await repository.git(['cat-file', '-e', `${sha}^{commit}`]).then(
    () => true,
    () => false,
  )
  if (isPresent) return
  const depth = (await isShallow(repository)) ? ['--depth=1'] : []
  await repository.git([...FETCH, ...depth, repository.url, sha])
}

/** Fetches the whole history, because git takes the oldest commit of a partly fetched branch for a root. */
export async function fetchHistory(repository: Repository, sha: string): Promise<void> {
  if (await isShallow(repository)) await repository.git([...FETCH, '--unshallow', repository.url, sha])
}

/** Fetches the files that checking out these commits would fetch, as a bisection runs without the token. */
export async function fetchContents(repository: Repository, good: string, bad: string): Promise<void> {
  const { git } = repository
  const isPartial = (await git(['config', '--default=', 'remote.origin.promisor'])) === 'true'
  const commits = [good, ...(await git(['rev-list', `${good}..${bad}`])).split('\n').filter(Boolean)]
  // The first round fetches the trees, which name the files that the second round fetches.
  for (let round = 0; isPartial && round < 2; round++) {
    const missing = new Set<string>()
    for (const batch of batches(commits)) {
      const objects = await git([
        'rev-list',
        '--objects',
        '--no-object-names',
        '--missing=print',
        '--no-walk',
        ...batch,
      ])
      for (const [, id = ''] of objects.matchAll(/^\?(\w+)/gm)) missing.add(id)
    }
    for (const ids of batches([...missing], OBJECTS_PER_COMMAND)) {
      await git(['-c', 'fetch.negotiationAlgorithm=noop', ...FETCH, '--filter=blob:none', 'origin', ...ids])
    }
  }
  if (!(await usesLfs(repository))) return
  for (const batch of batches(commits)) await git(['lfs', 'fetch', repository.url, ...batch])
}

async function isShallow(repository: Repository): Promise<boolean> {
  return (await repository.git(['rev-parse', '--is-shallow-repository'])) === 'true'
}
