export { UsageError } from './base/usage-error.js'
export type { Warning } from './base/warning.js'
export { type AuditOptions, auditSuite } from './commands/audit/audit-suite.js'
export type { OutputAudit, SuiteAudit, TestAudit } from './commands/audit/suite-audit.js'
export type {
  Comparator,
  Comparison,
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
export { type CompareOptions, compareFiles } from './compare/index.js'
export { type AssertOptions, assertMatchesOracle } from './engine/assert.js'
export type { RunOptions } from './engine/options.js'
export { runSuite } from './engine/run-suite.js'
export type { OutputResult, Report, Status, TestResult } from './report/report.js'
