import type { CurrentJob } from '../runner/job.js'
import { withGitHub } from './client.js'

/** The open pull request that the run is about. It is found from the event alone, never from an artifact. */
export async function findPullRequest(job: CurrentJob): Promise<number | undefined> {
  const { pullNumber, head, onDefaultBranch, isOtherRun, commit } = job.trigger
  if (pullNumber !== undefined || !head || onDefaultBranch) return pullNumber
  const open = await withGitHub(job, 'pull-requests: write', ({ api, repo }) =>
    api.paginate(api.rest.pulls.list, {
      ...repo,
      state: 'open',
      head: `${head.repository.split('/')[0]}:${head.branch}`,
      per_page: 100,
    }),
  )
  return open.find(
    (pull) => pull.head.repo?.full_name === head.repository && (!isOtherRun || pull.head.sha === commit),
  )?.number
}
