import type { ValueStatistics } from '../statistics/value-statistics.js'
import type { AdvisedTolerances } from './widen-rules.js'
import { largest } from './widest-rules.js'

type Rule = keyof AdvisedTolerances

/**
 * The noise may use at most this fraction of an advised tolerance, so that the test is not reported as
 * drifting right away.
 */
const SHARE_USED = 0.8
/** Doubles cannot resolve a smaller relative difference. */
const LEAST_SHARE = 1e-15
const LEAST_ABSOLUTE = 1e-30
/**
 * Each trial reads the output again. Once the trials have read this many values, the tolerances are not
 * narrowed further.
 */
const MOST_REREAD_VALUES = 10_000_000

/**
 * Lowers each of the `widest` tolerances, which are known to pass, to the smallest round amount that still
 * passes.
 */
export async function narrowAmounts(
  widest: AdvisedTolerances,
  statistics: ValueStatistics,
  passes: (amounts: AdvisedTolerances) => Promise<boolean>,
): Promise<AdvisedTolerances> {
  const tried = { ...widest }
  const advised = { ...widest }
  let spareTrials = MOST_REREAD_VALUES / statistics.compared
  for (const [rule, most] of Object.entries(widest) as [Rule, number][]) {
    const share = rule === 'lastDigit' ? 1 : SHARE_USED
    const steps = rule === 'lastDigit' ? [1, most] : roundAmounts(rule, most / share)
    const estimate = steps.findIndex((step) => step * share >= estimateOf(rule, statistics))
    const guesses = [estimate, estimate - 1]
    let [low, high] = [0, steps.length - 1]
    for (let trial = 0; low < high && (trial === 0 || spareTrials-- >= 1); trial++) {
      const guess = guesses[trial] ?? -1
      const at = guess >= low && guess < high ? guess : (low + high) >> 1
      if (await passes({ ...tried, [rule]: (steps[at] as number) * share })) high = at
      else low = at + 1
    }
    advised[rule] = steps[high]
    tried[rule] = Math.min(most, (steps[high] as number) * share)
  }
  return advised
}

/** 1, 2 and 5 times each power of ten, up to the first that is at least `most`. */
function roundAmounts(rule: Rule, most: number): number[] {
  const least = rule === 'tolerance' ? Math.min(LEAST_ABSOLUTE, most) : LEAST_SHARE
  const amounts: number[] = []
  for (let step = 3 * Math.floor(Math.log10(least)); (amounts.at(-1) ?? 0) < most; step++) {
    const exponent = Math.floor(step / 3)
    amounts.push(Number(`${[1, 2, 5][step - 3 * exponent]}e${exponent}`))
  }
  return amounts
}

/**
 * Estimates the amount that a rule would need on its own. For `peak-tolerance` it is only a guess, because
 * that rule finds a peak for each block of lines.
 */
function estimateOf(rule: Rule, { failedVariables }: ValueStatistics): number {
  return largest(failedVariables, ({ sizes, peak }) => {
    const needs = {
      lastDigit: 1,
      relTolerance: sizes.relative,
      peakTolerance: sizes.absolute / peak,
      tolerance: sizes.absoluteNearZero,
    }
    return needs[rule]
  })
}
