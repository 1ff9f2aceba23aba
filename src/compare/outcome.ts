import type { Comparison } from './comparison.js'
import type { CommandContext } from './external/command-context.js'
import type { FileComparator } from './rules/rules.js'

export interface CompareContext extends CommandContext {
  /** The oracle's path. Its extension guides `as: auto`, and messages name it. */
  readonly name?: string
  readonly comparator?: FileComparator
}

export interface Outcome {
  readonly comparison: Comparison
  /** The hunks of the diff, up to about 1 MB. `comparison.diff` is their start. */
  readonly fullDiff?: string
  /** The names of the patterns that match nothing on either side. Absent where the patterns were not tried. */
  readonly unusedPatterns?: readonly string[]
}

/** `used` is the largest share of its tolerance that a value used. */
export function passed(as: Comparison['as'], used: number): Outcome {
  return { comparison: { equal: true, as, ...(used > 0 && { toleranceUsed: Number(used.toPrecision(4)) }) } }
}

/** Leaves out the entries that are undefined, as the JSON report will. */
export function failed(comparison: Omit<Comparison, 'equal'>, fullDiff?: string): Outcome {
  return { comparison: JSON.parse(JSON.stringify({ equal: false, ...comparison })), fullDiff }
}
