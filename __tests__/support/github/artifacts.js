import { unzipSync } from 'fflate'
import { FORBIDDEN, route } from './rest.js'

/** The client decodes this token to learn its run, and does not verify it. */
export function runtimeToken(runId) {
  const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url')
  return `${part({ alg: 'none' })}.${part({ scp: `Actions.Results:${runId}:job` })}.RuntimeSignature0123456789`
}

/** An artifact's files by name, as buffers. */
export function filesOf({ zip }) {
  return Object.fromEntries(Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, Buffer.from(bytes)]))
}

export function artifactRoutes(hub) {
  const blocks = new Map()
  const pending = []
  const twirp = (method, handle) => [
    new RegExp(`^POST /twirp/github.actions.results.api.v1.ArtifactService/${method}$`),
    ({ json, token }) => {
      const runId = Number(json.workflow_run_backend_id)
      return token === runtimeToken(runId) ? handle(json, runId) : { status: 401, json: { msg: 'bad token' } }
    },
  ]
  const named = (list, runId, name) => list.find((each) => each.runId === runId && each.name === name)
  const ofRun = (runId) => hub.artifacts.filter((artifact) => artifact.runId === Number(runId))
  const blobUrl = (id) => `${hub.url}/account/container/${id}?sig=signature`
  const sizeOf = ({ size, zip }) => size ?? zip.length

  return [
    twirp('CreateArtifact', ({ name, expires_at }, runId) => {
      if (named(pending, runId, name)) {
        return {
          status: 409,
          json: { code: 'already_exists', msg: 'an artifact with this name already exists' },
        }
      }
      pending.push({ id: 501 + pending.length, runId, name, expiresAt: expires_at })
      return { json: { ok: true, signed_upload_url: blobUrl(pending.at(-1).id) } }
    }),
    [
      /^PUT \/account\/container\/(\d+)$/,
      ({ url: { searchParams }, bytes }, id) => {
        if (searchParams.get('comp') === 'block') blocks.set(searchParams.get('blockid'), bytes)
        else {
          const listed = [...bytes.toString().matchAll(/<Latest>(.*?)<\/Latest>/g)]
          pending.find((each) => each.id === Number(id)).zip = Buffer.concat(
            listed.map(([, key]) => blocks.get(key)),
          )
        }
        return { status: 201 }
      },
    ],
    twirp('FinalizeArtifact', ({ name }, runId) => {
      hub.artifacts.push(named(pending, runId, name))
      return { json: { ok: true, artifact_id: String(hub.artifacts.at(-1).id) } }
    }),
    twirp('ListArtifacts', ({ id_filter }, runId) => {
      const artifacts = ofRun(runId)
        .filter(({ id }) => id_filter === undefined || id === Number(id_filter))
        .map((artifact) => ({
          workflow_run_backend_id: String(runId),
          workflow_job_run_backend_id: 'job',
          database_id: String(artifact.id),
          name: artifact.name,
          size: String(sizeOf(artifact)),
        }))
      return { json: { artifacts } }
    }),
    twirp('GetSignedArtifactURL', ({ name }, runId) => ({
      json: { signed_url: blobUrl(named(hub.artifacts, runId, name).id) },
    })),
    route('GET', 'actions/runs/(\\d+)/artifacts', ({ may }, runId) => {
      const artifacts = ofRun(runId).map((each) => ({
        id: each.id,
        name: each.name,
        size_in_bytes: sizeOf(each),
      }))
      return may('actions', 'read') ? { json: { total_count: artifacts.length, artifacts } } : FORBIDDEN
    }),
    route('GET', 'actions/artifacts/(\\d+)/zip', (_, id) => ({
      status: 302,
      headers: { location: blobUrl(id) },
    })),
    [
      /^GET \/account\/container\/(\d+)$/,
      (_, id) => ({
        headers: { 'content-type': 'application/zip' },
        bytes: hub.artifacts.find((artifact) => artifact.id === Number(id)).zip,
      }),
    ],
  ]
}
