import * as v from 'valibot'
import {
  amount,
  count,
  type Entries,
  flag,
  growingList,
  text,
  warningEntries,
} from '../base/record-schema.js'
import { comparisonSchema } from '../compare/index.js'
import type { ErrorKind, OutputResult, Report, TestResult } from './report.js'
import { STATUSES } from './verdict.js'

const texts = v.optional(v.array(v.string()))

const output = v.object({
  name: v.string(),
  oracle: v.string(),
  alternative: text,
  status: v.picklist(['passed', 'failed', 'error', 'generated', 'missing', 'updated']),
  removed: flag,
  locked: flag,
  recordedBy: text,
  obstacle: text,
  bad: text,
  diffs: text,
  oracleSha256: text,
  outputSha256: text,
  comparison: v.optional(comparisonSchema()),
} satisfies Entries<OutputResult>)

const test = v.object({
  id: v.string(),
  status: v.picklist(STATUSES),
  durationMs: v.pipe(v.number(), v.minValue(0)),
  cause: text,
  skippedBy: v.optional(growingList<NonNullable<TestResult['skippedBy']>>()),
  error: v.optional(growingList<ErrorKind>()),
  command: text,
  input: text,
  stdin: text,
  exitCode: amount,
  signal: text,
  stderr: text,
  stdout: text,
  errFile: text,
  outputs: v.array(output),
  attempts: v.optional(count),
  flaky: flag,
  warnings: texts,
} satisfies Entries<TestResult>)

const position = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(999_999))

/** Unknown keys are allowed and dropped, as a later release may add some. */
export const reportSchema = v.object({
  version: v.literal(1, '1 (a later format needs a later oracle-regress)'),
  result: v.picklist(['passed', 'failed', 'interrupted']),
  dir: v.string(),
  flags: v.array(v.string()),
  platform: v.string(),
  startedAt: v.string(),
  durationMs: v.pipe(v.number(), v.minValue(0)),
  shard: v.optional(v.object({ index: position, total: position, suite: v.string(), settings: text })),
  counts: v.object({ total: count, ...v.entriesFromList(STATUSES, count) }),
  tests: v.array(test),
  orphans: v.array(v.string()),
  warnings: v.optional(v.array(v.object({ ...warningEntries, tests: texts }))),
  strict: flag,
  allow: texts,
  problems: texts,
} satisfies Entries<Report>)
