import { createRequire } from 'node:module'
import { REPOSITORY } from './server.js'

const WEBHOOKS = createRequire(import.meta.url)('@octokit/webhooks-examples')

function example(name, action) {
  const { examples } = WEBHOOKS.find((webhook) => webhook.name === name)
  const payload = structuredClone(examples.find((each) => each.action === action))
  Object.assign(payload.repository, { full_name: REPOSITORY, default_branch: 'main' })
  return payload
}

/** Each gives an event's name, payload, GITHUB_REF and GITHUB_SHA, from GitHub's published examples. */
export const events = {
  pullRequest({ number, head, base }, mergeSha) {
    const payload = example('pull_request', 'synchronize')
    payload.number = payload.pull_request.number = number
    Object.assign(payload.pull_request.head, head)
    Object.assign(payload.pull_request.base, base)
    return { name: 'pull_request', payload, ref: `refs/pull/${number}/merge`, sha: mergeSha }
  },
  labeled(pull, mergeSha, { label = 'accept-oracles', login = 'maintainer' } = {}) {
    const event = events.pullRequest(pull, mergeSha)
    const payload = { ...example('pull_request', 'labeled'), pull_request: event.payload.pull_request }
    payload.label.name = label
    payload.sender.login = login
    return { ...event, payload }
  },
  push: (ref, sha) => ({ name: 'push', payload: { ...example('push'), ref, after: sha }, ref, sha }),
  dispatch: (ref, sha) => ({
    name: 'workflow_dispatch',
    payload: { ...example('workflow_dispatch'), ref },
    ref,
    sha,
  }),
  mergeGroup: (sha) => ({
    name: 'merge_group',
    payload: example('merge_group', 'checks_requested'),
    ref: `refs/heads/gh-readonly-queue/main/pr-1-${sha}`,
    sha,
  }),
  schedule: (sha) => ({ name: 'schedule', payload: { schedule: '17 3 * * *' }, ref: 'refs/heads/main', sha }),
  workflowRun(id, { head }, fields) {
    const payload = example('workflow_run', 'completed')
    Object.assign(payload.workflow_run, {
      id,
      name: 'Regression tests',
      event: 'pull_request',
      head_sha: head.sha,
      head_branch: head.ref,
      head_repository: head.repo,
      pull_requests: [],
      ...fields,
    })
    return { name: 'workflow_run', payload, ref: 'refs/heads/main', sha: '0'.repeat(40) }
  },
}
