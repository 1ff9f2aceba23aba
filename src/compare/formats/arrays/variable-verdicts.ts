import { ValueStatistics } from '../../statistics/value-statistics.js'
import type { ArrayComparer } from './array-comparer.js'
import { checkedBlocks, UnreadableSide } from './blocks.js'
import type { PairedVariables, VariableMatch } from './match-variables.js'
import { longAxes } from './reorder.js'
import { differencesOf, MOST_LISTED, type VariableDifferences } from './variable-differences.js'
import type { NamedVariable } from './variable-list.js'

const MOST_PLOTS = 4
const FEWEST_PLOTTED_VALUES = 3

/** The verdict on one variable or attribute. */
export type VariableVerdict =
  | Exclude<VariableMatch, PairedVariables>
  | { readonly kind: 'same'; readonly entry: NamedVariable }
  | { readonly kind: 'values'; readonly entry: NamedVariable; readonly differences: VariableDifferences }
  | { readonly kind: 'unreadable'; readonly entry: NamedVariable; readonly fault: UnreadableSide }

export function isFailure({ kind }: VariableVerdict): boolean {
  return kind !== 'same' && kind !== 'ignored'
}

/**
 * Gives the verdict on every variable, with statistics. Gathering statistics is slow, so the values of a passing
 * variable are only counted, unless `all` is set.
 */
export async function variableVerdicts(
  comparer: ArrayComparer,
  all: boolean = false,
): Promise<{ verdicts: VariableVerdict[]; statistics: ValueStatistics; plotted: VariableDifferences[] }> {
  const statistics = new ValueStatistics(comparer.keys.general)
  let failedVariables = 0
  const plotted: VariableDifferences[] = []
  async function verdictOf(match: VariableMatch): Promise<VariableVerdict> {
    if (match.kind === 'type') {
      // Reading one block throws if a side is unreadable, which must not be reported as a change of type.
      for await (const _ of checkedBlocks(match.entry.variable, 'oracle', comparer.pauser)) break
      for await (const _ of checkedBlocks(match.other.variable, 'output', comparer.pauser)) break
    }
    if (match.kind !== 'paired') return match
    const { entry } = match
    if (!all && (await comparer.toleranceUsedBy(match)) <= 1) {
      if (entry.variable.type !== 'string') statistics.compared += entry.count
      return { kind: 'same', entry }
    }
    const differences = await differencesOf(comparer, match, statistics, all)
    keepWorstPlots(plotted, differences, statistics)
    if (differences.failures > 0 && ++failedVariables > MOST_LISTED.variables) differences.listed.length = 0
    return differences.failures > 0 ? { kind: 'values', entry, differences } : { kind: 'same', entry }
  }
  const verdicts: VariableVerdict[] = []
  for (const match of comparer.matches) {
    try {
      verdicts.push(await verdictOf(match))
    } catch (error) {
      if (!(error instanceof UnreadableSide)) throw error
      verdicts.push({ kind: 'unreadable', entry: match.entry, fault: error })
    }
  }
  return { verdicts, statistics, plotted }
}

/**
 * Keeps only the worst one-dimensional variables in `plotted`, because the points of thousands would fill the
 * memory.
 */
function keepWorstPlots(
  plotted: VariableDifferences[],
  differences: VariableDifferences,
  { others }: ValueStatistics,
): void {
  const { statistics, paired, failures } = differences
  if (!statistics || statistics === others) return
  const isLine = longAxes(paired.expected.shape).length === 1 && paired.entry.count >= FEWEST_PLOTTED_VALUES
  if (isLine && failures > 0) plotted.push(differences)
  else statistics.points.discard()
  for (const dropped of plotted.sort(worstFirst).splice(MOST_PLOTS)) dropped.statistics?.points.discard()
}

export function worstFirst(a: VariableDifferences, b: VariableDifferences): number {
  return Number(b.severity.exceeds(a.severity)) - Number(a.severity.exceeds(b.severity))
}
