import { info } from '@actions/core'
import { renderComment } from '../../report/markdown/render-markdown.js'
import { type WorkflowResult, workflowPasses } from '../../report/workflow-result.js'
import type { CurrentJob } from '../runner/job.js'
import { warn } from '../runner/log.js'
import { createOnce, type GitHub, withGitHub } from './client.js'
import {
  type CommentMarker,
  isLater,
  type MarkedPost,
  markerFor,
  ownPosts,
  sharesKey,
  withMarker,
} from './marker.js'
import { findPullRequest } from './pull-request.js'

interface PullRequestThread extends GitHub {
  readonly number: number
}

/** Writes or updates this step's comment on the run's pull request. A run with no pull request gets no comment. */
export async function keepComment(job: CurrentJob, result: WorkflowResult): Promise<void> {
  if (job.inputs.comment === 'never') return
  const number = await findPullRequest(job)
  if (number === undefined) return
  await withGitHub(job, 'pull-requests: write', async (github) => {
    const thread = { ...github, number }
    const marker = markerFor(job, result)
    const comments = await ownComments(thread)
    const [existing, ...duplicates] = comments.filter((comment) => comment.marker.key === marker.key)
    const target = existing ?? (isDelivered(result) ? commentOnSuite(job, comments, marker) : undefined)
    if (target) await update(thread, target, result, marker)
    else if (deservesComment(job, result)) await createComment(thread, renderComment(result), marker)
    // Two jobs with the same key may both have made a comment. The second would never be updated, so it is
    // deleted.
    for (const duplicate of duplicates.filter((comment) => isLater(marker, comment.marker))) {
      await github.api.rest.issues.deleteComment({ ...github.repo, comment_id: duplicate.id })
    }
  })
}

function deservesComment({ inputs, trigger, cancellation }: CurrentJob, result: WorkflowResult): boolean {
  // A regeneration that changed nothing makes no comment, as that green comment would stay beside the real
  // verdict.
  const isIdle = result.regeneration?.changes.length === 0 && trigger.pullNumber === undefined
  return !cancellation.aborted && ((inputs.comment === 'always' && !isIdle) || !workflowPasses(result))
}

function isDelivered({ regeneration }: WorkflowResult): boolean {
  return regeneration !== undefined && regeneration.delivery.to !== 'artifact'
}

export async function ownComments(thread: PullRequestThread): Promise<MarkedPost[]> {
  const { api, repo, number } = thread
  const query = { ...repo, issue_number: number, per_page: 100 }
  return ownPosts(thread, await api.paginate(api.rest.issues.listComments, query))
}

/**
 * Finds the only comment on this suite, from any workflow, so that a pushed regeneration of the whole suite can
 * replace it.
 */
function commentOnSuite(
  { inputs }: CurrentJob,
  comments: readonly MarkedPost[],
  ours: CommentMarker,
): MarkedPost | undefined {
  const isWhole = inputs.filters.length === 0 && !inputs.shard && !inputs.key
  const [only, ...others] = comments.filter(({ marker }) => marker.suite === ours.suite)
  return isWhole && others.length === 0 ? only : undefined
}

export async function createComment(
  thread: PullRequestThread,
  text: string,
  marker: CommentMarker,
): Promise<void> {
  const { api, repo, number } = thread
  const body = withMarker(text, marker)
  await createOnce<unknown>(
    () => api.rest.issues.createComment({ ...repo, issue_number: number, body }),
    async () => (await ownComments(thread)).find((comment) => comment.marker.writer === marker.writer),
  )
  info(`Commented on pull request ${number}.`)
}

async function update(
  thread: PullRequestThread,
  existing: MarkedPost,
  result: WorkflowResult,
  ours: CommentMarker,
): Promise<void> {
  const reason = await reasonToKeep(thread, existing.marker, ours, isDelivered(result))
  if (reason) {
    info(`The comment on pull request ${thread.number} stays as it is: ${reason}.`)
    return
  }
  const body = withMarker(renderComment(result), { ...ours, key: existing.marker.key })
  await thread.api.rest.issues.updateComment({ ...thread.repo, comment_id: existing.id, body })
  info(`Updated the comment on pull request ${thread.number}.`)
}

async function reasonToKeep(
  thread: PullRequestThread,
  theirs: CommentMarker,
  ours: CommentMarker,
  hasNewOracles: boolean,
): Promise<string | undefined> {
  if (sharesKey(theirs, ours)) {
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
