import { context } from '@actions/github'
import * as v from 'valibot'
import { withGitHub } from '../github/client.js'
import type { CurrentJob } from '../runner/job.js'

const LABELED = v.object({
  action: v.literal('labeled'),
  label: v.object({ name: v.string() }),
  sender: v.object({ login: v.string() }),
  pull_request: v.object({ number: v.number(), head: v.object({ ref: v.string(), sha: v.string() }) }),
})

/** Who added which label to a pull request, and where its branch stood then. */
export interface LabelRequest {
  readonly label: string
  readonly login: string
  readonly number: number
  readonly branch: string
  readonly commit: string
}

export function readRequest(): LabelRequest | undefined {
  const { payload } = context
  if (!v.is(LABELED, payload)) return undefined
  const { number, head } = payload.pull_request
  return {
    label: payload.label.name,
    login: payload.sender.login,
    number,
    branch: head.ref,
    commit: head.sha,
  }
}

/** Throws, with what to do, unless this person may have a commit made on the branch as it now stands. */
export async function checkRequest(job: CurrentJob, { login, number, commit }: LabelRequest): Promise<void> {
  if (job.trigger.isFromFork) {
    throw new Error(
      "The Action cannot commit to a fork. In a clone of the fork's branch, paste the two commands from the comment on the failing tests, then commit and push.",
    )
  }
  const [access, pull] = await withGitHub(job, 'pull-requests: write', ({ api, repo }) =>
    Promise.all([
      api.rest.repos.getCollaboratorPermissionLevel({ ...repo, username: login }),
      api.rest.pulls.get({ ...repo, pull_number: number }),
    ]),
  )
  // The triage role may add labels, but may not push. GitHub gives "maintain" as "write".
  if (!['admin', 'write'].includes(access.data.permission)) {
    throw new Error(`${login} has no write access. Ask someone who has it to add the label.`)
  }
  if (pull.data.state !== 'open')
    throw new Error('The pull request is closed. Reopen it, then add the label again.')
  if (pull.data.head.sha !== commit) {
    throw new Error(
      'The branch has moved since the label was added. Read the comment on the new commit, then add the label again.',
    )
  }
}
