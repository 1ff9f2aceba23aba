import { info } from '@actions/core'
import { type Account, accountPasses } from '../../report/markdown/account.js'
import { renderComment } from '../../report/markdown/render-markdown.js'
import type { Job } from '../runner/job.js'
import { warn } from '../runner/log.js'
import { createOnce, type GitHub, withGitHub } from './client.js'
import { findPullRequest } from './pull-request.js'
import { isLater, isNamesake, ownPosts, type Stamp, type Stamped, stampFor, withStamp } from './stamp.js'

export interface Thread extends GitHub {
  readonly number: number
}

/** Keeps one comment for this key on the run's pull request, if there is one. */
export async function keepComment(job: Job, account: Account): Promise<void> {
  if (job.inputs.comment === 'never') return
  const number = await findPullRequest(job)
  if (number === undefined) return
  await withGitHub(job, 'pull-requests: write', async (github) => {
    const thread = { ...github, number }
    const stamp = stampFor(job, account)
    const comments = await ownComments(thread)
    const [existing, ...doubles] = comments.filter((comment) => comment.stamp.key === stamp.key)
    const target = existing ?? (isDelivered(account) ? commentOnSuite(job, comments, stamp) : undefined)
    if (target) await update(thread, target, account, stamp)
    else if (deservesComment(job, account)) await createComment(thread, renderComment(account), stamp)
    // Two jobs with one key may both have found no comment. Nothing would ever update the second.
    for (const double of doubles.filter((comment) => isLater(stamp, comment.stamp))) {
      await github.api.rest.issues.deleteComment({ ...github.repo, comment_id: double.id })
    }
  })
}

function deservesComment({ inputs, trigger, cancellation }: Job, account: Account): boolean {
  // A green comment from a regeneration that did nothing would stand beside the real verdict for good.
  const isIdle = account.regeneration?.changes.length === 0 && trigger.pullNumber === undefined
  return !cancellation.aborted && ((inputs.comment === 'always' && !isIdle) || !accountPasses(account))
}

function isDelivered({ regeneration }: Account): boolean {
  return regeneration !== undefined && regeneration.delivery.to !== 'artifact'
}

export async function ownComments(thread: Thread): Promise<Stamped[]> {
  const { api, repo, number } = thread
  const query = { ...repo, issue_number: number, per_page: 100 }
  return ownPosts(thread, await api.paginate(api.rest.issues.listComments, query))
}

/** A pushed regeneration of the whole suite speaks for the one comment on it, whichever workflow keeps that. */
function commentOnSuite({ inputs }: Job, comments: readonly Stamped[], ours: Stamp): Stamped | undefined {
  const isWhole = inputs.filters.length === 0 && !inputs.shard && !inputs.key
  const [only, ...others] = comments.filter(({ stamp }) => stamp.suite === ours.suite)
  return isWhole && others.length === 0 ? only : undefined
}

export async function createComment(thread: Thread, text: string, stamp: Stamp): Promise<void> {
  const { api, repo, number } = thread
  const body = withStamp(text, stamp)
  await createOnce<unknown>(
    () => api.rest.issues.createComment({ ...repo, issue_number: number, body }),
    async () => (await ownComments(thread)).find((comment) => comment.stamp.writer === stamp.writer),
  )
  info(`Commented on pull request ${number}.`)
}

async function update(thread: Thread, existing: Stamped, account: Account, ours: Stamp): Promise<void> {
  const reason = await reasonToKeep(thread, existing.stamp, ours, isDelivered(account))
  if (reason) {
    info(`The comment on pull request ${thread.number} stays as it is: ${reason}.`)
    return
  }
  const body = withStamp(renderComment(account), { ...ours, key: existing.stamp.key })
  await thread.api.rest.issues.updateComment({ ...thread.repo, comment_id: existing.id, body })
  info(`Updated the comment on pull request ${thread.number}.`)
}

async function reasonToKeep(
  thread: Thread,
  theirs: Stamp,
  ours: Stamp,
  hasNewOracles: boolean,
): Promise<string | undefined> {
  if (isNamesake(theirs, ours)) {
    warn(
      'Another job or step of this run keeps the same comment, which can show only one of them. Give each its own "key".',
    )
    return theirs.failures || !ours.failures ? 'another job wrote it' : undefined
  }
  if (theirs.run === ours.run) return isLater(theirs, ours) ? 'a later attempt wrote it' : undefined
  if (theirs.commit === ours.commit) {
    const hidesMerge =
      theirs.event === 'pull_request' && ours.event !== 'pull_request' && theirs.failures && !hasNewOracles
    return hidesMerge ? 'it shows that the merge of this commit fails' : undefined
  }
  const pull = await thread.api.rest.pulls.get({ ...thread.repo, pull_number: thread.number })
  const head = pull.data.head.sha
  const isOutdated = head !== ours.commit && (head === theirs.commit || isLater(theirs, ours))
  return isOutdated ? 'it is about a newer commit' : undefined
}
