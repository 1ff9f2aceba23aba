import { info } from '@actions/core'
import { shorten, visibleLine } from '../../base/display.js'
import { type Account, accountPasses } from '../../report/markdown/account.js'
import { renderComment } from '../../report/markdown/render-markdown.js'
import { createOnce, type GitHub, withGitHub } from '../github/client.js'
import {
  isLater,
  isNamesake,
  ownPosts,
  type Stamp,
  type Stamped,
  stampFor,
  withStamp,
} from '../github/stamp.js'
import type { Job } from '../runner/job.js'
import { warn } from '../runner/log.js'

/** Keeps one issue open for as long as the default branch fails. */
export async function keepIssue(job: Job, account: Account): Promise<void> {
  await withGitHub(job, 'issues: write', async (github) => {
    const stamp = stampFor(job, account)
    const body = withStamp(renderComment(account), stamp)
    const existing = await findIssue(github, stamp)
    if (existing) return update(github, existing, body, stamp)
    if (accountPasses(account)) return undefined
    const id = await createOnce(
      async () =>
        (await github.api.rest.issues.create({ ...github.repo, title: title(job), body })).data.number,
      async () => (await findIssue(github, stamp))?.id,
    )
    return info(`Opened issue ${id}.`)
  })
}

function title({ inputs, identity, trigger }: Job): string {
  const scope = [inputs.mode === 'run' ? identity.dir : trigger.workflow, identity.variant, inputs.shard]
  return shorten(
    visibleLine(`Regression tests fail on ${trigger.branch}: ${scope.filter(Boolean).join(', ')}`),
    200,
  )
}

async function findIssue(github: GitHub, { key }: Stamp): Promise<Stamped | undefined> {
  const { api, repo } = github
  const open = await api.paginate(api.rest.issues.listForRepo, { ...repo, state: 'open', per_page: 100 })
  const issues = open.filter((issue) => !issue.pull_request).map((issue) => ({ ...issue, id: issue.number }))
  return (await ownPosts(github, issues)).find(({ stamp }) => stamp.key === key)
}

async function update(
  github: GitHub,
  { id, stamp: theirs }: Stamped,
  body: string,
  ours: Stamp,
): Promise<void> {
  if (isNamesake(theirs, ours)) {
    return warn(
      `Another job or step of this run keeps issue ${id}, which can show only one of them. Give each its own "key".`,
    )
  }
  if (isLater(theirs, ours)) return info(`Issue ${id} stays as it is: a later run wrote it.`)
  // An edit sends no email, so news also goes into a comment. The same failure again is no news.
  if (theirs.failures !== ours.failures) await announce(github, id, body, ours)
  const change = ours.failures ? { body } : ({ state: 'closed', state_reason: 'completed' } as const)
  await github.api.rest.issues.update({ ...github.repo, issue_number: id, ...change })
  return info(`${ours.failures ? 'Updated' : 'Closed'} issue ${id}.`)
}

async function announce(github: GitHub, id: number, body: string, ours: Stamp): Promise<void> {
  const { api } = github
  const issue = { ...github.repo, issue_number: id }
  await createOnce<unknown>(
    () => api.rest.issues.createComment({ ...issue, body }),
    async () => {
      const comments = await api.paginate(api.rest.issues.listComments, { ...issue, per_page: 100 })
      return (await ownPosts(github, comments)).find(({ stamp }) => stamp.writer === ours.writer)
    },
  )
}
