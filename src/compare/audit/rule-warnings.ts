import type { Warning } from '../../base/warning.js'
import { describePlace, figure } from '../explanation/explain.js'
import { ruleName, sectionName, yamlKey } from '../rules/rule-names.js'
import { hasTolerance } from '../rules/rule-queries.js'
import type { FieldRules, Rules } from '../rules/rules.js'
import { hasEmptyAlternative } from './broad-patterns.js'
import type { OracleAudit } from './oracle-audit.js'
import { STDERR_NAME } from './unused-patterns.js'
import { ruleWarning } from './warning-codes.js'

/** An absolute tolerance up to this may be meant for noise around zero. */
const SMALL_TOLERANCE = 1e-6
/** An absolute tolerance up to this is common for a solver's residual. */
const RESIDUAL_TOLERANCE = 1e-8
/** A tolerance within this factor of the values was probably chosen for them on purpose. */
const CLOSE_FIT = 100
/**
 * The size of the rounding error in a result that should be zero. Smaller values, such as 1.6e-19, are
 * physical quantities.
 */
const RESIDUE = { least: 1e-18, most: 1e-13 }

/** Every warning about one oracle, except those about unused patterns. */
export function auditWarnings(audit: OracleAudit, name: string | undefined): Warning[] {
  const oracle = name ?? 'the oracle'
  return [
    ...wideRelativeTolerances(audit.rules),
    ...widePeriodicTolerances(audit.rules),
    ...wideSections(audit.rules),
    ...nothingChecked(audit, oracle),
    ...wideTolerance(audit, oracle),
    ...fillValuePeak(audit, oracle),
    ...audit.warnings,
  ]
}

/** Each set of tolerances in the rules, with a phrase that says where it is set. */
function placesOf(rules: Rules): (readonly [string, FieldRules | 'ignore'])[] {
  return [
    ['', rules],
    ...Object.entries(rules.fields ?? {}).map(
      ([key, own]) => [` in ${ruleName('fields', key)}`, own] as const,
    ),
    ...(rules.sections ?? []).map((section) => [` in ${sectionName(section)}`, section] as const),
  ]
}

function wideRelativeTolerances(rules: Rules): Warning[] {
  return placesOf(rules).flatMap(([place, own]) =>
    (['relTolerance', 'peakTolerance'] as const).flatMap((key) => {
      const amount = own === 'ignore' ? 0 : (own[key] ?? 0)
      if (amount < 1) return []
      const message = `${yamlKey(key)}: ${figure(amount)}${place} lets every value become zero. It is a fraction, so 1% is 0.01.`
      return [ruleWarning('wide-relative-tolerance', message)]
    }),
  )
}

function widePeriodicTolerances(rules: Rules): Warning[] {
  return placesOf(rules).flatMap(([place, own]) => {
    if (own === 'ignore' || !own.period) return []
    const { tolerance = 0 } = hasTolerance(own) ? own : rules
    if (tolerance * 2 < own.period) return []
    const message = `tolerance: ${figure(tolerance)} is at least half of period: ${figure(own.period)}${place}, so any value would pass. Use a smaller "tolerance".`
    return [ruleWarning('wide-tolerance', message)]
  })
}

function wideSections({ sections = [] }: Rules): Warning[] {
  return sections
    .filter((section) => hasTolerance(section) && hasEmptyAlternative(section.match ?? section.from ?? ''))
    .map((section) => {
      const message = `${sectionName(section)} matches any line, so its tolerances replace the general ones. Remove the stray "|", or write "\\|" for the character.`
      return ruleWarning('wide-section', message)
    })
}

function nothingChecked(audit: OracleAudit, oracle: string): Warning[] {
  const { checksSomething, hidesSomething, dropsEveryLine, ruleHidingEveryValue: hidingRule } = audit
  const isAllHidden = hidesSomething && !checksSomething
  if (isAllHidden && dropsEveryLine) {
    const message = `The rules drop every line of ${oracle}, so an empty output would pass. Narrow them.`
    return STDERR_NAME.test(oracle) ? [] : [ruleWarning('all-lines-ignored', message)]
  }
  if (!isAllHidden && hidingRule === undefined) return []
  const message =
    hidingRule === undefined
      ? `The rules hide all that ${oracle} holds, so nothing of it is checked. Narrow them.`
      : `${hidingRule} hides every value of ${oracle}, so any values would pass. Narrow it.`
  return [ruleWarning('nothing-checked', message)]
}

function isNoiseAroundZero({ largest, tolerance, signs }: OracleAudit['small']): boolean {
  if (tolerance > SMALL_TOLERANCE) return false
  if (tolerance <= CLOSE_FIT * largest) return true
  const hasBothSigns = signs.has(1) && signs.has(-1)
  return (
    largest >= RESIDUE.least && (hasBothSigns || largest <= RESIDUE.most || tolerance <= RESIDUAL_TOLERANCE)
  )
}

function wideTolerance({ small }: OracleAudit, oracle: string): Warning[] {
  const { isAll, largest, tolerance } = small
  if (!isAll || largest === 0 || isNoiseAroundZero(small)) return []
  const message = `tolerance: ${figure(tolerance)} is wider than every value of ${oracle}, whose largest is ${figure(largest)}, so zeros would pass. Use "rel-tolerance", or a smaller "tolerance".`
  return [ruleWarning('wide-tolerance', message)]
}

function fillValuePeak({ fillValues }: OracleAudit, oracle: string): Warning[] {
  const { first } = fillValues
  if (!first) return []
  const fill = first.peak < 1e15 ? String(first.peak) : figure(first.peak)
  const value = first.hiddenValue()
  const message = `In ${oracle}, ${fill} looks like a fill value. As a peak it makes "peak-tolerance" too wide for ${value.expected} (${describePlace(value)}). Give that column other tolerances in "fields".`
  return [ruleWarning('fill-value-peak', message)]
}
