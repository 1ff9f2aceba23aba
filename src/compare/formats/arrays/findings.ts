import { ValueStatistics } from '../../statistics/value-statistics.js'
import type { ArrayJudge } from './array-judge.js'
import { checkedBlocks, UnreadableSide } from './blocks.js'
import type { Paired, Pairing } from './pairing.js'
import { longAxes } from './reorder.js'
import type { Entry } from './side.js'
import { MOST_LISTED, type Tally, tallyOf } from './tally.js'

const MOST_PLOTS = 4
const FEWEST_PLOTTED_VALUES = 3

/** The verdict on one name. */
export type Finding =
  | Exclude<Pairing, Paired>
  | { readonly kind: 'same'; readonly entry: Entry }
  | { readonly kind: 'values'; readonly entry: Entry; readonly tally: Tally }
  | { readonly kind: 'unreadable'; readonly entry: Entry; readonly fault: UnreadableSide }

export function isFailure({ kind }: Finding): boolean {
  return kind !== 'same' && kind !== 'ignored'
}

/** The statistics take a call for each value, so they only count a variable that passes, unless `all` is set. */
export async function gatherFindings(
  judge: ArrayJudge,
  all: boolean = false,
): Promise<{ findings: Finding[]; statistics: ValueStatistics; plotted: Tally[] }> {
  const statistics = new ValueStatistics(judge.keys.general)
  let failedVariables = 0
  const plotted: Tally[] = []
  async function findingOf(pairing: Pairing): Promise<Finding> {
    if (pairing.kind === 'type') {
      // A type that could not be read is no change of type.
      for await (const _ of checkedBlocks(pairing.entry.variable, 'oracle', judge.pace)) break
      for await (const _ of checkedBlocks(pairing.other.variable, 'output', judge.pace)) break
    }
    if (pairing.kind !== 'paired') return pairing
    const { entry } = pairing
    if (!all && (await judge.usedBy(pairing)) <= 1) {
      if (entry.variable.type !== 'string') statistics.compared += entry.count
      return { kind: 'same', entry }
    }
    const tally = await tallyOf(judge, pairing, statistics, all)
    keepWorstPlots(plotted, tally, statistics)
    if (tally.failures > 0 && ++failedVariables > MOST_LISTED.variables) tally.listed.length = 0
    return tally.failures > 0 ? { kind: 'values', entry, tally } : { kind: 'same', entry }
  }
  const findings: Finding[] = []
  for (const pairing of judge.pairings) {
    try {
      findings.push(await findingOf(pairing))
    } catch (error) {
      if (!(error instanceof UnreadableSide)) throw error
      findings.push({ kind: 'unreadable', entry: pairing.entry, fault: error })
    }
  }
  return { findings, statistics, plotted }
}

/** Keeps in `plotted` the worst variables of one dimension. The points of thousands would fill the memory. */
function keepWorstPlots(plotted: Tally[], tally: Tally, { others }: ValueStatistics): void {
  const { statistics, paired, failures } = tally
  if (!statistics || statistics === others) return
  const isLine = longAxes(paired.expected.shape).length === 1 && paired.entry.count >= FEWEST_PLOTTED_VALUES
  if (isLine && failures > 0) plotted.push(tally)
  else statistics.points.discard()
  for (const dropped of plotted.sort(worstFirst).splice(MOST_PLOTS)) dropped.statistics?.points.discard()
}

export function worstFirst(a: Tally, b: Tally): number {
  return Number(b.severity.exceeds(a.severity)) - Number(a.severity.exceeds(b.severity))
}
