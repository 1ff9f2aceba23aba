import { type Group, groupBy } from '../../base/group-by.js'
import { byCodeUnit } from '../../base/order.js'
import { plainCause } from '../../base/system-error.js'
import { mergeNamedReports } from '../../report/merge.js'
import type { Report } from '../../report/report.js'
import { countStatuses } from '../../report/verdict.js'
import type { Leg } from '../../report/workflow-result.js'
import type { Upload } from '../artifact/download.js'
import type { RunRecord } from '../artifact/run-record.js'
import { legLabel } from '../runner/identity.js'

interface AssembledLegs {
  readonly legs: Leg[]
  readonly problems: string[]
  /** The uploads that no later attempt replaced. */
  readonly current: Upload[]
}

/** Joins shards into legs, and finds whatever should have reported but did not. */
export function assembleLegs(uploads: readonly Upload[]): AssembledLegs {
  const uploadsByJob = groupBy(uploads, ({ record }) => [
    record.leg,
    record.shard,
    record.job,
    record.jobIndex,
  ])
  const current = uploadsByJob.flatMap(latestAttempt).sort(inMatrixOrder)
  const groups = groupBy(current, ({ record, artifact }) => [record.leg, record.shard ? '' : artifact.name])
  const records = groups.map(([first]) => first.record)
  const legs = groups.map((group) => ({
    ...toLeg(group, labelAmong(group[0].record, records)),
    checkoutPath: group[0].record.checkoutPath,
    failedOnBase: group.flatMap(({ record }) => record.failedOnBase),
  }))
  const problems = uploadsByJob
    .filter(isPartlyReplaced)
    .map(
      ([{ record }]) =>
        `Several jobs run ${record.dir} under one key, and only some were re-run. Re-run them all, or give each its own "key".`,
    )
  // A missing shard is also a missing job, and is reported only once.
  const absent = legs.some((leg) => leg.problem) ? [] : unreportedMatrixJobs(current)
  return { legs, problems: [...problems, ...absent], current }
}

function latestAttempt(uploadsOfJob: Group<Upload>): Upload[] {
  const latest = Math.max(...uploadsOfJob.map(({ record }) => record.attempt))
  return uploadsOfJob.filter(({ record }) => record.attempt === latest)
}

/** Jobs that share a key cannot be told apart, so a re-run of the passing job could replace the failing one. */
function isPartlyReplaced(uploadsOfJob: Group<Upload>): boolean {
  return groupBy(uploadsOfJob, ({ record }) => record.attempt).some(
    ({ length }) => length > latestAttempt(uploadsOfJob).length,
  )
}

function inMatrixOrder({ record: a }: Upload, { record: b }: Upload): number {
  return byCodeUnit(a.job, b.job) || a.jobIndex - b.jobIndex
}

function unreportedMatrixJobs(uploads: readonly Upload[]): string[] {
  return groupBy(uploads, ({ record }) => [record.job, record.jobTotal]).flatMap((group) => {
    const { job, jobTotal } = group[0].record
    const reported = new Set(group.map(({ record }) => record.jobIndex)).size
    return reported < jobTotal
      ? [
          `Only ${reported} of the ${jobTotal} jobs in the matrix of "${job}" reported. See whether the others failed before the tests.`,
        ]
      : []
  })
}

function toLeg(group: Group<Upload>, label: string): Leg {
  const artifacts = group.map(({ artifact }) => artifact)
  const named = group.flatMap(({ artifact, report }) => (report ? [{ name: artifact.name, report }] : []))
  const partial = concatenate(named.map(({ report }) => report))
  const withoutReport = group.find(({ report }) => !report)?.record
  if (withoutReport) {
    const problem = `${withoutReport.shard && `Shard ${withoutReport.shard}: `}${withoutReport.problem}`
    return { label, artifacts, report: partial, problem }
  }
  try {
    return { label, artifacts, report: mergeNamedReports(named) }
  } catch (error) {
    const advice =
      group[0].record.shard && ' If every shard ran, give the shards of each leg one "key" of their own.'
    return { label, artifacts, report: partial, problem: plainCause(error) + advice }
  }
}

/** A failed report with the tests of the shards that did report. */
function concatenate(reports: readonly Report[]): Report | undefined {
  const [first] = reports
  const tests = reports.flatMap((report) => report.tests)
  return first && { ...first, result: 'failed', shard: undefined, tests, counts: countStatuses(tests) }
}

/** The label holds only what sets this leg apart from the others, so that the table's columns stay narrow. */
function labelAmong(record: RunRecord, all: readonly RunRecord[]): string {
  if (all.length === 1) return legLabel(record.dir, record.variant)
  const differs = (field: keyof RunRecord): boolean => all.some((other) => other[field] !== record[field])
  const sameFolderAndVariant = all.filter(
    (other) => other.variant === record.variant && other.dir === record.dir,
  )
  const distinguishing = (['dir', 'variant'] as const).filter(differs).map((field) => record[field])
  const more =
    sameFolderAndVariant.length > 1
      ? (['job', 'platform'] as const).filter(differs).map((field) => record[field])
      : []
  return [...distinguishing, ...more].filter(Boolean).join(', ') || record.job
}
