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

interface Assembly {
  readonly legs: Leg[]
  readonly problems: string[]
  /** The uploads that count: those that no later attempt replaced. */
  readonly current: Upload[]
}

/** Joins shards into legs, and finds whatever should have reported but did not. */
export function assembleLegs(uploads: readonly Upload[]): Assembly {
  const slots = groupBy(uploads, ({ record }) => [record.leg, record.shard, record.job, record.jobIndex])
  const current = slots.flatMap(latestAttempt).sort(inMatrixOrder)
  const groups = groupBy(current, ({ record, artifact }) => [record.leg, record.shard ? '' : artifact.name])
  const records = groups.map(([first]) => first.record)
  const legs = groups.map((group) => ({
    ...toLeg(group, labelAmong(group[0].record, records)),
    checkoutPath: group[0].record.checkoutPath,
    failedOnBase: group.flatMap(({ record }) => record.failedOnBase),
  }))
  const problems = slots
    .filter(isPartlyReplaced)
    .map(
      ([{ record }]) =>
        `Several jobs run ${record.dir} under one key, and only some were re-run. Re-run them all, or give each its own "key".`,
    )
  // A shard that is missing is also a job that is missing, and need not be told twice.
  const absent = legs.some((leg) => leg.problem) ? [] : silentJobs(current)
  return { legs, problems: [...problems, ...absent], current }
}

function latestAttempt(slot: Group<Upload>): Upload[] {
  const latest = Math.max(...slot.map(({ record }) => record.attempt))
  return slot.filter(({ record }) => record.attempt === latest)
}

/** Namesakes cannot be told apart, so the passing one's re-run could stand in for the failing one. */
function isPartlyReplaced(slot: Group<Upload>): boolean {
  return groupBy(slot, ({ record }) => record.attempt).some(
    ({ length }) => length > latestAttempt(slot).length,
  )
}

function inMatrixOrder({ record: a }: Upload, { record: b }: Upload): number {
  return byCodeUnit(a.job, b.job) || a.jobIndex - b.jobIndex
}

function silentJobs(uploads: readonly Upload[]): string[] {
  return groupBy(uploads, ({ record }) => [record.job, record.jobTotal]).flatMap((group) => {
    const { job, jobTotal } = group[0].record
    const heard = new Set(group.map(({ record }) => record.jobIndex)).size
    return heard < jobTotal
      ? [
          `Only ${heard} of the ${jobTotal} jobs in the matrix of "${job}" reported. See whether the others failed before the tests.`,
        ]
      : []
  })
}

function toLeg(group: Group<Upload>, label: string): Leg {
  const artifacts = group.map(({ artifact }) => artifact)
  const named = group.flatMap(({ artifact, report }) => (report ? [{ name: artifact.name, report }] : []))
  const partial = concatenate(named.map(({ report }) => report))
  const unrun = group.find(({ report }) => !report)?.record
  if (unrun) {
    const problem = `${unrun.shard && `Shard ${unrun.shard}: `}${unrun.problem}`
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

/** What the shards that did report have to show. */
function concatenate(reports: readonly Report[]): Report | undefined {
  const [first] = reports
  const tests = reports.flatMap((report) => report.tests)
  return first && { ...first, result: 'failed', shard: undefined, tests, counts: countStatuses(tests) }
}

/** Only what sets this leg apart from the others, so that the columns stay narrow. */
function labelAmong(record: RunRecord, all: readonly RunRecord[]): string {
  if (all.length === 1) return legLabel(record.dir, record.variant)
  const differs = (field: keyof RunRecord): boolean => all.some((other) => other[field] !== record[field])
  const namesakes = all.filter((other) => other.variant === record.variant && other.dir === record.dir)
  const telling = (['dir', 'variant'] as const).filter(differs).map((field) => record[field])
  const more =
    namesakes.length > 1 ? (['job', 'platform'] as const).filter(differs).map((field) => record[field]) : []
  return [...telling, ...more].filter(Boolean).join(', ') || record.job
}
