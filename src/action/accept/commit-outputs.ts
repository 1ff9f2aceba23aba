import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { context } from '@actions/github'
import { counted } from '../../base/display.js'
import type { AcceptOutcome } from '../../report/markdown/acceptance.js'
import { runUrl } from '../../report/markdown/links.js'
import { changeCounts } from '../../report/oracle-changes.js'
import { fetchCommit } from '../git/fetch.js'
import { lfsVariables, openRepository, type Repository } from '../git/repository.js'
import type { MarkedPost } from '../github/marker.js'
import { reviewIn } from '../modes/report-mode.js'
import { commitOracles } from '../regen/commit.js'
import { mayStartNoChecks, push } from '../regen/push.js'
import { editedFiles } from '../review/edited-files.js'
import { changesInRepository } from '../runner/checkout-path.js'
import type { CurrentJob } from '../runner/job.js'
import { acceptArtifacts } from './accept-artifacts.js'
import { checkRequest, type LabelRequest } from './request.js'
import { fetchOtherLegs, fetchShownArtifacts } from './shown-artifacts.js'

export interface LabelOutcome extends AcceptOutcome {
  /** The comments whose failures were accepted. */
  readonly answered: readonly MarkedPost[]
}

/** Commits the outputs that the pull request's comments show. It throws the reason if that is not allowed. */
export async function commitOutputs(job: CurrentJob, request: LabelRequest): Promise<LabelOutcome> {
  const { login, branch, commit: parent } = request
  await checkRequest(job, request)
  const artifacts = await fetchShownArtifacts(job, request)
  const otherLegs = await fetchOtherLegs(job, artifacts)
  const { repository, changedOnBase } = await checkOutHead(job, parent)
  const { changes, used, refusals, warnings } = await acceptArtifacts(repository.root, artifacts, {
    otherLegs,
    changedOnBase,
  })
  const answered = [...new Set(used.map(({ comment }) => comment))]
  const runIds = [...new Set(answered.map(({ marker }) => marker.run))]
  const runs = runIds.map((runId) => runUrl({ ...job.trigger, runId })).join(' and ')
  const commit = await commitOracles(repository, {
    parent,
    changes,
    message: `Accept ${counted(changes.length, 'oracle')}\n\n${changeCounts(changes)}, from ${runs}\nAccepted by ${login}.`,
    indexFile: join(job.scratch, 'index'),
  })
  if (!commit) {
    const obstacle = 'The run left no output that may become an oracle.'
    return { login, obstacle, refusals, answered: [] }
  }
  job.cancellation.throwIfAborted()
  const obstacle = await push(repository, commit, branch, parent)
  if (obstacle)
    throw new Error(
      `${obstacle} Add the label again once that is settled, or paste the commands from the comment.`,
    )
  const committed = {
    branch,
    commit: commit.sha,
    runIds,
    changes: changesInRepository(changes, job.identity.checkoutPath),
    warnings,
    mayStartNoChecks: mayStartNoChecks(job.inputs.token),
  }
  const records = artifacts.filter(({ comment }) => answered.includes(comment)).map(({ record }) => record)
  return { login, committed, refusals, answered, ...reviewIn(records) }
}

/** The default checkout is a merge with the base branch, but `accept` must check the files of the branch itself. */
async function checkOutHead(
  job: CurrentJob,
  sha: string,
): Promise<{ repository: Repository; changedOnBase: string[] }> {
  const repository = await openRepository(job, existsSync('.git') ? '.' : job.inputs.testDir).catch(() => {
    throw new Error(
      'The job has no checkout. Run actions/checkout before this step, and if it has a "path", set "test-dir" to that.',
    )
  })
  await fetchCommit(repository, sha)
  const isMerge =
    job.trigger.event === 'pull_request' && (await repository.git(['rev-parse', 'HEAD'])) === context.sha
  const changedOnBase = isMerge ? (await editedFiles(repository, sha)).map(({ path }) => path) : []
  const checkout = ['-c', 'core.hooksPath=/dev/null', 'checkout', '--quiet', '--force', '--detach', sha]
  await repository.git(checkout, await lfsVariables(repository))
  return { repository, changedOnBase }
}
