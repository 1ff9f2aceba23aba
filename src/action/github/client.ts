import { setTimeout as sleep } from 'node:timers/promises'
import { getOctokit } from '@actions/github'
import type { CurrentJob } from '../runner/job.js'
import {
  asFailedRequest,
  explainFailedRequest,
  type FailedRequest,
  type Permission,
} from './failed-request.js'

const MAX_TRIES = 4
const REQUEST_TIMEOUT_MS = 30_000
/** All requests of the step share this waiting time, so that an outage cannot hold the job for long. */
let secondsLeftToWait = 150

export interface GitHub {
  readonly api: ReturnType<typeof getOctokit>
  readonly repo: { readonly owner: string; readonly repo: string }
}

/** Makes requests that need a permission. If one fails, the error gives the cause and the fix. */
export async function withGitHub<Result>(
  { inputs, trigger }: CurrentJob,
  needed: Permission,
  work: (github: GitHub) => Promise<Result>,
): Promise<Result> {
  if (!inputs.token) throw new Error('the "token" input is empty.')
  const [owner = '', repo = ''] = trigger.repository.split('/')
  const api = getOctokit(inputs.token)
  // Octokit's retry plug-in would also repeat a POST that the server has carried out.
  api.hook.wrap('request', (request, options) =>
    retrying(
      async () => {
        options.request.signal = AbortSignal.timeout(REQUEST_TIMEOUT_MS)
        return request(options)
      },
      ({ isRateLimit, status }) => isRateLimit || (status >= 500 && options.method !== 'POST'),
    ),
  )
  try {
    return await work({ api, repo: { owner, repo } })
  } catch (error) {
    throw explainFailedRequest(error, needed)
  }
}

/** A POST that fails with 5xx may have taken effect, so each retry first looks for its result. */
export function createOnce<Result>(
  create: () => Promise<Result>,
  findCreated: () => Promise<Result | undefined>,
): Promise<Result> {
  return retrying(
    async (isRetry) => (isRetry ? await findCreated() : undefined) ?? create(),
    ({ status }) => status >= 500,
  )
}

async function retrying<Result>(
  send: (isRetry: boolean) => Promise<Result>,
  mayRetry: (failure: FailedRequest) => boolean,
): Promise<Result> {
  for (let tries = 1; ; tries++) {
    try {
      return await send(tries > 1)
    } catch (error) {
      const failure = asFailedRequest(error)
      const seconds = failure?.waitSeconds ?? 2 ** (tries - 1)
      if (!failure || !mayRetry(failure) || tries === MAX_TRIES || seconds > secondsLeftToWait) throw error
      secondsLeftToWait -= seconds
      await sleep(seconds * 1000)
    }
  }
}
