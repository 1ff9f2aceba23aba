import { execFileSync } from 'node:child_process'

export const FORBIDDEN = { status: 403, json: { message: 'Resource not accessible by integration' } }
const TOO_LONG = { status: 422, json: { message: 'Body is too long (maximum is 65536 characters)' } }

export function route(method, path, handle) {
  return [new RegExp(`^${method} /repos/[^/]+/[^/]+/${path}$`), handle]
}

export function restRoutes(hub, gitRoot) {
  let lastId = 1000
  const nextNumber = () => Math.max(0, ...[...hub.issues, ...hub.pulls].map(({ number }) => number)) + 1
  const pull = (number) => hub.pulls.find((candidate) => candidate.number === Number(number))
  const scopeOf = (number) => (pull(number) ? 'pull-requests' : 'issues')
  const refuse = ({ may, json }, scope) =>
    !may(scope, 'write') ? FORBIDDEN : Buffer.byteLength(json?.body ?? '') > 65_536 ? TOO_LONG : undefined
  const add = (list, { user, json }, fields) => {
    list.push({ id: ++lastId, user, ...json, ...fields })
    return { status: 201, json: list.at(-1) }
  }
  const read = (request, scope, answer) => (request.may(scope, 'read') ? answer() : FORBIDDEN)

  return [
    [/^GET \/user$/, ({ user }) => (user?.type === 'User' ? { json: user } : FORBIDDEN)],
    route('GET', 'issues/(\\d+)/comments', (request, number) =>
      read(request, scopeOf(number), () =>
        page(
          request,
          hub.comments.filter((comment) => comment.number === Number(number)),
        ),
      ),
    ),
    route(
      'POST',
      'issues/(\\d+)/comments',
      (request, number) =>
        refuse(request, scopeOf(number)) ?? add(hub.comments, request, { number: Number(number) }),
    ),
    route('PATCH', 'issues/comments/(\\d+)', (request, id) => {
      const comment = hub.comments.find((candidate) => candidate.id === Number(id))
      return (
        comment &&
        (refuse(request, scopeOf(comment.number)) ?? { json: Object.assign(comment, request.json) })
      )
    }),
    route('DELETE', 'issues/comments/(\\d+)', (_, id) => {
      hub.comments = hub.comments.filter((comment) => comment.id !== Number(id))
      return { status: 204 }
    }),
    route('DELETE', 'issues/(\\d+)/labels/([^/]+)', (request, number, name) => {
      const { labels = [] } = pull(number)
      if (!labels.includes(name)) return undefined
      return refuse(request, 'pull-requests') ?? { json: labels.splice(labels.indexOf(name), 1) }
    }),
    route('GET', 'collaborators/([^/]+)/permission', (_, login) => ({
      json: { permission: hub.access[login] ?? 'none' },
    })),
    route('GET', 'issues', (request) => {
      const all = [...hub.issues, ...hub.pulls.map((each) => ({ ...each, pull_request: {} }))]
      return read(request, 'issues', () =>
        page(
          request,
          all.filter(({ state }) => state === 'open'),
        ),
      )
    }),
    route(
      'POST',
      'issues',
      (request) =>
        refuse(request, 'issues') ?? add(hub.issues, request, { number: nextNumber(), state: 'open' }),
    ),
    route('PATCH', 'issues/(\\d+)', (request, number) => {
      const issue = hub.issues.find((candidate) => candidate.number === Number(number))
      return issue && (refuse(request, 'issues') ?? { json: Object.assign(issue, request.json) })
    }),
    route('GET', 'pulls', (request) => {
      const label = request.url.searchParams.get('head')
      const matching = hub.pulls.filter(({ head, state }) => head.label === label && state === 'open')
      return read(request, 'pull-requests', () => page(request, matching))
    }),
    route('GET', 'pulls/(\\d+)', (request, number) =>
      read(request, 'pull-requests', () => ({ json: pull(number) })),
    ),
    route('POST', 'pulls', (request) => {
      if (!hub.actionsMayOpenPulls) {
        return {
          status: 403,
          json: { message: 'GitHub Actions is not permitted to create or approve pull requests.' },
        }
      }
      const { head: ref, base } = request.json
      const head = { ref, label: `${request.url.pathname.split('/')[2]}:${ref}` }
      const fields = { number: nextNumber(), state: 'open', head, base: { ref: base } }
      return refuse(request, 'pull-requests') ?? add(hub.pulls, request, fields)
    }),
    route('GET', 'compare/(\\w+)\\.\\.\\.(\\w+)', (_, base, head) => {
      const sha = execFileSync('git', ['merge-base', base, head], { cwd: gitRoot, encoding: 'utf8' }).trim()
      return { json: { merge_base_commit: { sha } } }
    }),
    route('GET', 'actions/runs/(\\d+)', (request, id) =>
      read(request, 'actions', () => ({
        json: { id: Number(id), workflow_id: 77, ...hub.runs.find((run) => run.id === Number(id)) },
      })),
    ),
    route('GET', 'actions/workflows/77/runs', ({ url: { searchParams } }) => {
      const runs = hub.runs.filter(
        (run) =>
          [null, run.head_branch].includes(searchParams.get('branch')) &&
          [null, run.head_sha].includes(searchParams.get('head_sha')) &&
          ['completed', run.conclusion].includes(searchParams.get('status')),
      )
      return { json: { total_count: runs.length, workflow_runs: runs.toSorted((a, b) => b.id - a.id) } }
    }),
  ]
}

function page({ url }, items) {
  const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30))
  const number = Number(url.searchParams.get('page') ?? 1)
  const next = new URL(url)
  next.searchParams.set('page', number + 1)
  return {
    json: items.slice((number - 1) * size, number * size),
    headers: number * size < items.length ? { link: `<${next}>; rel="next"` } : {},
  }
}
