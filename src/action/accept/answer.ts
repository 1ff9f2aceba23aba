import { withGitHub } from '../github/client.js'
import { createComment, ownComments } from '../github/comment.js'
import { refusalOf } from '../github/refusal.js'
import { stampFor, withStamp } from '../github/stamp.js'
import type { Job } from '../runner/job.js'
import type { Settled } from './commit-outputs.js'
import type { LabelRequest } from './request.js'

/** Whatever the outcome, so that adding it asks again. */
export async function removeLabel(job: Job, { number, label }: LabelRequest): Promise<void> {
  await withGitHub(job, 'pull-requests: write', ({ api, repo }) =>
    api.rest.issues.removeLabel({ ...repo, issue_number: number, name: label }).catch((error: unknown) => {
      if (refusalOf(error)?.status !== 404) throw error
    }),
  )
}

/** News of a commit replaces the failures that it settles. A refusal leaves them, and is a comment of its own. */
export async function answer(
  job: Job,
  { number }: LabelRequest,
  settled: Settled,
  text: string,
): Promise<void> {
  await withGitHub(job, 'pull-requests: write', async (github) => {
    const { api, repo } = github
    const thread = { ...github, number }
    const commit = settled.committed?.commit ?? job.trigger.commit
    // Only a refusal has no suite, by which the next answer finds and deletes it.
    const ours = { ...stampFor(job, { legs: [] }), suite: '', failures: '', commit }
    for (const { id, stamp } of settled.answered) {
      const body = withStamp(text, { ...ours, key: stamp.key, suite: stamp.suite })
      await api.rest.issues.updateComment({ ...repo, comment_id: id, body })
    }
    const earlier = (await ownComments(thread)).filter(({ stamp }) => stamp.suite === '')
    if (!settled.committed) await createComment(thread, text, ours)
    for (const { id } of earlier) await api.rest.issues.deleteComment({ ...repo, comment_id: id })
  })
}
