import type { Rules } from '../../compare/index.js'

/** Something about an output that gets no rule. A `note` or a `skipped` test leaves the exit status at 0. */
export interface OutputProblem {
  readonly kind: 'unstable' | 'differs' | 'error' | 'note' | 'skipped'
  readonly message: string
  /** The rule that would skip the varying part, for a user who knows that it is not a result. */
  readonly toSkip?: Rules
  /** Whether `toSkip` would also hide values that did not move. */
  readonly hidesMore?: boolean
}

export interface TestProblem extends OutputProblem {
  readonly id: string
  readonly output?: string
  /** How to skip the varying part, in words. */
  readonly fix?: string
}

export function failsCalibration({ kind }: OutputProblem): boolean {
  return kind !== 'note' && kind !== 'skipped'
}
