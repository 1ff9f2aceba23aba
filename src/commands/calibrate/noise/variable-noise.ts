import type { Content } from '../../../base/content.js'
import { groupBy } from '../../../base/group-by.js'
import {
  figure,
  LARGEST_RELATIVE_NOISE,
  loadCalibration,
  type Rules,
  type VariableSummary,
} from '../../../compare/index.js'
import type { Addition } from '../additions.js'
import type { OutputProblem } from '../problems.js'
import { distinctContents, type Series } from '../series.js'
import { LARGEST_RESIDUE, MOST_RESIDUE, MOST_SPREADS, NAMES_RESIDUE } from './limits.js'
import {
  generalAddition,
  isWidespread,
  maxOf,
  type Noise,
  type NoiseAmounts,
  toleranceFor,
  withOuterTolerances,
} from './noise.js'

/** In single precision, the noise where a variable passes through zero can reach this fraction of its peak. */
const MOST_OF_PEAK = 1e-6
/**
 * A relative error this many times the error at the peak comes from a value near zero, and will differ in other
 * runs.
 */
const NEAR_ZERO = 100

/** The noise of a format that holds named variables, or undefined if more than the values of numbers varies. */
export async function variableNoise(series: Series, rules: Rules): Promise<Noise | undefined> {
  const { measureVariables } = await loadCalibration()
  const runs = distinctContents(series)
  const against = async (reference: Content): Promise<VariableSummary[][] | undefined> => {
    const measured: VariableSummary[] = []
    for (const run of runs) {
      const variables = await measureVariables(reference, run, rules, series.context)
      if (!variables) return undefined
      measured.push(...variables)
    }
    return groupBy(measured, ({ field, name }) => field ?? name)
  }
  const between = await against(runs[0] as Content)
  if (!between) return undefined
  const fromOracle = series.oracle ? await against(series.oracle) : []
  const peak = maxOf(between.flat(), (variable) => (variable.hasFractions ? variable.peak : 0))
  const moved = between.filter((each) => each.some(({ failures }) => failures > 0))
  const spreads = new Map(moved.map((each) => [each[0]?.name, maxOf(each, ({ sizes }) => sizes.absolute)]))
  const isBeyondNoise = (each: VariableSummary[]): boolean =>
    each.some(({ failures }) => failures > 0) &&
    each.every(({ name, sizes }) => sizes.absolute >= MOST_SPREADS * (spreads.get(name) ?? 0))

  const problems: OutputProblem[] = []
  const noisy: { field?: string; amounts: NoiseAmounts }[] = []
  for (const each of moved) {
    const { field } = each[0] as VariableSummary
    const amounts = amountsOf(each, peak)
    if (amounts) noisy.push({ field, amounts })
    else problems.push(instability(each))
  }
  const fractional = between.filter(([variable]) => variable?.hasFractions).length
  const isGeneral = isWidespread(noisy.length, fractional)
  const additions = noisy.map(({ field, amounts }): Addition => {
    const proposed = toleranceFor(amounts)
    if (field === undefined || (isGeneral && amounts.relative)) return generalAddition(proposed, rules)
    const present = rules.fields?.[field]
    const outer = typeof present === 'object' ? present : rules
    return {
      rules: { fields: { [field]: withOuterTolerances(outer, proposed.tolerances) } },
      why: proposed.why,
    }
  })
  return { additions, problems, isOffOracle: !fromOracle || fromOracle.some(isBeyondNoise) }
}

function amountsOf(runs: readonly VariableSummary[], peakOfAll: number): NoiseAmounts | undefined {
  const { name, peak, hasBothSigns } = runs[0] as VariableSummary
  const relative = maxOf(runs, ({ sizes }) => sizes.relative)
  const absolute = maxOf(runs, ({ sizes }) => sizes.absolute)
  if (runs.some(({ sizes }) => sizes.hasExactFailure) || !Number.isFinite(absolute)) return undefined
  const ofPeak = absolute / peak
  const crosses = runs.some(({ sizes }) => sizes.crossings > 0)
  if ((hasBothSigns || crosses) && ofPeak <= MOST_OF_PEAK && relative > NEAR_ZERO * ofPeak) return { ofPeak }
  if (relative <= LARGEST_RELATIVE_NOISE) return { relative }
  const isTiny = peak + absolute <= Math.min(MOST_RESIDUE * peakOfAll, LARGEST_RESIDUE)
  return isTiny && (crosses || NAMES_RESIDUE.test(name)) ? { absolute } : undefined
}

function instability(runs: readonly VariableSummary[]): OutputProblem {
  const [{ name, field, worst } = runs[0] as VariableSummary] = runs
    .filter(({ failures }) => failures > 0)
    .sort((a, b) => b.sizes.absolute - a.sizes.absolute)
  const size = worst?.relativeError === undefined ? '' : ` (relative ${figure(worst.relativeError)})`
  return {
    kind: 'unstable',
    message: `${worst?.variable ?? name} moves between ${worst?.expected} and ${worst?.actual}${size}`,
    toSkip: field === undefined ? undefined : { fields: { [field]: 'ignore' } },
  }
}
