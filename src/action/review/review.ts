import { rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Report } from '../../report/report.js'
import { viewOfWeakenings } from '../../report/view/weakenings-view.js'
import type { Leg, Weakening, WorkflowResult } from '../../report/workflow-result.js'
import type { CurrentJob } from '../runner/job.js'
import { orWarn, warn } from '../runner/log.js'
import { canAllowMerge } from '../runner/trigger.js'
import { compareChecks, compareRegenInputs } from '../weakened/weakened-checks.js'
import { failuresOnBase } from './base-failures.js'
import { findPullRequestEdits } from './pull-request-edits.js'
import { reviewOracles } from './review-oracles.js'

const NO_COMPARISON = 'Could not compare the checks with those of the base commit'

type ReviewFindings = Pick<WorkflowResult, 'review' | 'weakened'> & Pick<Leg, 'failedOnBase'>

/** The comparison of a pull request with its base. Nothing in it changes the verdict. */
export interface Review {
  /** The flags that the review needs on the run of the tests. */
  readonly flags: readonly string[]
  finish(report: Report | undefined): Promise<ReviewFindings>
}

/** Call this before the tests run, as they may change the checkout. */
export async function startReview(job: CurrentJob): Promise<Review> {
  const { regen, regenTo, shard, mistakes } = job.inputs
  // A regeneration reports its own changes. It is reviewed only where it lets a check pass whatever the output is.
  const passesAnyOutput = regen && regenTo === 'artifact' && canAllowMerge(job.trigger)
  const isWanted = (!regen || passesAnyOutput) && mistakes.length === 0
  const edits =
    isWanted && (await orWarn('Could not review the pull request', () => findPullRequestEdits(job)))
  if (!edits) return { flags: [], finish: async () => ({}) }
  const folder = join(job.scratch, 'checks')
  if (regen) {
    const weakened = await orWarn(NO_COMPARISON, () => compareRegenInputs(job, edits, folder))
    warnIfWeakened(weakened)
    return { flags: [], finish: async () => ({ weakened }) }
  }
  const checks = await orWarn(NO_COMPARISON, () => compareChecks(job, edits, folder))
  // Every shard sees the same oracles, so only the first reviews them.
  const reviewsOracles = !shard || Number.parseInt(shard, 10) === 1
  return {
    flags: checks?.flags ?? [],
    async finish(report: Report | undefined): Promise<ReviewFindings> {
      const weakened = report && (await orWarn(NO_COMPARISON, () => checks?.finish(report)))
      await orWarn(`Could not remove ${folder}`, () => rmSync(folder, { recursive: true, force: true }))
      if (!report) return {}
      warnIfWeakened(weakened)
      const review = await orWarn('Could not review the oracles that the pull request edits', () =>
        reviewsOracles ? reviewOracles(job, edits) : [],
      )
      return { review, weakened, failedOnBase: await failuresOnBase(job, edits.base, report) }
    },
  }
}

/** A green check may get no comment, but a warning in the log shows beside the check. */
function warnIfWeakened(found: readonly Weakening[] = []): void {
  const view = viewOfWeakenings(found)
  if (view?.isCertain) warn(`${view.headline}. The job summary says how.`)
}
