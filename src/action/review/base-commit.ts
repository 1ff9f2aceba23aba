import { context } from '@actions/github'
import type { Repository } from '../git/repository.js'
import { withGitHub } from '../github/client.js'
import type { CurrentJob } from '../runner/job.js'

/**
 * The commit against which the checkout shows the pull request's own changes and no others.
 * There is none where the checkout is not of the pull request, as by default after a comment on it.
 */
export async function baseCommit(
  job: CurrentJob,
  repository: Repository,
  pullNumber: number,
): Promise<string | undefined> {
  // A shallow clone hides parents from rev-parse, but the commit itself still names them.
  const [header = ''] = (await repository.git(['cat-file', 'commit', 'HEAD'])).split('\n\n')
  const [first, second] = [...header.matchAll(/^parent (\w+)$/gm)].map((match) => match[1])
  const isTestMerge = context.payload.pull_request !== undefined && second === job.trigger.commit
  if (isTestMerge && first) return first
  const head = await repository.git(['rev-parse', 'HEAD'])
  const eventTestsPull = context.payload.pull_request !== undefined || job.trigger.branch !== undefined
  return withGitHub(job, 'pull-requests: read', async ({ api, repo }) => {
    const pull = await api.rest.pulls.get({ ...repo, pull_number: pullNumber })
    if (head !== pull.data.head.sha && !(eventTestsPull && head === job.trigger.commit)) return undefined
    const basehead = `${pull.data.base.sha}...${head}`
    const range = await api.rest.repos.compareCommitsWithBasehead({ ...repo, basehead, per_page: 1 })
    return range.data.merge_base_commit.sha
  })
}
