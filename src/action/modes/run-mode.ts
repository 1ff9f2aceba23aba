import { compareUrl } from '../../report/markdown/links.js'
import type { Leg, Regeneration, WorkflowResult } from '../../report/workflow-result.js'
import { ACCEPT_LABEL, labelWorks } from '../accept/label.js'
import { runRecordOf } from '../artifact/run-record.js'
import { uploadResults } from '../artifact/upload.js'
import { runTests, type TestRun } from '../command/run-tests.js'
import { findTestedCommit } from '../git/tested-commit.js'
import { deliverOracles } from '../regen/deliver.js'
import { noteRegeneration, regeneratedEarlier } from '../regen/earlier-step.js'
import { verifyRegenerated } from '../regen/verify.js'
import { startReview } from '../review/review.js'
import { legLabel } from '../runner/identity.js'
import { flagIfSet } from '../runner/inputs.js'
import type { CurrentJob } from '../runner/job.js'
import { orWarn, warn } from '../runner/log.js'
import { canAllowMerge } from '../runner/trigger.js'

const UNCOMMITTED =
  'This commit still holds the old oracles, so the check fails. Commit the new ones, or set "regen-to: artifact" if the artifact is all you want.'
const LOST = 'The new oracles could be neither committed nor uploaded.'

/** Runs the suite, uploads the results and, on request, delivers new oracles. */
export async function runMode(job: CurrentJob): Promise<WorkflowResult> {
  const { inputs, identity, trigger } = job
  if (trigger.event === 'pull_request_target') {
    warn(
      'pull_request_target gives a write token and secrets to the code under test. Use pull_request, and "mode: report" to comment on forks.',
    )
  }
  const tested = await findTestedCommit(job)
  const pending = await startReview(job)
  const { report, problem } = await test(job, pending.flags)
  const { review, weakened, failedOnBase } = await pending.finish(report)
  const regeneration = inputs.regen && report ? await deliverOracles(job, report) : undefined
  if (regeneration) warnIfNotDelivered(job, regeneration)
  if (regeneration?.changes.length)
    await orWarn('Could not note the regeneration', () => noteRegeneration(job))
  const isUncommitted = regeneration?.delivery.to === 'artifact' && regeneration.changes.length > 0
  const failsCheck = isUncommitted && inputs.regenTo !== 'artifact' && canAllowMerge(trigger)
  const label = legLabel(identity.dir, identity.variant, inputs.shard && `shard ${inputs.shard}`)
  const leg: Leg = {
    label,
    report,
    problem,
    artifacts: [],
    checkoutPath: identity.checkoutPath,
    failedOnBase,
  }
  const result = {
    legs: [leg],
    workflowRun: { ...trigger, commit: tested.commit },
    problems: [...tested.problems, ...(failsCheck ? [UNCOMMITTED] : [])],
    notices: [...tested.notices, ...regeneratedEarlier(job)],
    review,
    weakened,
    regeneration,
    acceptLabel: (await labelWorks(job).catch(() => false)) ? ACCEPT_LABEL : undefined,
  }
  const artifact = await orWarn('Could not upload the results', () =>
    uploadResults(job, runRecordOf(job, result), report),
  )
  if (artifact) return { ...result, legs: [{ ...leg, artifacts: [artifact] }] }
  return isUncommitted ? { ...result, problems: [...tested.problems, LOST] } : result
}

async function test(job: CurrentJob, flags: readonly string[]): Promise<TestRun> {
  const { mistakes, filters, retries, shard, regen, strict, allow } = job.inputs
  if (mistakes.length > 0) return { problem: mistakes.join(' ') }
  const run = await runTests(job, [
    ...flags,
    ...filters.flatMap((glob) => flagIfSet('filter', glob)),
    ...flagIfSet('retries', retries),
    ...flagIfSet('shard', shard),
    ...(strict === undefined ? [] : [strict ? '--strict' : '--no-strict']),
    ...flagIfSet('allow', allow.join(',')),
    ...(regen ? ['--regen'] : []),
  ])
  return regen && run.report ? verifyRegenerated(job, run.report) : run
}

function warnIfNotDelivered({ trigger }: CurrentJob, { obstacle, delivery }: Regeneration): void {
  if (!obstacle) return
  const next =
    delivery.to === 'side-branch'
      ? `Open the pull request at ${compareUrl(trigger, delivery.base, delivery.branch)}`
      : 'The job summary says where the new oracles are.'
  warn(`${obstacle} ${next}`)
}
