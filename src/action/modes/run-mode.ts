import type { Account, Leg, OracleChange, Regeneration } from '../../report/markdown/account.js'
import { compareUrl } from '../../report/markdown/links.js'
import { runRecord } from '../artifact/run-record.js'
import { uploadResults } from '../artifact/upload.js'
import { runTests, type TestRun } from '../command/run-tests.js'
import { deliverOracles } from '../regen/deliver.js'
import { verifyRegenerated } from '../regen/verify.js'
import { reviewOracles } from '../review/review-oracles.js'
import { labelOf } from '../runner/identity.js'
import { flag } from '../runner/inputs.js'
import type { Job } from '../runner/job.js'
import { orWarn, warn } from '../runner/log.js'

/** Runs the suite, uploads the results and, on request, delivers new oracles. */
export async function runMode(job: Job): Promise<Account> {
  const { inputs, identity, trigger } = job
  if (trigger.event === 'pull_request_target') {
    warn(
      'pull_request_target gives a write token and secrets to the code under test. Use pull_request, and "mode: report" to comment on forks.',
    )
  }
  const { report, problem } = await test(job)
  const review = report ? await reviewOnce(job) : []
  const artifact = await orWarn('Could not upload the results', () =>
    uploadResults(job, runRecord(job, problem, review), report),
  )
  const label = labelOf(identity.dir, identity.variant, inputs.shard && `shard ${inputs.shard}`)
  const leg: Leg = { label, report, problem, artifacts: artifact ? [artifact] : [] }
  const account = { legs: [leg], origin: trigger, review }
  if (!inputs.regen || !report) return account

  const regeneration = await deliverOracles(job, report)
  warnOfDetour(job, regeneration)
  const isLost = regeneration.changes.length > 0 && regeneration.delivery.to === 'artifact' && !artifact
  const problems = isLost ? ['The new oracles could be neither committed nor uploaded.'] : []
  return { ...account, regeneration, problems }
}

async function test(job: Job): Promise<TestRun> {
  const { mistakes, filters, retries, shard, regen, strict, allow } = job.inputs
  if (mistakes.length > 0) return { problem: mistakes.join(' ') }
  const run = await runTests(job, [
    ...filters.flatMap((glob) => flag('filter', glob)),
    ...flag('retries', retries),
    ...flag('shard', shard),
    ...(strict === undefined ? [] : [strict ? '--strict' : '--no-strict']),
    ...flag('allow', allow.join(',')),
    ...(regen ? ['--regen'] : []),
  ])
  return regen && run.report ? verifyRegenerated(job, run.report) : run
}

/** Every shard sees the same edits, so the first speaks for all. A regeneration has its own account. */
async function reviewOnce(job: Job): Promise<OracleChange[]> {
  const { shard, regen } = job.inputs
  if (regen || (shard && Number.parseInt(shard, 10) !== 1)) return []
  return (
    (await orWarn('Could not review the oracles that the pull request edits', () => reviewOracles(job))) ?? []
  )
}

function warnOfDetour({ trigger }: Job, { obstacle, delivery }: Regeneration): void {
  if (!obstacle) return
  const next =
    delivery.to === 'side-branch'
      ? `Open the pull request at ${compareUrl(trigger, delivery.base, delivery.branch)}`
      : 'The job summary says where the new oracles are.'
  warn(`${obstacle} ${next}`)
}
