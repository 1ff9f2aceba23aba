import { rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Report } from '../../report/report.js'
import { viewOfWeakenings } from '../../report/view/weakenings-view.js'
import type { Leg, WorkflowResult } from '../../report/workflow-result.js'
import type { CurrentJob } from '../runner/job.js'
import { orWarn, warn } from '../runner/log.js'
import { compareChecks } from '../weakened/weakened-checks.js'
import { failuresOnBase } from './base-failures.js'
import { findPullRequestEdits } from './pull-request-edits.js'
import { reviewOracles } from './review-oracles.js'

const NO_COMPARISON = 'Could not compare the checks with those of the base commit'

type ReviewFindings = Pick<WorkflowResult, 'review' | 'weakened'> & Pick<Leg, 'failedOnBase'>

/** The comparison of a pull request with its base. Nothing in it changes the verdict. */
export interface Review {
  /** For the run of the tests. */
  readonly flags: readonly string[]
  finish(report: Report | undefined): Promise<ReviewFindings>
}

/** Call it before the tests run. A regeneration has an account of its own, and gets no review. */
export async function startReview(job: CurrentJob): Promise<Review> {
  const { regen, shard, mistakes } = job.inputs
  const isWanted = !regen && mistakes.length === 0
  const edits =
    isWanted && (await orWarn('Could not review the pull request', () => findPullRequestEdits(job)))
  if (!edits) return { flags: [], finish: async () => ({}) }
  const folder = join(job.scratch, 'checks')
  const checks = await orWarn(NO_COMPARISON, () => compareChecks(job, edits, folder))
  // Every shard sees the same oracles, so the first speaks for all.
  const reviewsOracles = !shard || Number.parseInt(shard, 10) === 1
  return {
    flags: checks?.flags ?? [],
    async finish(report: Report | undefined): Promise<ReviewFindings> {
      const weakened = report && (await orWarn(NO_COMPARISON, () => checks?.finish(report)))
      await orWarn(`Could not remove ${folder}`, () => rmSync(folder, { recursive: true, force: true }))
      if (!report) return {}
      // A green check may get no comment, but its warnings show beside it.
      const view = viewOfWeakenings(weakened ?? [])
      if (view?.isCertain) warn(`${view.headline}. The job summary says how.`)
      const review = await orWarn('Could not review the oracles that the pull request edits', () =>
        reviewsOracles ? reviewOracles(job, edits) : [],
      )
      return { review, weakened, failedOnBase: await failuresOnBase(job, edits.base, report) }
    },
  }
}
