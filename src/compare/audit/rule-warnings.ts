import { visibleLine } from '../../base/display.js'
import type { Warning } from '../../base/warning.js'
import { describePlace, figure } from '../explain.js'
import { ruleName, sectionName, yamlKey } from '../rules/rule-names.js'
import type { Rules, Tolerances } from '../rules/rules.js'
import type { RuleWarningCode } from '../warning-codes.js'
import type { OracleAudit } from './oracle-audit.js'

/** An absolute tolerance up to this is taken to be meant for noise around zero. */
const SMALL_TOLERANCE = 1e-6
/** What rounding leaves of a result that should be zero. */
const RESIDUE = { least: 1e-18, most: 1e-10 }
const STDERR_NAME = /(?:^|[./\\_-])(?:std)?err(?:\.\w+)?$/i

export function ruleWarning(code: RuleWarningCode, message: string): Warning {
  return { code, message: visibleLine(message) }
}

/** It names no file, as a pattern may be shared by many outputs. */
export function unusedPatternWarning(pattern: string): Warning {
  return ruleWarning('unused-pattern', `${pattern} matches nothing. Correct the pattern, or remove it.`)
}

/** Every warning about one oracle but those on unused patterns. */
export function warningsOf(audit: OracleAudit, name: string | undefined): Warning[] {
  const oracle = name ?? 'the oracle'
  return [
    ...wideRelativeTolerances(audit.rules),
    ...nothingChecked(audit, oracle),
    ...wideTolerance(audit, oracle),
    ...fillValuePeak(audit, oracle),
    ...audit.warnings,
  ]
}

function wideRelativeTolerances(rules: Rules): Warning[] {
  const places: (readonly [string, Tolerances | 'ignore'])[] = [
    ['', rules],
    ...Object.entries(rules.fields ?? {}).map(
      ([key, own]) => [` in ${ruleName('fields', key)}`, own] as const,
    ),
    ...(rules.sections ?? []).map((section) => [` in ${sectionName(section)}`, section] as const),
  ]
  return places.flatMap(([place, own]) =>
    (['relTolerance', 'peakTolerance'] as const).flatMap((key) => {
      const amount = own === 'ignore' ? 0 : (own[key] ?? 0)
      if (amount < 1) return []
      const message = `${yamlKey(key)}: ${figure(amount)}${place} lets every value become zero. It is a fraction, so 1% is 0.01.`
      return [ruleWarning('wide-relative-tolerance', message)]
    }),
  )
}

function nothingChecked(audit: OracleAudit, oracle: string): Warning[] {
  const { checksSomething, hidesSomething, hidesByField, dropsEveryLine, values } = audit
  if (hidesByField && values.checked === 0) {
    return [
      ruleWarning(
        'nothing-checked',
        `"fields" ignores every value of ${oracle}, so any values would pass. Keep one.`,
      ),
    ]
  }
  if (checksSomething || !hidesSomething) return []
  if (!dropsEveryLine) {
    return [
      ruleWarning(
        'nothing-checked',
        `The rules hide all that ${oracle} holds, so nothing of it is checked. Narrow them.`,
      ),
    ]
  }
  const message = `The rules drop every line of ${oracle}, so an empty output would pass. Narrow them.`
  return STDERR_NAME.test(oracle) ? [] : [ruleWarning('all-lines-ignored', message)]
}

function wideTolerance({ small }: OracleAudit, oracle: string): Warning[] {
  const { isAll, largest, tolerance, signs } = small
  const looksLikeNoise = signs.size > 1 || (largest >= RESIDUE.least && largest <= RESIDUE.most)
  if (!isAll || largest === 0 || (tolerance <= SMALL_TOLERANCE && looksLikeNoise)) return []
  const message = `tolerance: ${figure(tolerance)} is wider than every value of ${oracle}, whose largest is ${figure(largest)}, so zeros would pass. Use "rel-tolerance", or a smaller "tolerance".`
  return [ruleWarning('wide-tolerance', message)]
}

function fillValuePeak({ swamped }: OracleAudit, oracle: string): Warning[] {
  if (!swamped) return []
  const value = swamped.locate()
  const message = `In ${oracle}, ${figure(swamped.peak)} looks like a fill value. As a peak it makes "peak-tolerance" too wide for ${value.expected} (${describePlace(value)}). Give that column other tolerances in "fields".`
  return [ruleWarning('fill-value-peak', message)]
}
