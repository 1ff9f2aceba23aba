// The bundled declarations also export every type that these mention.
export { UsageError } from './base/usage-error.js'
export type { Warning } from './base/warning.js'
export type { OutputAudit, SuiteAudit, TestAudit } from './commands/audit/audit-result.js'
export { type AuditOptions, auditSuite } from './commands/audit/audit-suite.js'
export type {
  Comparator,
  Comparison,
  FileComparator,
  HeatMap,
  HeatMapAxis,
  Images,
  LoosestValue,
  Picture,
  PixelRules,
  RawLayout,
  RawType,
  Rules,
  RuleUse,
} from './compare/index.js'
export { type CompareOptions, compareFiles, compareValues as compare, type Value } from './compare/index.js'
export { acceptOutputs } from './engine/accept-outputs.js'
export { type AssertOptions, assertMatchesOracle } from './engine/assert-matches-oracle.js'
export { listTests } from './engine/list-tests.js'
export type { RunOptions } from './engine/options.js'
export { runSuite } from './engine/run-suite.js'
export { explainComparison as explain, mergeReports, renderReport } from './report/library.js'
export { readReport } from './report/read-report.js'
export type { OutputResult, Report, Status, TestResult } from './report/report.js'
