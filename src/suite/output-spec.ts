import type { Rules } from '../compare/index.js'

/** One entry of `outputs`, for one test. */
export interface OutputSpec {
  readonly kind: 'stdout' | 'stderr' | 'file' | 'glob'
  /** A file, or a glob's fixed folder: relative to the scratch folder, or to the root when no command runs. */
  readonly name: string
  /** What a glob matches below `name`, and below `oracle`. */
  readonly pattern?: string
  /** A file, or for a glob a folder. A platform's own oracle may stand in for it. */
  readonly oracle: string
  readonly rules: Rules
  /** What .diffs is appended to, where that is not the oracle's path. */
  readonly diffsStem?: string
  /** Set when another test records this oracle. `tag` keeps their failure files apart. */
  readonly follows?: { readonly id: string; readonly tag: string }
}
