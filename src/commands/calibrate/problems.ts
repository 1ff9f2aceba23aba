import type { Comparison } from '../../compare/comparison.js'
import { describeDifference, headline } from '../../compare/explanation/explain.js'
import type { Rules } from '../../compare/rules/rules.js'

/** What gets no rule. A `note` and a `skipped` test leave the exit status at 0. */
export interface OutputProblem {
  readonly kind: 'unstable' | 'differs' | 'error' | 'note' | 'skipped'
  readonly message: string
  /** What would stop it from being compared, for a user who knows that it is no result. */
  readonly toSkip?: Rules
  /** Whether that would also hide values that did not move. */
  readonly hidesMore?: boolean
}

export interface TestProblem extends OutputProblem {
  readonly id: string
  readonly output?: string
  /** `toSkip` as an instruction. */
  readonly fix?: string
}

export function failsCalibration({ kind }: OutputProblem): boolean {
  return kind !== 'note' && kind !== 'skipped'
}

export function summaryOf(comparison: Comparison): string {
  const difference = comparison.worst ?? comparison.first
  return difference ? `${headline(comparison)}; ${describeDifference(difference)}` : headline(comparison)
}
