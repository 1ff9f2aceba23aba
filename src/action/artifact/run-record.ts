import * as v from 'valibot'
import { differenceSchema } from '../../compare/index.js'
import type { WorkflowResult } from '../../report/workflow-result.js'
import type { CurrentJob } from '../runner/job.js'

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0))
const text = v.optional(v.string())

const ORACLE_CHANGE = v.object({
  path: v.string(),
  kind: v.picklist(['changed', 'added', 'deleted']),
  summary: text,
  cause: text,
  largest: v.optional(differenceSchema()),
  tolerated: v.optional(v.boolean()),
})

const WEAKENING = v.variant('kind', [
  v.object({ kind: v.literal('removed'), test: v.string(), isDeleted: v.boolean() }),
  v.object({ kind: v.literal('skipped'), test: v.string() }),
  v.object({
    kind: v.picklist(['loosened', 'other-command']),
    test: text,
    setting: v.string(),
    before: text,
    after: text,
  }),
  v.object({
    kind: v.literal('would-fail'),
    test: v.string(),
    cause: v.string(),
    difference: v.optional(differenceSchema()),
  }),
  v.object({ kind: v.literal('unchecked'), test: v.string(), values: count, couldBecomeZero: count }),
  v.object({ kind: v.literal('not-compared'), test: text, reason: v.string() }),
])

/** An artifact's run.json: what `mode: report` needs beside the report. A fork can write anything here. */
export const RUN_RECORD = v.object({
  version: v.literal(1),
  leg: v.string(),
  job: v.string(),
  jobIndex: count,
  jobTotal: count,
  dir: v.string(),
  checkoutPath: v.optional(v.string(), ''),
  variant: v.string(),
  platform: v.string(),
  shard: v.string(),
  attempt: count,
  commit: v.string(),
  /** Why the artifact holds no report. */
  problem: text,
  /** Beside the report, `problems` fail the job, and `notices` only cast doubt on its result. */
  problems: v.optional(v.array(v.string()), []),
  notices: v.optional(v.array(v.string()), []),
  /** The checkout has a workflow that accepts output when a label is added. */
  labelWorks: v.optional(v.boolean(), false),
  review: v.array(ORACLE_CHANGE),
  weakened: v.optional(v.array(WEAKENING), []),
  failedOnBase: v.optional(v.array(v.object({ test: v.string(), isAlike: v.boolean() })), []),
})

export type RunRecord = v.InferOutput<typeof RUN_RECORD>

export function runRecordOf(job: CurrentJob, result: WorkflowResult): RunRecord {
  const { legs, workflowRun, problems = [], notices = [], review = [], weakened = [] } = result
  const { identity, trigger, inputs } = job
  return {
    version: 1,
    leg: identity.leg,
    job: trigger.job ?? '',
    jobIndex: identity.place.index,
    jobTotal: identity.place.total,
    dir: identity.dir,
    checkoutPath: identity.checkoutPath,
    variant: identity.variant,
    platform: process.platform,
    shard: inputs.shard,
    attempt: trigger.attempt,
    commit: workflowRun?.commit ?? trigger.commit,
    problem: legs[0]?.problem,
    problems: [...problems],
    notices: [...notices],
    labelWorks: result.acceptLabel !== undefined,
    review: [...review],
    weakened: [...weakened],
    failedOnBase: [...(legs[0]?.failedOnBase ?? [])],
  }
}
