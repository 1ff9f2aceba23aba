import * as v from 'valibot'
import { shorten } from '../../base/display.js'
import { plainCause } from '../../base/system-error.js'

const HTTP_ERROR = v.object({
  status: v.number(),
  message: v.string(),
  response: v.optional(v.object({ headers: v.record(v.string(), v.unknown()) })),
})

export type Permission =
  'pull-requests: write' | 'pull-requests: read' | 'issues: write' | 'actions: read' | 'contents: read'

/** A failed request. A lost connection shows as status 500. */
export interface FailedRequest {
  readonly status: number
  /** Nothing was done, so the request can be sent again. */
  readonly isRateLimit: boolean
  /** How long GitHub asks the client to wait. */
  readonly waitSeconds?: number
}

export function asFailedRequest(error: unknown): FailedRequest | undefined {
  if (!v.is(HTTP_ERROR, error)) return undefined
  const { status, message, response } = error
  const header = (name: string): number | undefined => {
    const value = Number(response?.headers[name])
    return Number.isNaN(value) ? undefined : value
  }
  const reset = header('x-ratelimit-remaining') === 0 ? header('x-ratelimit-reset') : undefined
  const asked = header('retry-after') ?? (reset && Math.max(1, reset - Date.now() / 1000))
  const isRateLimit =
    status === 429 || (status === 403 && (asked !== undefined || /rate limit/i.test(message)))
  // GitHub asks for a minute when it names no time.
  return { status, isRateLimit, waitSeconds: asked ?? (isRateLimit ? 60 : undefined) }
}

/** Makes an error whose message gives the cause and the fix. */
export function explainFailedRequest(error: unknown, needed: Permission): Error {
  const failure = asFailedRequest(error)
  const said = shorten(
    plainCause(error)
      .replace(/ - https?:\S+$/, '')
      .replace(/\.$/, ''),
    300,
  )
  if (!failure) return new Error(`${said}.`)
  const answer = `GitHub answered ${failure.status} (${said}).`
  if (failure.isRateLimit)
    return new Error(`${answer} The rate limit did not lift in time; re-run the job later.`)
  if (failure.status === 401) return new Error(`${answer} Check the "token" input: it may have expired.`)
  if (failure.status !== 403 && failure.status !== 404) return new Error(answer)
  return new Error(`${answer} The job needs "${needed}" under "permissions".`)
}
