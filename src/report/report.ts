import type { Warning } from '../base/warning.js'
import type { Comparison } from '../compare/index.js'

/** `failed`, `error` and `missing` fail the run. */
export type Status =
  'passed' | 'failed' | 'error' | 'generated' | 'missing' | 'updated' | 'known-failure' | 'skipped'

/** The JSON report. Every other report is rendered from it. Later releases may add fields. */
export interface Report {
  readonly version: 1
  readonly result: 'passed' | 'failed' | 'interrupted'
  /** The test folder, relative to where the run started. Every other path is relative to it. */
  readonly dir: string
  /** The flags that a rerun needs beside the folder, such as `["--program", "./solver"]`. */
  readonly flags: readonly string[]
  /** Node's name for the operating system: `linux`, `darwin` or `win32`. */
  readonly platform: string
  /** ISO 8601. */
  readonly startedAt: string
  readonly durationMs: number
  readonly shard?: Shard
  readonly counts: Readonly<Record<Status | 'total', number>>
  /** In id order. */
  readonly tests: readonly TestResult[]
  /** Oracles whose test is gone. Looked for on full runs only. */
  readonly orphans: readonly string[]
  /** What may have gone unchecked, without the codes that are allowed. Absent in reports of version 1.0. */
  readonly warnings?: readonly ReportWarning[]
  /** Any warning fails the run. */
  readonly strict?: boolean
  /** The codes that the whole test folder accepts. */
  readonly allow?: readonly string[]
  /** Faults that belong to no one test, such as an oracle that a later test overwrote. Each fails the run. */
  readonly problems?: readonly string[]
}

export interface ReportWarning extends Warning {
  /** The ids of the tests that it is about. Absent when it is about the folder or the settings. */
  readonly tests?: readonly string[]
}

export interface Shard {
  /** From 1 to `total`. */
  readonly index: number
  readonly total: number
  /** A digest of the ids that were split. Shards of one run agree on it. */
  readonly suite: string
  /** A digest of oracle.yml and of the options that bear on a verdict. */
  readonly settings?: string
}

export interface TestResult {
  readonly id: string
  readonly status: Status
  readonly durationMs: number
  /** One line on why the test did not simply pass. */
  readonly cause?: string
  /** The key by which a `skipped` test was skipped on purpose. Without it, the run ended before the test did. */
  readonly skippedBy?: 'requires' | 'skip-exit'
  /** Set when the test's output could not be trusted or compared. Such output never becomes an oracle. */
  readonly error?: ErrorKind
  /** Absent when the test only compares existing files. */
  readonly command?: string
  /** The input file, folder or script that makes this test. */
  readonly input?: string
  /** The file given on standard input. */
  readonly stdin?: string
  readonly exitCode?: number
  /** The signal that ended the program, such as `SIGSEGV`. */
  readonly signal?: string
  /** On an error: the end of standard error, or of the output where the two are merged. */
  readonly stderr?: string
  /** On an error: the end of standard output, where that is not one of the outputs. */
  readonly stdout?: string
  /** The .err file that holds standard error. */
  readonly errFile?: string
  readonly outputs: readonly OutputResult[]
  /** How often the test ran, when more than once. */
  readonly attempts?: number
  /** The test passed only on a retry. */
  readonly flaky?: boolean
  /** One line each: the report's warnings about this test, and notes that have no code. */
  readonly warnings?: readonly string[]
}

/** `rules` is a comparison rule that cannot apply; `environment` is a fault such as a full disk. */
export type ErrorKind =
  | 'exit-status'
  | 'stderr'
  | 'crash'
  | 'timeout'
  | 'output-limit'
  | 'no-output'
  | 'command'
  | 'rules'
  | 'environment'

export interface OutputResult {
  /** `stdout`, `stderr` or a file's name. */
  readonly name: string
  /** For an output with a `pattern`, the input that holds the expected lines. */
  readonly oracle: string
  /** Set when `comparison` is with one of the output's `alternatives`: the one that matches, or else the nearest. */
  readonly alternative?: string
  readonly status: Exclude<Status, 'known-failure' | 'skipped'>
  /** The program no longer writes this file of a glob. With status `updated`, its oracle was deleted. */
  readonly removed?: boolean
  /** The oracle is never regenerated or accepted over. */
  readonly locked?: boolean
  /** The id of another test that records this oracle, which this one must match. */
  readonly recordedBy?: string
  /** Why the oracle may not be written, such as that an expected output lies beside it. */
  readonly obstacle?: string
  /** The .bad file: what the program produced. */
  readonly bad?: string
  /** The .diffs file: the explanation in full. */
  readonly diffs?: string
  /** SHA-256 of the oracle as the run found it, when it existed and did not match. */
  readonly oracleSha256?: string
  /** SHA-256 of the .bad file, or of the oracle that the run wrote. */
  readonly outputSha256?: string
  /** With status `updated`, this compares the old oracle with the new. */
  readonly comparison?: Comparison
}
