import { spawn } from 'node:child_process'
import { buffer } from 'node:stream/consumers'

/** Serves the bare repository at `gitRoot` through git's own HTTP back end, to tokens that may use it. */
export function gitRoutes(hub, gitRoot) {
  const serve = async (request, path) => {
    if (!request.user) return { status: 401, headers: { 'www-authenticate': 'Basic realm="GitHub"' } }
    const isPush = request.url.href.includes('git-receive-pack')
    if (!request.may('contents', isPush ? 'write' : 'read')) return { status: 403 }
    if (isPush) hub.pusher = request.user.login
    return backEnd(request, gitRoot, path)
  }
  return [
    [/^(?:GET|POST) \/[^/]+\/[^/]+(\/info\/refs|\/git-(?:upload|receive)-pack)$/, serve],
    ...lfsRoutes(hub),
  ]
}

function lfsRoutes(hub) {
  const batch = ({ json: { operation, objects }, may }) => {
    if (!may('contents', operation === 'upload' ? 'write' : 'read')) return { status: 401 }
    const actions = (oid) => ({ [operation]: { href: `${hub.url}/large/${oid}` } })
    return {
      json: {
        objects: objects.map((each) => ({ ...each, authenticated: true, actions: actions(each.oid) })),
      },
    }
  }
  const store = ({ bytes }, oid) => {
    hub.largeFiles.set(oid, bytes)
    return {}
  }
  return [
    [/^POST .*\/info\/lfs\/objects\/batch$/, batch],
    [/^PUT \/large\/(\w+)$/, store],
    [/^GET \/large\/(\w+)$/, (_, oid) => ({ bytes: hub.largeFiles.get(oid) })],
  ]
}

async function backEnd({ method, url, headers, bytes, user }, gitRoot, path) {
  const env = {
    PATH: process.env.PATH,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_PROJECT_ROOT: gitRoot,
    GIT_HTTP_EXPORT_ALL: '1',
    GIT_PROTOCOL: headers['git-protocol'] ?? '',
    PATH_INFO: path,
    QUERY_STRING: url.search.slice(1),
    REQUEST_METHOD: method,
    REMOTE_USER: user.login,
    CONTENT_TYPE: headers['content-type'] ?? '',
    HTTP_CONTENT_ENCODING: headers['content-encoding'] ?? '',
  }
  const child = spawn('git', ['http-backend'], { env, stdio: ['pipe', 'pipe', 'ignore'] })
  child.stdin.on('error', () => {}).end(bytes)
  const output = await buffer(child.stdout)
  const end = output.indexOf('\r\n\r\n')
  const fields = output
    .toString('latin1', 0, end)
    .split('\r\n')
    .map((line) => line.split(': '))
  const { Status = '200', ...rest } = Object.fromEntries(fields)
  return { status: Number.parseInt(Status, 10), headers: rest, bytes: output.subarray(end + 4) }
}
