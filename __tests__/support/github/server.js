import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { expect, onTestFinished } from 'vitest'
import { artifactRoutes } from './artifacts.js'
import { gitRoutes } from './git.js'
import { departures } from './openapi.js'
import { restRoutes } from './rest.js'

export const REPOSITORY = 'Codertocat/Hello-World'
export const TOKEN = 'ghs_StandInToken0123456789abcdefghijklmn'
export const PERSONAL_TOKEN = 'ghp_PersonalToken9876543210zyxwvutsrqpon'

/**
 * A loopback stand-in for GitHub's REST API, artifact service and git hosting, closed after the test.
 * Its state is plain data that a test may read and change. A REST request that GitHub's description
 * does not allow fails the test.
 */
export async function startGitHub(gitRoot) {
  const faults = []
  const hub = {
    comments: [],
    issues: [],
    pulls: [],
    runs: [],
    artifacts: [],
    requests: [],
    /** The contents of files in Git LFS, by their digest. */
    largeFiles: new Map(),
    /** What the default token may do. The personal token may do anything. */
    permissions: { contents: 'write', 'pull-requests': 'write', issues: 'write', actions: 'read' },
    /** Each person's access to the repository. */
    access: { maintainer: 'write' },
    actionsMayOpenPulls: true,
    /** Answers the next `times` requests that match `pattern` so. With `late`, they take effect first. */
    fail: (pattern, answer, { times = 1, late = false } = {}) =>
      faults.push({ pattern, answer, times, late }),
    sent: (pattern) => hub.requests.filter(({ line }) => pattern.test(line)),
  }
  const routes = [...restRoutes(hub, gitRoot), ...artifactRoutes(hub), ...gitRoutes(hub, gitRoot)]

  async function answerTo(incoming) {
    const url = new URL(incoming.url, hub.url)
    const line = `${incoming.method} ${decodeURIComponent(url.pathname)}`
    const bytes = await buffer(incoming)
    const json =
      incoming.headers['content-type']?.includes('json') && bytes.length ? JSON.parse(bytes) : undefined
    const request = {
      line,
      url,
      method: incoming.method,
      headers: incoming.headers,
      bytes,
      json,
      at: Date.now(),
    }
    if (incoming.headersDistinct.authorization?.length > 1)
      return { status: 400, json: { message: 'Duplicate header' } }
    Object.assign(request, identify(hub, incoming.headers.authorization))
    hub.requests.push(request)
    const fault = faults.find(({ pattern, times }) => times > 0 && pattern.test(line))
    if (fault) fault.times--
    if (fault && !fault.late) return fault.answer
    const [pattern, handle] = routes.find(([candidate]) => candidate.test(line)) ?? []
    const answer = await handle?.(request, ...pattern.exec(line).slice(1))
    return fault?.answer ?? answer ?? { status: 404, json: { message: 'Not Found' } }
  }

  const server = createServer(async (incoming, outgoing) => {
    const { status = 200, headers, json, bytes, drop } = await answerTo(incoming)
    if (drop) return incoming.socket.destroy()
    outgoing.writeHead(status, { ...(json && { 'content-type': 'application/json' }), ...headers })
    outgoing.end(json ? JSON.stringify(json) : bytes)
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => {
    server.close().closeAllConnections()
    expect(hub.sent(/^\w+ \/(repos\/|user)/).flatMap(departures)).toEqual([])
  })
  hub.port = server.address().port
  hub.url = `http://127.0.0.1:${hub.port}`
  return hub
}

function identify(hub, authorization = '') {
  const [scheme, value = ''] = authorization.split(' ')
  const token = /^basic$/i.test(scheme) ? Buffer.from(value, 'base64').toString().split(':')[1] : value
  if (token === PERSONAL_TOKEN) return { token, user: { login: 'maintainer', type: 'User' }, may: () => true }
  const may = (scope, level) => [level, 'write'].includes(hub.permissions[scope])
  return token === TOKEN
    ? { token, user: { login: 'github-actions[bot]', type: 'Bot' }, may }
    : { token, may: () => false }
}
