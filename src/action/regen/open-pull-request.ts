import { plainCause } from '../../base/system-error.js'
import { renderProposal } from '../../report/markdown/render-markdown.js'
import type { Regeneration } from '../../report/workflow-result.js'
import { createOnce, withGitHub } from '../github/client.js'
import { changesInRepository } from '../runner/checkout-path.js'
import type { CurrentJob } from '../runner/job.js'

interface SideBranch {
  readonly title: string
  readonly branch: string
  readonly base: string
}

/** Opens a pull request for a pushed side branch. If that fails, the result says why the user must open it. */
export async function openPullRequest(
  job: CurrentJob,
  draft: Regeneration,
  sideBranch: SideBranch,
): Promise<Regeneration> {
  const { title, branch, base } = sideBranch
  const changes = changesInRepository(draft.changes, job.identity.checkoutPath)
  const body = renderProposal(
    { ...draft, changes, delivery: { to: 'pull-request', branch, number: 0 } },
    job.trigger,
  )
  try {
    const { number } = await withGitHub(job, 'pull-requests: write', ({ api, repo }) =>
      createOnce<{ number: number }>(
        async () => (await api.rest.pulls.create({ ...repo, title, head: branch, base, body })).data,
        async () => (await api.rest.pulls.list({ ...repo, head: `${repo.owner}:${branch}` })).data[0],
      ),
    )
    return { ...draft, delivery: { to: 'pull-request', branch, number } }
  } catch (error) {
    const cause = /not permitted to create/i.test(plainCause(error))
      ? 'This repository does not let Actions open pull requests (Settings, Actions, General, Workflow permissions).'
      : `The pull request could not be opened: ${plainCause(error)}`
    const obstacle = [draft.obstacle, cause].filter(Boolean).join(' ')
    return { ...draft, obstacle, delivery: { to: 'side-branch', branch, base } }
  }
}
