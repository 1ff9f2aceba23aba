import { loadCalibration } from '../../../compare/index.js'
import { type Addition, mergeAdditions } from '../additions.js'
import { maskTheRest, useBuiltInMasks } from './detail-masks.js'
import { type DetailPlan, newDetailPlan } from './detail-plan.js'
import type { Details } from './detail-reasons.js'
import { ignoreLines } from './detail-sections.js'
import type { TokenRow, TokenRows } from './row.js'
import type { ParsedSeries } from './token-positions.js'

/**
 * Finds rules that hide the details of the run, trying the most readable kinds of rule first.
 * Each rule is tried against every line, so that it hides nothing else.
 */
export async function detailRules(
  parsedSeries: readonly ParsedSeries[],
  details: Details,
): Promise<Addition[]> {
  const { maskedSpans } = await loadCalibration()
  const rowsOf = ({ byKind }: TokenRows): TokenRow[] => [...byKind.values()].flat()
  const distinctRuns = new Set(parsedSeries.flatMap(({ ordinary }) => ordinary.map(({ rows }) => rows)))
  const plan = newDetailPlan([...distinctRuns].flatMap(rowsOf), details, maskedSpans)
  useBuiltInMasks(plan)
  ignoreFields(plan)
  ignoreLines(plan)
  maskTheRest(
    plan,
    parsedSeries.flatMap(({ slowed }) => slowed.flatMap(({ rows }) => rowsOf(rows))),
  )
  return mergeAdditions(plan.additions)
}

/** Ignores the details that have a name: a JSON value, a variable, or a column of bare numbers under a header. */
function ignoreFields(plan: DetailPlan): void {
  for (const [kind, found] of plan.unhidden) {
    const [row] = plan.kinds.get(kind) ?? []
    const isBare = !row?.gaps.some((gap) => /[\p{L}|]/u.test(gap))
    for (const [index, why] of found.entries()) {
      const column = isBare && row?.tokens[index]?.type === 'number' ? row.cells?.[index] : undefined
      const field =
        row?.field ?? (column !== undefined && isColumnOfDetails(plan, column) ? column : undefined)
      if (!why || field === undefined) continue
      plan.additions.push({ rules: { fields: { [field]: 'ignore' } }, why })
      found[index] = undefined
    }
  }
}

function isColumnOfDetails(plan: DetailPlan, name: string): boolean {
  const fits = ({ kind, cells = [] }: TokenRow): boolean =>
    cells.every((cell, index) => cell !== name || plan.details.get(kind)?.[index])
  return /\p{L}/u.test(name) && !/[*?]|^\//.test(name) && plan.compared.every(fits)
}
