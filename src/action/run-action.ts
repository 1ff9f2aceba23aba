import { plainCause } from '../base/system-error.js'
import { failsRun } from '../report/verdict.js'
import { testsOf, type WorkflowResult, workflowPasses } from '../report/workflow-result.js'
import { keepComment } from './github/comment.js'
import { acceptMode } from './modes/accept-mode.js'
import { reportMode } from './modes/report-mode.js'
import { runMode } from './modes/run-mode.js'
import { findFirstBadCommit } from './nightly/bisect.js'
import { keepIssue } from './nightly/issue.js'
import { annotateFailures } from './runner/annotations.js'
import { resultInRepository } from './runner/checkout-path.js'
import { type CurrentJob, unlessCancelled } from './runner/job.js'
import { orWarn, warn } from './runner/log.js'
import { setOutputs, writeSummary } from './runner/outputs.js'
import { redact } from './runner/secrets.js'

/** Reaches a verdict and publishes it. Returns whether the step passes. */
export async function runAction(job: CurrentJob): Promise<boolean> {
  const { inputs, trigger } = job
  if (inputs.mode === 'accept') return acceptMode(job)
  const withoutVerdict = (problem: string): WorkflowResult => ({
    legs: [],
    problems: [redact(problem)],
    workflowRun: trigger,
  })
  const pending = (inputs.mode === 'run' ? runMode(job) : reportMode(job)).catch((error: unknown) =>
    withoutVerdict(`The action failed: ${plainCause(error)}`),
  )
  const reached = await unlessCancelled(job, pending, withoutVerdict('The run was cancelled.'))
  // Neither a cancelled run nor a regeneration shows whether the branch is broken.
  const tracksBranch = trigger.branch !== undefined && !inputs.regen && !job.cancellation.aborted
  const result = resultInRepository(tracksBranch ? await withBisection(job, reached) : reached)

  await orWarn('Could not annotate the failures', () => annotateFailures(result))
  await orWarn('Could not set the outputs', () => setOutputs(reached, job.scratch))
  await orWarn('Could not write the job summary', () => writeSummary(result))
  await orWarn(commentFailure(job), () => keepComment(job, result))
  if (inputs.issue && tracksBranch && trigger.onDefaultBranch) {
    await orWarn('Could not keep the issue', () => keepIssue(job, result))
  }
  return workflowPasses(result)
}

async function withBisection(job: CurrentJob, result: WorkflowResult): Promise<WorkflowResult> {
  const ids = testsOf(result)
    .filter(failsRun)
    .map(({ id }) => id)
  if (!job.inputs.bisect || ids.length === 0) return result
  if (job.inputs.mode === 'report') {
    warn('"bisect" has no effect with "mode: report", which runs no code. Set it where the tests run.')
    return result
  }
  const bisection = await unlessCancelled(job, findFirstBadCommit(job, ids), {
    obstacle: 'The run was cancelled.',
  })
  if ('obstacle' in bisection) warn(`The first bad commit was not found. ${bisection.obstacle}`)
  return { ...result, bisection }
}

function commentFailure({ trigger }: CurrentJob): string {
  return trigger.isFromFork && !trigger.isOtherRun
    ? 'Could not comment. A fork\'s token is read-only whatever the workflow asks, so use "mode: report" in a workflow_run workflow'
    : 'Could not comment on the pull request'
}
