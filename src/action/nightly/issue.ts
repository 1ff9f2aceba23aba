import { info } from '@actions/core'
import { shorten, visibleLine } from '../../base/display.js'
import { renderComment } from '../../report/markdown/render-markdown.js'
import { type WorkflowResult, workflowPasses } from '../../report/workflow-result.js'
import { createOnce, type GitHub, withGitHub } from '../github/client.js'
import {
  type CommentMarker,
  isLater,
  type MarkedPost,
  markerFor,
  ownPosts,
  sharesKey,
  withMarker,
} from '../github/marker.js'
import type { CurrentJob } from '../runner/job.js'
import { warn } from '../runner/log.js'

/** Keeps one issue open for as long as the default branch fails. */
export async function keepIssue(job: CurrentJob, result: WorkflowResult): Promise<void> {
  await withGitHub(job, 'issues: write', async (github) => {
    const marker = markerFor(job, result)
    const body = withMarker(renderComment(result), marker)
    const existing = await findIssue(github, marker)
    if (existing) return update(github, existing, body, marker)
    if (workflowPasses(result)) return undefined
    const id = await createOnce(
      async () =>
        (await github.api.rest.issues.create({ ...github.repo, title: title(job), body })).data.number,
      async () => (await findIssue(github, marker))?.id,
    )
    return info(`Opened issue ${id}.`)
  })
}

function title({ inputs, identity, trigger }: CurrentJob): string {
  const scope = [inputs.mode === 'run' ? identity.dir : trigger.workflow, identity.variant, inputs.shard]
  return shorten(
    visibleLine(`Regression tests fail on ${trigger.branch}: ${scope.filter(Boolean).join(', ')}`),
    200,
  )
}

async function findIssue(github: GitHub, { key }: CommentMarker): Promise<MarkedPost | undefined> {
  const { api, repo } = github
  const open = await api.paginate(api.rest.issues.listForRepo, { ...repo, state: 'open', per_page: 100 })
  const issues = open.filter((issue) => !issue.pull_request).map((issue) => ({ ...issue, id: issue.number }))
  return (await ownPosts(github, issues)).find(({ marker }) => marker.key === key)
}

async function update(
  github: GitHub,
  { id, marker: theirs }: MarkedPost,
  body: string,
  ours: CommentMarker,
): Promise<void> {
  if (sharesKey(theirs, ours)) {
    return warn(
      `Another job or step of this run keeps issue ${id}, which can show only one of them. Give each its own "key".`,
    )
  }
  if (isLater(theirs, ours)) return info(`Issue ${id} stays as it is: a later run wrote it.`)
  // An edit sends no email, so a change in what fails is also posted as a comment.
  if (theirs.failures !== ours.failures) await announce(github, id, body, ours)
  const change = ours.failures ? { body } : ({ state: 'closed', state_reason: 'completed' } as const)
  await github.api.rest.issues.update({ ...github.repo, issue_number: id, ...change })
  return info(`${ours.failures ? 'Updated' : 'Closed'} issue ${id}.`)
}

async function announce(github: GitHub, id: number, body: string, ours: CommentMarker): Promise<void> {
  const { api } = github
  const issue = { ...github.repo, issue_number: id }
  await createOnce<unknown>(
    () => api.rest.issues.createComment({ ...issue, body }),
    async () => {
      const comments = await api.paginate(api.rest.issues.listComments, { ...issue, per_page: 100 })
      return (await ownPosts(github, comments)).find(({ marker }) => marker.writer === ours.writer)
    },
  )
}
