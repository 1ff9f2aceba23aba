import type { Report } from '../../report/report.js'
import { downloadResults, zipPath } from '../artifact/download.js'
import type { RunRecord } from '../artifact/run-record.js'
import { withGitHub } from '../github/client.js'
import { ownComments } from '../github/comment.js'
import type { CommentMarker, MarkedPost } from '../github/marker.js'
import { assembleLegs } from '../modes/assemble-legs.js'
import { reportInRepository } from '../runner/checkout-path.js'
import { type CurrentJob, inOtherRun } from '../runner/job.js'
import type { LabelRequest } from './request.js'

const RUN_AGAIN = 'Re-run the tests, then add the label again.'

/** An artifact, with the comment that shows its failures. The artifact's content is not trusted. */
export interface ShownArtifact {
  readonly comment: MarkedPost
  readonly artifactId: number
  readonly zip: string
  readonly record: RunRecord
  /** Its `dir` starts at the top of the repository. */
  readonly report: Report
}

/** Downloads the artifacts of the failures that the comments show for the labelled commit, and no others. */
export async function fetchShownArtifacts(
  job: CurrentJob,
  { number, commit }: LabelRequest,
): Promise<ShownArtifact[]> {
  const comments = await withGitHub(job, 'pull-requests: write', (github) =>
    ownComments({ ...github, number }),
  )
  const failing = comments.filter(({ marker }) => marker.failures)
  const shown = failing.filter(({ marker }) => marker.commit === commit)
  if (failing.length === 0) {
    throw new Error(
      'No comment on this pull request shows a failing run. If an earlier label was answered, its commit stands.',
    )
  }
  if (shown.length === 0) {
    throw new Error(
      `The comment is about an earlier commit than ${commit.slice(0, 7)}. Wait for the tests of that commit, read their comment, then add the label again.`,
    )
  }
  await checkRuns(job, shown, commit)
  const artifacts: ShownArtifact[] = []
  for (const comment of shown) artifacts.push(...(await download(job, comment)))
  return artifacts
}

/** A comment can be edited, so GitHub is asked which commit each run was for. */
async function checkRuns(job: CurrentJob, comments: readonly MarkedPost[], commit: string): Promise<void> {
  const runOf = async (id: number): Promise<{ head_sha: string; created_at: string }> =>
    (
      await withGitHub(job, 'actions: read', ({ api, repo }) =>
        api.rest.actions.getWorkflowRun({ ...repo, run_id: id }),
      )
    ).data
  // Adding the label started this run, so the run's creation time is the label's. A re-run does not change it.
  const labelledAt = Date.parse((await runOf(job.trigger.runId)).created_at)
  for (const { marker, editedAt } of comments) {
    if (editedAt !== undefined && Date.parse(editedAt) > labelledAt) {
      throw new Error('The comment changed after the label was added. Read it, then add the label again.')
    }
    if ((await runOf(marker.run)).head_sha !== commit) {
      throw new Error(`The run that the comment shows was for another commit. ${RUN_AGAIN}`)
    }
  }
}

async function download(job: CurrentJob, comment: MarkedPost): Promise<ShownArtifact[]> {
  const { run, attempt, artifact } = comment.marker
  if (artifact === undefined) return throwExpired(comment.marker)
  const { uploads, problems } = await downloadResults(
    inOtherRun(job, run),
    (_, id) => artifact === 'merged' || id === artifact,
    { keepsZips: true },
  )
  if (problems[0]) throw new Error(`${problems[0]} ${RUN_AGAIN}`)
  if (uploads.length === 0) return throwExpired(comment.marker)
  if (uploads.some(({ record }) => record.attempt > attempt)) {
    throw new Error(
      'A job was re-run after the comment was written. Wait for the new comment, then add the label again.',
    )
  }
  const { legs, problems: absent, current } = assembleLegs(uploads)
  // The reply replaces the comment, so it would hide that some tests never ran.
  const [gap] = artifact === 'merged' ? [...absent, ...legs.flatMap(({ problem }) => problem ?? [])] : []
  if (gap) throw new Error(`The run is not complete. ${gap}`)
  if (comment.marker.hasProblems)
    throw new Error(`The run is not complete, as its comment says. ${RUN_AGAIN}`)
  return current.flatMap(({ artifact: found, record, report }) =>
    report
      ? [
          {
            comment,
            record,
            artifactId: found.id,
            zip: zipPath(job, found),
            report: reportInRepository(report, record.checkoutPath),
          },
        ]
      : [],
  )
}

/** Fetches the reports of the other legs, as one of them may match an oracle that is about to be replaced. */
export async function fetchOtherLegs(
  job: CurrentJob,
  artifacts: readonly ShownArtifact[],
): Promise<Report[]> {
  const markers = artifacts
    .map(({ comment }) => comment.marker)
    .filter(({ artifact }) => artifact !== 'merged')
  const reports: Report[] = []
  for (const run of new Set(markers.map((marker) => marker.run))) {
    const { uploads } = await downloadResults(inOtherRun(job, run))
    for (const { artifact, record, report } of assembleLegs(uploads).current) {
      if (report && !artifacts.some(({ artifactId }) => artifactId === artifact.id))
        reports.push(reportInRepository(report, record.checkoutPath))
    }
  }
  return reports
}

function throwExpired({ run }: CommentMarker): never {
  throw new Error(`The artifact of run ${run} has expired, or was never uploaded. ${RUN_AGAIN}`)
}
