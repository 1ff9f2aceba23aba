import { figure } from '../explanation/explain.js'
import { quoted, sectionName, yamlKey } from '../rules/rule-names.js'
import { hasTolerance } from '../rules/rule-queries.js'
import type { Rules, Tolerances } from '../rules/rules.js'
import { keepsTolerances, type ScopedBound } from '../rules/scoped-bound.js'

export type AdvisedTolerances = Pick<Tolerances, 'tolerance' | 'relTolerance' | 'lastDigit' | 'peakTolerance'>

/** Sets `amounts` wherever a value has failed: among the general rules, or in its field or section. */
export function widenRules(
  rules: Rules,
  bounds: Iterable<ScopedBound>,
  amounts: AdvisedTolerances,
): { widened: Rules; lines: string[] } {
  const lines = new Set<string>()
  let widened = rules
  for (const bound of bounds) {
    const { field, section } = bound
    const entries = Object.entries(amounts).filter(
      ([key, amount]) => amount > bound[key as keyof AdvisedTolerances],
    )
    const raised = Object.fromEntries(entries)
    const own = field === undefined ? undefined : rules.fields?.[field]
    let place = ''
    if (field !== undefined && typeof own === 'object' && !keepsTolerances(own)) {
      widened = { ...widened, fields: { ...widened.fields, [field]: { ...own, ...raised } } }
      place = ` in the field ${quoted(field)}`
    } else if (section && hasTolerance(section)) {
      const at = rules.sections?.indexOf(section) ?? 0
      widened = { ...widened, sections: widened.sections?.with(at, { ...section, ...raised }) }
      place = ` in ${sectionName(section)}`
    } else widened = { ...widened, ...raised }
    for (const [key, amount] of entries) lines.add(`${yamlKey(key)}: ${figure(amount)}${place}`)
  }
  return { widened, lines: [...lines] }
}
