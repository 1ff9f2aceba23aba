import { groupBy } from '../../base/group-by.js'
import type { RuleUse } from '../../compare/index.js'
import type { OutputAudit } from './audit-result.js'

/** Whether the oracle was read, so that its counts mean something. */
export function isAudited({ as }: OutputAudit): boolean {
  return as !== undefined && as !== 'checker'
}

export function totalsByRule(outputs: readonly OutputAudit[]): RuleUse[] {
  return groupBy(
    outputs.flatMap(({ rules }) => rules),
    ({ rule }) => rule,
  ).map((uses) => ({
    rule: uses[0].rule,
    matches: sumOf(uses, ({ matches }) => matches),
    hiddenValues: sumOf(uses, ({ hiddenValues }) => hiddenValues),
    hiddenLines: sumOf(uses, ({ hiddenLines }) => hiddenLines),
  }))
}

export function sumOf<Item>(items: readonly Item[], amountOf: (item: Item) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0)
}
