import { withGitHub } from '../github/client.js'
import { createComment, ownComments } from '../github/comment.js'
import { asFailedRequest } from '../github/failed-request.js'
import { markerFor, withMarker } from '../github/marker.js'
import type { CurrentJob } from '../runner/job.js'
import type { LabelOutcome } from './commit-outputs.js'
import type { LabelRequest } from './request.js'

/** The label is removed whatever the outcome, so that adding it again makes a new request. */
export async function removeLabel(job: CurrentJob, { number, label }: LabelRequest): Promise<void> {
  await withGitHub(job, 'pull-requests: write', ({ api, repo }) =>
    api.rest.issues.removeLabel({ ...repo, issue_number: number, name: label }).catch((error: unknown) => {
      if (asFailedRequest(error)?.status !== 404) throw error
    }),
  )
}

/**
 * After a commit, the reply replaces the comments whose failures were accepted. After a refusal, it is a new
 * comment.
 */
export async function reply(
  job: CurrentJob,
  { number }: LabelRequest,
  outcome: LabelOutcome,
  text: string,
): Promise<void> {
  await withGitHub(job, 'pull-requests: write', async (github) => {
    const { api, repo } = github
    const thread = { ...github, number }
    const commit = outcome.committed?.commit ?? job.trigger.commit
    // A refusal is marked by an empty `suite`, so that the next reply can find and delete it.
    const ours = { ...markerFor(job, { legs: [] }), suite: '', failures: '', commit }
    for (const { id, marker } of outcome.answered) {
      const body = withMarker(text, { ...ours, key: marker.key, suite: marker.suite })
      await api.rest.issues.updateComment({ ...repo, comment_id: id, body })
    }
    const earlier = (await ownComments(thread)).filter(({ marker }) => marker.suite === '')
    if (!outcome.committed) await createComment(thread, text, ours)
    for (const { id } of earlier) await api.rest.issues.deleteComment({ ...repo, comment_id: id })
  })
}
