import type { Rules } from '../compare/index.js'
import type { TestCommand } from './test-command.js'

/** Everything known about a test folder. All paths in these records are absolute. */
export interface Suite {
  readonly root: string
  readonly layout: 'flat' | 'tree' | 'config'
  /** In id order. */
  readonly tests: readonly TestCase[]
  /** Inputs that `exclude` sets aside. Their oracles are still theirs. */
  readonly excluded: readonly Pick<TestCase, 'input' | 'outputs'>[]
  /** Globs, relative to `root`, that match every oracle the suite could have. */
  readonly oracleGlobs: readonly string[]
}

export interface TestCase extends TestCommand {
  readonly id: string
  /** The input file or script that makes this test. */
  readonly input?: string
  readonly stdin?: string
  readonly argsFile?: string
  /** Files to put in the scratch folder; `to` is relative to it. */
  readonly copies: readonly { readonly from: string; readonly to: string }[]
  readonly exit: readonly number[] | 'nonzero' | 'any'
  readonly stderr: 'fail' | 'merge' | 'ignore' | 'output'
  readonly outputs: readonly OutputSpec[]
  /** Nothing is compared and no exit status is named, so printed output is likely meant to be checked. */
  readonly checksNothing: boolean
  readonly errFile: string
  /** Seconds; 0 for none. */
  readonly timeout: number
  /** Bytes, for each output. */
  readonly maxOutput: number
  readonly retries: number
  readonly serial: boolean
  readonly locked: boolean
  readonly knownFailure: boolean
  readonly maskPaths: boolean
  /** Whether a replaced oracle stays as .bkp. */
  readonly backup: boolean
}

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
  /** Set when an earlier test has the same oracle. `tag` keeps the failure files apart. */
  readonly follows?: { readonly id: string; readonly tag: string }
}
