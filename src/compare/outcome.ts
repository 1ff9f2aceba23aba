import type { Comparison } from './comparison.js'
import type { Comparator } from './rules.js'

export interface CompareContext {
  /** The oracle's path. Its extension guides `as: auto`, and messages name it. */
  readonly name?: string
  /** Where, and with which variables, `filter` and `checker` run. */
  readonly cwd?: string
  readonly env?: NodeJS.ProcessEnv
  /** Seconds that `filter` and `checker` may take; 0 for no limit. */
  readonly timeout?: number
  readonly signal?: AbortSignal
  readonly comparator?: Comparator
}

export interface Outcome {
  readonly comparison: Comparison
  /** The hunks of the diff, up to about 1 MB. `comparison.diff` is their start. */
  readonly fullDiff?: string
}
