import { plainCause } from '../../base/system-error.js'
import { withWarningSettings } from '../../report/warnings.js'
import type { Weakening, WorkflowResult } from '../../report/workflow-result.js'
import { ACCEPT_LABEL } from '../accept/label.js'
import { downloadResults } from '../artifact/download.js'
import type { RunRecord } from '../artifact/run-record.js'
import type { CurrentJob } from '../runner/job.js'
import { assembleLegs } from './assemble-legs.js'
import { unexplainedJobs, unexplainedRun } from './unreported-jobs.js'

const NOTHING_FOUND =
  'The run has no results of oracle-regress. See whether its test jobs failed before the tests, and that "needs" names them.'

/** Joins what the run's jobs uploaded into one result. It runs nothing and needs no checkout. */
export async function reportMode(job: CurrentJob): Promise<WorkflowResult> {
  const workflowRun = job.trigger
  const failure = (problem: string): WorkflowResult => ({ legs: [], problems: [problem], workflowRun })
  if (job.inputs.mistakes.length > 0) return failure(job.inputs.mistakes.join(' '))
  try {
    const { uploads, problems: unreadable } = await downloadResults(job)
    if (uploads.length === 0 && unreadable.length === 0) return failure(NOTHING_FOUND)
    const { legs: assembled, problems, current } = assembleLegs(uploads)
    const legs = assembled.map((leg) => ({
      ...leg,
      report: leg.report && withWarningSettings(leg.report, job.inputs),
    }))
    const records = current.map(({ record }) => record)
    const ofAllJobs = (field: 'problems' | 'notices'): string[] => [
      ...new Set(records.flatMap((record) => record[field])),
    ]
    return {
      legs,
      problems: [
        ...unreadable,
        ...problems,
        ...ofAllJobs('problems'),
        ...unexplainedJobs(job.inputs.needs, current),
      ],
      notices: [...ofAllJobs('notices'), ...unexplainedRun(workflowRun, current)],
      acceptLabel:
        !workflowRun.isFromFork && records.some(({ labelWorks }) => labelWorks) ? ACCEPT_LABEL : undefined,
      workflowRun: { ...workflowRun, commit: testedCommit(job, records) },
      ...reviewIn(records),
    }
  } catch (error) {
    return failure(`The run's results could not be fetched: ${plainCause(error)}`)
  }
}

/** What the jobs found when they compared the pull request with its base. */
export function reviewIn(records: readonly RunRecord[]): Pick<WorkflowResult, 'review' | 'weakened'> {
  const edits = new Map(records.flatMap(({ review }) => review).map((change) => [change.path, change]))
  return { review: [...edits.values()], weakened: weakenedIn(records) }
}

/** Tests of different folders may have one id, so the folder is then put before it. */
function weakenedIn(records: readonly RunRecord[]): Weakening[] {
  const isOneFolder = new Set(records.map(({ dir }) => dir)).size === 1
  return records.flatMap(({ dir, weakened }) =>
    isOneFolder ? weakened : weakened.map((each) => ({ ...each, test: `${dir}/${each.test ?? '*'}` })),
  )
}

/**
 * The jobs may all have checked out another commit than the event's. Another run may be a fork's, so its claim is
 * ignored.
 */
function testedCommit({ trigger }: CurrentJob, records: readonly RunRecord[]): string {
  const [only, another] = new Set(records.map(({ commit }) => commit))
  return !trigger.isOtherRun && only && !another && /^[0-9a-f]+$/.test(only) ? only : trigger.commit
}
