import * as v from 'valibot'
import type { Comparison } from '../compare/comparison.js'
import type { OutputResult, Report, TestResult } from './report.js'
import { STATUSES } from './verdict.js'

const text = v.optional(v.string())
const flag = v.optional(v.boolean())
const count = v.pipe(v.number(), v.integer(), v.minValue(0))
const amount = v.optional(v.pipe(v.number(), v.finite()))
const series = v.array(v.nullable(v.number()))

/** Every key of `Shape` must be described, so that the schema cannot fall behind the types. */
type Entries<Shape> = { readonly [Key in keyof Required<Shape>]: v.GenericSchema<unknown, Shape[Key]> }

export const differenceSchema = v.optional(
  v.object({
    line: v.optional(count),
    column: text,
    path: text,
    expected: text,
    actual: text,
    absoluteError: amount,
    relativeError: amount,
  }),
)

const comparison = v.object({
  equal: v.boolean(),
  as: v.picklist(['bytes', 'text', 'numeric', 'table', 'json', 'checker', 'comparator']),
  summary: text,
  cause: v.optional(
    v.object({
      kind: v.picklist([
        'columns-swapped',
        'sign-flipped',
        'scaled',
        'shifted',
        'nan',
        'overflow',
        'cut-short',
        'reordered',
        'whitespace',
        'final-newline',
        'encoding',
        'timestamps',
        'invalid-json',
      ]),
      message: v.string(),
    }),
  ),
  values: v.optional(v.object({ compared: count, differing: count })),
  first: differenceSchema,
  worst: differenceSchema,
  suggestion: v.optional(v.object({ tolerance: amount, relTolerance: amount })),
  toleranceUsed: amount,
  binary: v.optional(v.object({ expectedSize: count, actualSize: count, offset: count })),
  diff: text,
  diffTruncated: flag,
  signature: text,
  plots: v.optional(
    v.array(
      v.object({
        column: v.string(),
        rows: count,
        lines: v.array(count),
        expected: series,
        actual: series,
        bound: series,
      }),
    ),
  ),
} satisfies Entries<Comparison>)

const output = v.object({
  name: v.string(),
  oracle: v.string(),
  status: v.picklist(['passed', 'failed', 'error', 'generated', 'missing', 'updated']),
  removed: flag,
  locked: flag,
  recordedBy: text,
  bad: text,
  diffs: text,
  oracleSha256: text,
  outputSha256: text,
  comparison: v.optional(comparison),
} satisfies Entries<OutputResult>)

const test = v.object({
  id: v.string(),
  status: v.picklist(STATUSES),
  durationMs: v.pipe(v.number(), v.minValue(0)),
  cause: text,
  error: v.optional(
    v.picklist([
      'exit-status',
      'stderr',
      'crash',
      'timeout',
      'output-limit',
      'no-output',
      'command',
      'rules',
      'environment',
    ]),
  ),
  command: text,
  input: text,
  stdin: text,
  exitCode: amount,
  signal: text,
  stderr: text,
  errFile: text,
  outputs: v.array(output),
  attempts: v.optional(count),
  flaky: flag,
  warnings: v.optional(v.array(v.string())),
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
  shard: v.optional(v.object({ index: position, total: position, suite: v.string() })),
  counts: v.object({ total: count, ...v.entriesFromList(STATUSES, count) }),
  tests: v.array(test),
  orphans: v.array(v.string()),
} satisfies Entries<Report>)
