export { auditContent } from './audit/audit-content.js'
export {
  type AuditContext,
  type ContentAudit,
  contentAuditEntries,
  type LoosestValue,
  type RuleUse,
} from './audit/content-audit.js'
export { UNCHECKED_MARKS, wholeLinesMarked } from './audit/marked-text.js'
export { ownWarnings, type PatternUse, sharedPatternWarnings } from './audit/shared-patterns.js'
export { compareFiles } from './compare-files.js'
export { type CompareOptions, checkCompareOptions } from './compare-options.js'
export { comparePaths, type FileVerdict } from './compare-paths.js'
export { type CompareValuesOptions, compareValues } from './compare-values.js'
export type {
  Cause,
  Comparison,
  Difference,
  DiffMark,
  HeatMap,
  HeatMapAxis,
  Images,
  Picture,
  Plot,
} from './comparison.js'
export { comparisonSchema, differenceSchema } from './comparison-schema.js'
export { doubtAbout } from './doubtful-content.js'
export { HEAD_BYTES, isBinary } from './encoding.js'
export { describeAdvice, describePlace, explain, explanationOf, figure, headline } from './explain.js'
export type { CommandContext } from './external/command-context.js'
export { MODES } from './formats/formats.js'
export { mostTellingFirst } from './most-telling.js'
export type { CompareContext, Outcome } from './outcome.js'
export { type RuleChange, ruleChanges } from './rules/rule-changes.js'
export type {
  Comparator,
  FileComparator,
  GivenRules,
  PixelRules,
  RawLayout,
  RawType,
  Rules,
} from './rules/rules.js'
export { checkRules, RULE_NAMES, rulesSchema } from './rules/rules-schema.js'
export { compareWithinLimits as compare } from './threads/compare-within-limits.js'
export { rulesForValue, type Value, valueContent } from './value-content.js'
export { RULE_WARNINGS } from './warning-codes.js'
