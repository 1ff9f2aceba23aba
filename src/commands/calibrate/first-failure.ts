import { type Comparison, compare, describeDifference, headline, type Rules } from '../../compare/index.js'
import { distinctContents, type Series } from './series.js'

/**
 * Compares each distinct run with the oracle, or with the first run if there is no oracle, and returns the first
 * failure.
 */
export async function firstFailure(series: Series, rules: Rules): Promise<Comparison | undefined> {
  const runs = distinctContents(series)
  for (const run of runs) {
    const { comparison } = await compare(series.oracle ?? runs[0] ?? run, run, rules, series.context)
    if (!comparison.equal) return comparison
  }
  return undefined
}

export function failureSummary(comparison: Comparison): string {
  const difference = comparison.worst ?? comparison.first
  return difference ? `${headline(comparison)}; ${describeDifference(difference)}` : headline(comparison)
}
