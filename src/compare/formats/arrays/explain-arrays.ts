import type { Comparison, HeatMap, Plot } from '../../comparison.js'
import { describeDifference } from '../../explain.js'
import { failed, type Outcome } from '../../outcome.js'
import { shareDiffering } from '../../statistics/value-findings.js'
import { changesOfForm, explainFailures } from './array-causes.js'
import type { ArrayJudge } from './array-judge.js'
import { type Finding, gatherFindings, isFailure, worstFirst } from './findings.js'
import { heatMapOf } from './heat-map.js'
import { longAxes } from './reorder.js'
import type { Tally } from './tally.js'
import { variableTables } from './variable-table.js'
import { namesText } from './wording.js'

const MOST_HEAT_MAPS = 3

/** Explains two sides that are known to differ. */
export async function explainArrays(as: Comparison['as'], judge: ArrayJudge): Promise<Outcome> {
  const { findings, statistics, plotted } = await gatherFindings(judge)
  const failures = findings.filter(isFailure)
  const tallies = failures.flatMap((finding) => (finding.kind === 'values' ? [finding.tally] : []))
  const ranked = tallies.toSorted(worstFirst)
  const { values, largest } = statistics.findings()
  const { fields, fullDiff } = variableTables(findings)
  return failed(
    {
      as,
      summary: summaryOf(failures, ranked),
      ...(await explainFailures(judge, failures, statistics)),
      values: statistics.differing > 0 ? values : undefined,
      largest,
      first: tallies[0]?.listed[0]?.(),
      worst: ranked[0]?.pair && ranked[0].worst?.(),
      plots: plotted.length > 0 ? plotted.flatMap(plotsOf) : undefined,
      heatMaps: await heatMapsOf(ranked, judge),
      ...fields,
    },
    fullDiff,
  )
}

/** "temperature[time=2, lat=3]: expected 281.5, got 281.8 K; 1 of 48 values differs", and whatever else is wrong. */
function summaryOf(failures: readonly Finding[], [worst, ...others]: readonly Tally[]): string {
  const unread = failures.filter(({ kind }) => kind === 'unreadable').map(({ entry }) => entry.name)
  const { absoluteError, relativeError, ...value } = worst?.worst?.() ?? {}
  const count = worst?.paired.entry.count ?? 0
  return [
    unread.length > 0 && `${namesText(unread)} cannot be read`,
    changesOfForm(failures),
    worst && describeDifference(value),
    worst && count > 1 && shareDiffering(worst.failures, count, 'value'),
    others.length > 0 &&
      `${namesText(others.map(({ paired }) => paired.name))} ${others.length === 1 ? 'differs' : 'differ'} too`,
  ]
    .filter(Boolean)
    .join('; ')
}

function plotsOf({ paired: { expected, entry }, statistics }: Tally): Plot[] {
  if (!statistics) return []
  const { name, axis } = statistics.about
  const column = expected.type.startsWith('complex') ? `|${name}|` : name
  return [{ ...statistics.points.plot({ name: column, axis }), rows: entry.count }]
}

async function heatMapsOf(tallies: readonly Tally[], { pace }: ArrayJudge): Promise<HeatMap[] | undefined> {
  const maps: HeatMap[] = []
  for (const tally of tallies) {
    const isField = longAxes(tally.paired.expected.shape).length >= 2
    if (isField && tally.pair && maps.length < MOST_HEAT_MAPS)
      maps.push(await heatMapOf(tally, tally.pair, pace))
  }
  return maps.length > 0 ? maps : undefined
}
