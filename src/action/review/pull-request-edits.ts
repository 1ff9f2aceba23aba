import { info } from '@actions/core'
import { fetchCommit } from '../git/fetch.js'
import { openRepository, type Repository } from '../git/repository.js'
import { findPullRequest } from '../github/pull-request.js'
import type { CurrentJob } from '../runner/job.js'
import { baseCommit } from './base-commit.js'
import { type EditedFile, editedFiles } from './edited-files.js'

/** What the run's pull request changes in the checkout. */
export interface PullRequestEdits {
  readonly repository: Repository
  /** The commit that it is compared with. */
  readonly base: string
  readonly files: readonly EditedFile[]
}

/** Fetches the base commit and lists the edits. Returns undefined where the checkout is not of a pull request. */
export async function findPullRequestEdits(job: CurrentJob): Promise<PullRequestEdits | undefined> {
  // An error is ignored here, as the step that comments makes the same request and warns about it.
  const pullNumber = await findPullRequest(job).catch(() => undefined)
  if (pullNumber === undefined) return undefined
  const repository = await openRepository(job).catch(() => undefined)
  if (!repository) {
    info('The pull request is not reviewed, as the test folder is in no git checkout.')
    return undefined
  }
  const base = await baseCommit(job, repository, pullNumber)
  if (base === undefined) return undefined
  await fetchCommit(repository, base)
  return { repository, base, files: await editedFiles(repository, base) }
}
