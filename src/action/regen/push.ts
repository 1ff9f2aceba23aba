import { setTimeout as sleep } from 'node:timers/promises'
import { plainCause } from '../../base/system-error.js'
import { GitError, type Repository } from '../git/repository.js'
import type { NewCommit } from './commit.js'

const WAITS_MS = [1000, 4000]
const TRANSIENT = /error: (429|5\d\d)|HTTP (429|5\d\d)|hung up|timed out|Connection reset|Empty reply/i
const PERSONAL_TOKEN = /^(ghp_|gho_|ghu_|github_pat_)/

/** A push with the default token starts no checks, and an App's token looks the same. */
export function mayStartNoChecks(token: string): boolean {
  return !PERSONAL_TOKEN.test(token)
}

/**
 * Pushes to a branch only if it is still at the commit `expected`. An empty `expected` means that the branch must
 * not exist. The new commit is a child of `expected`, so nothing is overwritten. Unlike a plain push, this also
 * refuses a branch that was deleted or reset. Returns the reason if the push fails.
 */
export async function push(
  repository: Repository,
  commit: NewCommit,
  branch: string,
  expected: string,
): Promise<string | undefined> {
  const ref = `refs/heads/${branch}`
  const hooks = commit.isFiltered ? [] : ['--no-verify']
  const args = [
    'push',
    ...hooks,
    `--force-with-lease=${ref}:${expected}`,
    repository.url,
    `${commit.sha}:${ref}`,
  ]
  for (let tries = 0; ; tries++) {
    try {
      await repository.git(args)
      return undefined
    } catch (error) {
      const wait = WAITS_MS[tries]
      if (wait === undefined || !TRANSIENT.test(plainCause(error))) return obstacle(branch, error)
      await sleep(wait)
    }
  }
}

function obstacle(branch: string, error: unknown): string {
  const said = plainCause(error)
  const reason =
    error instanceof GitError && error.serverSaid
      ? ` GitHub said: ${error.serverSaid.replace(/\.?$/, '.')}`
      : ''
  if (/stale info|fetch first|non-fast-forward|cannot lock ref .* but expected/.test(said)) {
    return `The branch ${branch} moved during the run.`
  }
  if (/GH006/.test(said)) return `The branch ${branch} is protected.${reason}`
  if (
    /returned error: 40[134]|Authentication failed|could not read Username|repository .* not found/i.test(
      said,
    )
  ) {
    return `GitHub refused the push. The job needs "contents: write" under "permissions".${reason}`
  }
  return reason ? `The push to ${branch} was refused.${reason}` : `The push to ${branch} failed (${said}).`
}
