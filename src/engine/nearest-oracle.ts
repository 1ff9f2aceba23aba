import type { Outcome } from '../compare/index.js'

/** An output compared with its oracle, or with one of its alternatives. */
export interface OracleAttempt {
  readonly alternative?: string
  readonly outcome: Outcome
}

/** The failed comparison with the smallest difference. The first wins a tie. */
export function nearestOf(attempts: readonly OracleAttempt[]): OracleAttempt | undefined {
  if (attempts.length === 1) return attempts[0]
  const measured = attempts.map((attempt) => ({ attempt, distance: distanceOf(attempt.outcome) }))
  return measured.sort(
    (a, b) => a.distance.map((part, at) => part - (b.distance[at] ?? 0)).find(Boolean) ?? 0,
  )[0]?.attempt
}

/**
 * Measures of a difference, most important first: changed lines, failing values, worst error, and first differing
 * byte.
 */
function distanceOf({ comparison, fullDiff }: Outcome): number[] {
  const { values, worst, binary } = comparison
  return [
    fullDiff?.match(/^[-+]/gm)?.length ?? Number.MAX_VALUE,
    values?.differing ?? 0,
    worst?.relativeError ?? Number.MAX_VALUE,
    -(binary?.offset ?? 0),
  ]
}
