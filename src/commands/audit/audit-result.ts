import type { ContentAudit } from '../../compare/index.js'
import type { ReportWarning } from '../../report/report.js'

/** What a suite would not notice. This is the JSON of `oracle-regress audit`. */
export interface SuiteAudit {
  readonly version: 1
  /** `failed` where a strict run would fail for a warning, or where an output has an `error`. */
  readonly result: 'passed' | 'failed'
  /** The test folder. Each `oracle` is relative to it. */
  readonly dir: string
  readonly outputs: readonly OutputAudit[]
  readonly tests: readonly TestAudit[]
  /** Warnings about the rules, the settings and the folder. Allowed warnings are left out. */
  readonly warnings: readonly ReportWarning[]
}

export interface OutputAudit extends ContentAudit {
  /** The id of its test. */
  readonly test: string
  /** `stdout`, `stderr` or a file's name. */
  readonly name: string
  readonly oracle: string
  /** The oracle has not been recorded yet. */
  readonly missing?: boolean
  /** The output is `optional` and has no oracle, or the test's input expects no line. */
  readonly mustBeEmpty?: boolean
  /** Why the oracle could not be audited, such as a rule that cannot apply to it. A run would fail on it too. */
  readonly error?: string
}

export interface TestAudit {
  readonly id: string
  /** What the test lets pass apart from its comparisons, each in a sentence. */
  readonly notes: readonly string[]
}
