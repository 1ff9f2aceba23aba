import * as v from 'valibot'
import { type Entries, flag, text, warningEntries } from '../../base/record-schema.js'
import { contentAuditEntries } from '../../compare/index.js'
import type { OutputAudit, SuiteAudit, TestAudit } from './audit-result.js'

const output = v.object({
  test: v.string(),
  name: v.string(),
  oracle: v.string(),
  missing: flag,
  mustBeEmpty: flag,
  error: text,
  ...contentAuditEntries(),
} satisfies Entries<OutputAudit>)

/** The source of schemas/audit.schema.json. */
export const auditSchema = v.object({
  version: v.literal(1),
  result: v.picklist(['passed', 'failed']),
  dir: v.string(),
  outputs: v.array(output),
  tests: v.array(v.object({ id: v.string(), notes: v.array(v.string()) } satisfies Entries<TestAudit>)),
  warnings: v.array(v.object({ ...warningEntries, tests: v.optional(v.array(v.string())) })),
} satisfies Entries<SuiteAudit>)
