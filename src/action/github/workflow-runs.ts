import type { CurrentJob } from '../runner/job.js'
import { withGitHub } from './client.js'

type RunFilter = {
  readonly branch?: string
  readonly head_sha?: string
  readonly status: 'success' | 'completed'
}

interface BranchRun {
  readonly id: number
  readonly head_sha: string
  readonly conclusion: string | null
}

/**
 * The runs of this workflow that tested a branch of this repository, newest first. Runs of pull requests are left
 * out, as they test a merge, and anyone can open one with the same branch name or commit.
 */
export function branchRuns(job: CurrentJob, filter: RunFilter): Promise<BranchRun[]> {
  const { runId, repository } = job.trigger
  return withGitHub(job, 'actions: read', async ({ api, repo }) => {
    const { workflow_id } = (await api.rest.actions.getWorkflowRun({ ...repo, run_id: runId })).data
    const { data } = await api.rest.actions.listWorkflowRuns({
      ...repo,
      workflow_id,
      ...filter,
      per_page: 100,
    })
    return data.workflow_runs.filter(
      (run) => !run.event.startsWith('pull_request') && run.head_repository?.full_name === repository,
    )
  })
}
