import type { Warning } from '../base/warning.js'
import type { Comparison } from './comparison.js'
import type { CommandContext } from './external/command-context.js'
import type { FileComparator } from './rules/rules.js'

export interface CompareContext extends CommandContext {
  /** The oracle's path. Its extension guides `as: auto`, and messages name it. */
  readonly name?: string
  readonly comparator?: FileComparator
}

/** A `Comparison`, with the details that a run needs but the report does not keep. */
export interface Outcome {
  readonly comparison: Comparison
  /** The hunks of the diff, up to about 1 MB. `comparison.diff` is their start. */
  readonly fullDiff?: string
  /** The names of the patterns that match nothing on either side. Absent if the patterns were not tried. */
  readonly unusedPatterns?: readonly string[]
}

/** The outcome of a pass. `used` is the largest fraction of its tolerance that any value used. */
export function passed(as: Comparison['as'], used: number, warnings: readonly Warning[] = []): Outcome {
  return {
    comparison: {
      equal: true,
      as,
      ...(used > 0 && { toleranceUsed: Number(used.toPrecision(4)) }),
      ...(warnings.length > 0 && { warnings }),
    },
  }
}

/** The outcome of a failure. Undefined properties are left out, so that it equals what the JSON report holds. */
export function failed(comparison: Omit<Comparison, 'equal'>, fullDiff?: string): Outcome {
  return { comparison: JSON.parse(JSON.stringify({ equal: false, ...comparison })), fullDiff }
}
