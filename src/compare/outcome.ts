import type { Comparison } from './comparison.js'
import type { CommandContext } from './external/command-context.js'
import type { Comparator } from './rules/rules.js'

export interface CompareContext extends CommandContext {
  /** The oracle's path. Its extension guides `as: auto`, and messages name it. */
  readonly name?: string
  readonly comparator?: Comparator
}

export interface Outcome {
  readonly comparison: Comparison
  /** The hunks of the diff, up to about 1 MB. `comparison.diff` is their start. */
  readonly fullDiff?: string
}
