import type { Warning } from '../base/warning.js'
import type { Config } from './config-schema.js'
import type { Copy } from './copies.js'
import type { Definition } from './definition.js'
import type { ExpectedExit } from './expected-exit.js'
import type { FileRoles } from './file-roles.js'
import type { OutputSpec } from './output-spec.js'
import type { SuiteCommand } from './suite-commands.js'
import type { TestCommand } from './test-command.js'

export type { OutputSpec }

/** Everything known about a test folder. All paths in these records are absolute. */
export interface Suite {
  readonly root: string
  readonly layout: 'flat' | 'tree' | 'config'
  /** oracle.yml as it was written; empty where there is none. */
  readonly config: Config
  readonly definitions: readonly Definition[]
  /** In id order. */
  readonly tests: readonly TestCase[]
  /** Inputs that `exclude` sets aside. Their oracles are still theirs. */
  readonly excluded: readonly Pick<TestCase, 'input' | 'outputs'>[]
  /** Files that `inputs` matches, but that are not run. Each of them has a warning. */
  readonly leftOut: readonly string[]
  readonly roles: FileRoles
  /** Globs, relative to `root`, that match every oracle the suite could have. */
  readonly oracleGlobs: readonly string[]
  readonly strict: boolean
  /** The codes of the warnings that the whole folder allows. */
  readonly allow: readonly string[]
  /** Warnings about the settings, without those that are allowed. */
  readonly warnings: readonly Warning[]
}

export interface TestCase extends TestCommand {
  readonly id: string
  /** The input file, folder or script that makes this test. */
  readonly input?: string
  /** The input is a folder. */
  readonly isFolder?: boolean
  readonly stdin?: string
  readonly argsFile?: string
  readonly exitFile?: string
  readonly hasArgs: boolean
  /** The test has no command, and compares existing files. */
  readonly isCompareOnly: boolean
  readonly copies: readonly Copy[]
  readonly exit: ExpectedExit
  /** False where `exit` is only the default. */
  readonly isExitStated: boolean
  /** The exit status by which the test skips itself. Absent if `exit` expects that status. */
  readonly skipExit?: number
  readonly requires?: SuiteCommand
  readonly setup?: SuiteCommand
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
  /** The codes of the warnings that this test allows, including those of the whole folder. */
  readonly allow: readonly string[]
  readonly maskPaths: boolean
  /** Whether a replaced oracle stays as .bkp. */
  readonly backup: boolean
}
