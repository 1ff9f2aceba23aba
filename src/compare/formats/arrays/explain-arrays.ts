import type { Comparison, HeatMap, Plot } from '../../comparison.js'
import { describeDifference } from '../../explanation/explain.js'
import { failed, type Outcome } from '../../outcome.js'
import { shareDiffering } from '../../statistics/value-findings.js'
import { describeChangedVariables, explainFailures } from './array-causes.js'
import type { ArrayComparer } from './array-comparer.js'
import { heatMapOf } from './heat-map.js'
import { longAxes } from './reorder.js'
import type { VariableDifferences } from './variable-differences.js'
import { variableTables } from './variable-table.js'
import { namesText } from './variable-text.js'
import { isFailure, type VariableVerdict, variableVerdicts, worstFirst } from './variable-verdicts.js'

const MOST_HEAT_MAPS = 3

/** Explains two sides that are known to differ. */
export async function explainArrays(as: Comparison['as'], comparer: ArrayComparer): Promise<Outcome> {
  const { verdicts, statistics, plotted } = await variableVerdicts(comparer)
  const failures = verdicts.filter(isFailure)
  const differing = failures.flatMap((verdict) => (verdict.kind === 'values' ? [verdict.differences] : []))
  const ranked = differing.toSorted(worstFirst)
  const { values, largest } = statistics.findings()
  const { fields, fullDiff } = variableTables(verdicts)
  return failed(
    {
      as,
      summary: summaryOf(failures, ranked),
      ...(await explainFailures(comparer, failures, statistics)),
      values: statistics.differing > 0 ? values : undefined,
      largest,
      first: differing[0]?.listed[0]?.(),
      worst: ranked[0]?.pair && ranked[0].worst?.(),
      plots: plotted.length > 0 ? plotted.flatMap(plotsOf) : undefined,
      heatMaps: await heatMapsOf(ranked, comparer),
      ...fields,
    },
    fullDiff,
  )
}

/** Writes a summary such as "temperature[time=2, lat=3]: expected 281.5, got 281.8 K; 1 of 48 values differs". */
function summaryOf(
  failures: readonly VariableVerdict[],
  [worst, ...others]: readonly VariableDifferences[],
): string {
  const unread = failures.filter(({ kind }) => kind === 'unreadable').map(({ entry }) => entry.name)
  const { absoluteError, relativeError, ...value } = worst?.worst?.() ?? {}
  const count = worst?.paired.entry.count ?? 0
  return [
    unread.length > 0 && `${namesText(unread)} cannot be read`,
    describeChangedVariables(failures),
    worst && describeDifference(value),
    worst && count > 1 && shareDiffering(worst.failures, count, 'value'),
    others.length > 0 &&
      `${namesText(others.map(({ paired }) => paired.name))} ${others.length === 1 ? 'differs' : 'differ'} too`,
  ]
    .filter(Boolean)
    .join('; ')
}

function plotsOf({ paired: { expected, entry }, statistics }: VariableDifferences): Plot[] {
  if (!statistics) return []
  const { name, axis } = statistics.identity
  const column = expected.type.startsWith('complex') ? `|${name}|` : name
  return [{ ...statistics.points.plot({ name: column, axis }), rows: entry.count }]
}

async function heatMapsOf(
  differing: readonly VariableDifferences[],
  { pauser }: ArrayComparer,
): Promise<HeatMap[] | undefined> {
  const maps: HeatMap[] = []
  for (const differences of differing) {
    const isField = longAxes(differences.paired.expected.shape).length >= 2
    if (isField && differences.pair && maps.length < MOST_HEAT_MAPS)
      maps.push(await heatMapOf(differences, differences.pair, pauser))
  }
  return maps.length > 0 ? maps : undefined
}
