import type { Rules } from '../compare/index.js'

/** One entry of `outputs`, for one test. */
export interface OutputSpec {
  readonly kind: 'stdout' | 'stderr' | 'file' | 'glob'
  /** A file, or a glob's fixed folder: relative to the scratch folder, or to the root when no command runs. */
  readonly name: string
  /** What a glob matches below `name`, and below `oracle`. */
  readonly pattern?: string
  /** A file, or for a glob a folder. A platform's own oracle may stand in for it. With `inline`, the input. */
  readonly oracle: string
  /** Further oracles. Matching any one passes, and none is ever written. */
  readonly alternatives?: readonly Alternative[]
  /** With no oracle, the output must be empty or not written. */
  readonly optional?: boolean
  readonly inline?: InlineExpectation
  readonly rules: Rules
  /** Codes of warnings that are accepted for this output alone. */
  readonly allow?: readonly string[]
  /** What .diffs is appended to, where that is not the oracle's path. */
  readonly diffsStem?: string
  /** Set when another test records this oracle. `tag` keeps their failure files apart. */
  readonly follows?: { readonly id: string; readonly tag: string }
}

export interface Alternative {
  readonly path: string
  /** The entry of `alternatives` that matches it. */
  readonly glob: string
}

/** The expected output is written in the test's input, and so is never rewritten. */
interface InlineExpectation {
  readonly regex: string
  /** Empty until the input has become a test. */
  readonly lines: readonly string[]
  /** How the lines become the bytes that the input has. */
  readonly encoding?: BufferEncoding
  /** Where each of them stands in the input. */
  readonly lineNumbers: readonly number[]
  /** What .bad and .diffs are appended to. Several tests may share the input, so they cannot lie beside it. */
  readonly failureStem: string
}
