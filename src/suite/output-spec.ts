import type { Rules } from '../compare/index.js'

/** One entry of `outputs`, for one test. */
export interface OutputSpec {
  readonly kind: 'stdout' | 'stderr' | 'file' | 'glob'
  /**
   * The stream, the file, or a glob's fixed folder. A path is from the scratch folder, or the test folder if no
   * command runs.
   */
  readonly name: string
  /** What a glob matches below `name`, and below `oracle`. */
  readonly pattern?: string
  /**
   * The oracle file, or a glob's folder of oracles. With `inline`, it is the input. A platform's own oracle may
   * replace it.
   */
  readonly oracle: string
  /** Further oracles. Matching any one passes, and none is ever written. */
  readonly alternatives?: readonly Alternative[]
  /** With no oracle, the output must be empty or not written. */
  readonly optional?: boolean
  readonly inline?: InlineExpectation
  readonly rules: Rules
  /** Codes of warnings that are accepted for this output alone. */
  readonly allow?: readonly string[]
  /** The path of the .diffs file without that ending, where it differs from the oracle's path. */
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
  /** The encoding that turns the lines back into the bytes of the input. */
  readonly encoding?: BufferEncoding
  /** The line of the input that each expected line comes from. */
  readonly lineNumbers: readonly number[]
  /**
   * The path of the failure files without their endings. They are not beside the input, which several tests may
   * share.
   */
  readonly failureStem: string
}
