export {
  type AuditContext,
  type ContentAudit,
  contentAuditEntries,
  type LoosestValue,
  type RuleUse,
} from './audit/content-audit.js'
export { UNCHECKED_MARKS, wholeLinesMarked } from './audit/marked-text.js'
export { ownWarnings, type PatternUse, sharedPatternWarnings } from './audit/unused-patterns.js'
export { RULE_WARNINGS } from './audit/warning-codes.js'
export type { Movement, RunMeasurements } from './calibration/measure-runs.js'
export type { VariableSummary } from './calibration/measure-variables.js'
export type { NumberColumn } from './calibration/number-columns.js'
export type { ContentForm } from './calibration/open-content.js'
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
export { HEAD_BYTES, isBinary } from './content/encoding.js'
export { rulesForValue, type Value, valueContent } from './content/value-content.js'
export { compareFiles } from './entry-points/compare-files.js'
export { type CompareOptions, checkCompareOptions } from './entry-points/compare-options.js'
export type { FileVerdict } from './entry-points/compare-paths.js'
export { type CompareValuesOptions, compareValues } from './entry-points/compare-values.js'
export {
  auditContent,
  type CalibrationTools,
  comparePaths,
  findOracleDefect,
  loadCalibration,
} from './entry-points/lazy.js'
export {
  describeAdvice,
  describeDifference,
  describePlace,
  explain,
  explanationOf,
  figure,
  headline,
} from './explanation/explain.js'
export { mostInformativeFirst } from './explanation/failure-order.js'
export type { CommandContext } from './external/command-context.js'
export { MODES } from './formats/formats.js'
export type { CompareContext, Outcome } from './outcome.js'
export { Pauser } from './pauser.js'
export { type RuleChange, ruleChanges } from './rules/rule-changes.js'
export { yamlKey } from './rules/rule-names.js'
export { comparesNumbers } from './rules/rule-queries.js'
export type {
  Comparator,
  FieldRules,
  FileComparator,
  GivenRules,
  Mask,
  PixelRules,
  RawLayout,
  RawType,
  Rules,
  Section,
  Tolerances,
} from './rules/rules.js'
export { checkRules, RULE_NAMES, rulesSchema, YAML_RULE_NAMES } from './rules/rules-schema.js'
export { userPattern } from './rules/user-pattern.js'
export { withoutTolerances } from './rules/without-tolerances.js'
export { LARGEST_RELATIVE_NOISE } from './statistics/failure-sizes.js'
export { compareWithinLimits as compare } from './threads/compare-within-limits.js'
