import { context } from '@actions/github'
import type { WorkflowRun } from '../../report/workflow-result.js'
import type { Inputs } from './inputs.js'

/** Events that run a branch of this repository as it stands, and not a pull request's code. */
const BRANCH_EVENTS = ['push', 'schedule', 'workflow_dispatch', 'repository_dispatch']

/** The workflow run whose results are reported. For a report after `workflow_run`, that is the finished run. */
export interface Trigger extends WorkflowRun {
  readonly event: string
  readonly workflow: string
  readonly attempt: number
  /** Set when the results come from another run than the present one. */
  readonly isOtherRun: boolean
  /** How that other run ended. */
  readonly conclusion?: string
  /** Set where the event itself names a pull request. */
  readonly pullNumber?: number
  /** The branch whose open pull request gets the comment. It may be a fork's. */
  readonly head?: { readonly repository: string; readonly branch: string }
  /** The branch of this repository that the run tests. Never set for a pull request or a tag. */
  readonly branch?: string
  readonly onDefaultBranch: boolean
  readonly isFromFork: boolean
}

interface FinishedRun {
  readonly id: number
  readonly name: string
  readonly path?: string
  readonly event: string
  readonly conclusion: string | null
  readonly run_attempt?: number
  readonly head_sha: string
  readonly head_branch: string | null
  readonly head_repository: { readonly full_name: string } | null
}

export function readTrigger(mode: Inputs['mode']): Trigger {
  const { owner, repo } = context.repo
  const place = { serverUrl: context.serverUrl, repository: `${owner}/${repo}`, launcher: launcher() }
  const finished: FinishedRun | undefined = mode === 'report' ? context.payload.workflow_run : undefined
  return { ...place, ...(finished ? finishedRun(finished, place.repository) : presentRun(place.repository)) }
}

type RunFacts = Omit<Trigger, 'serverUrl' | 'repository'>

function presentRun(repository: string): RunFacts {
  const { payload, eventName: event } = context
  const branch = BRANCH_EVENTS.includes(event) ? /^refs\/heads\/(.+)/.exec(context.ref)?.[1] : undefined
  const pull = payload.pull_request ?? (payload.issue?.pull_request ? payload.issue : undefined)
  return {
    event,
    workflow: context.workflow,
    job: context.job,
    runId: context.runId,
    attempt: context.runAttempt || 1,
    // GITHUB_SHA is a merge commit here, which the pull request does not show.
    commit: payload.pull_request?.head?.sha ?? context.sha,
    isOtherRun: false,
    pullNumber: pull?.number,
    head: branch === undefined ? undefined : { repository, branch },
    branch,
    onDefaultBranch: isDefault(event, branch),
    isFromFork: payload.pull_request?.head?.repo?.full_name !== payload.pull_request?.base?.repo?.full_name,
  }
}

function finishedRun(run: FinishedRun, repository: string): RunFacts {
  const source = run.head_repository?.full_name
  const name = run.head_branch ?? undefined
  const branch = BRANCH_EVENTS.includes(run.event) && source === repository ? name : undefined
  return {
    event: run.event,
    // The run's own name holds its `run-name`, which may change with each push.
    workflow: context.payload.workflow?.name ?? run.path ?? run.name,
    runId: run.id,
    attempt: run.run_attempt ?? 1,
    commit: run.head_sha,
    isOtherRun: true,
    conclusion: run.conclusion ?? undefined,
    head: source && name ? { repository: source, branch: name } : undefined,
    branch,
    onDefaultBranch: isDefault(run.event, branch),
    isFromFork: source !== repository,
  }
}

function isDefault(event: string, branch: string | undefined): boolean {
  return (
    branch !== undefined && (event === 'schedule' || branch === context.payload.repository?.default_branch)
  )
}

/** How to start the command at the version that the workflow uses. With `uses: ./`, the runner gives no version. */
function launcher(): string | undefined {
  const source = `${process.env.GITHUB_ACTION_REPOSITORY}#${process.env.GITHUB_ACTION_REF}`
  // npm 12 installs nothing from git without this flag.
  return /^[\w.-]+\/[\w.-]+#[\w./-]+$/.test(source) ? `npx --allow-git=all github:${source}` : undefined
}

/** Whether a pass could let the commit be merged. */
export function canAllowMerge({ event, pullNumber, branch }: Trigger): boolean {
  return pullNumber !== undefined || event === 'merge_group' || (event === 'push' && branch !== undefined)
}
