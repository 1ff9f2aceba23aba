import { info, setOutput, summary } from '@actions/core'
import { plainCause } from '../../base/system-error.js'
import { renderAcceptance } from '../../report/markdown/render-markdown.js'
import { commitOutputs, type LabelOutcome } from '../accept/commit-outputs.js'
import { ACCEPT_LABEL } from '../accept/label.js'
import { removeLabel, reply } from '../accept/reply.js'
import { type LabelRequest, readRequest } from '../accept/request.js'
import type { CurrentJob } from '../runner/job.js'
import { annotate, orWarn, warn } from '../runner/log.js'
import { redactData } from '../runner/secrets.js'

/**
 * Commits the output that a label asks for, and reports the outcome. Returns whether all of the output was
 * accepted.
 */
export async function acceptMode(job: CurrentJob): Promise<boolean> {
  const passes = await respond(job, readRequest())
  await orWarn('Could not set the outputs', () => setOutput('result', passes ? 'passed' : 'failed'))
  return passes
}

async function respond(job: CurrentJob, request: LabelRequest | undefined): Promise<boolean> {
  if (!request) {
    annotate('"mode: accept" needs a workflow that runs on pull_request with "types: [labeled]".')
    return false
  }
  // Case is ignored, as it is in a workflow's own test of the label.
  if (request.label.toLowerCase() !== ACCEPT_LABEL) {
    info(`The label is not ${ACCEPT_LABEL}, so there is nothing to do.`)
    return true
  }
  const outcome = redactData(await commitOrRefuse(job, request))
  const { committed, obstacle, refusals } = outcome
  if (obstacle) annotate(`Nothing was committed. ${obstacle}`)
  for (const refusal of refusals) annotate(`Not accepted: ${refusal}`)
  for (const warning of committed?.warnings ?? []) warn(warning)
  const text = renderAcceptance(outcome, job.trigger)
  await orWarn('Could not write the job summary', () => summary.addRaw(`${text}\n`).write())
  const isReadOnly = job.trigger.event === 'pull_request' && job.trigger.isFromFork
  if (!isReadOnly) {
    await orWarn('Could not remove the label', () => removeLabel(job, request))
    await orWarn('Could not comment on the pull request', () => reply(job, request, outcome, text))
  }
  return committed !== undefined && refusals.length === 0
}

async function commitOrRefuse(job: CurrentJob, request: LabelRequest): Promise<LabelOutcome> {
  const refused = (obstacle: string): LabelOutcome => ({
    login: request.login,
    obstacle,
    refusals: [],
    answered: [],
  })
  if (job.inputs.mistakes.length > 0) return refused(job.inputs.mistakes.join(' '))
  return commitOutputs(job, request).catch((error: unknown) => refused(plainCause(error)))
}
