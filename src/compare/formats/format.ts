import type { OracleAudit } from '../audit/oracle-audit.js'
import type { CompareJob } from '../compare-job.js'
import type { Outcome } from '../outcome.js'
import type { ValueStatistics } from '../statistics/value-statistics.js'

/** A fault in a new oracle that its user should be told about. */
export interface OracleDefect {
  readonly kind: 'nan' | 'cut-short' | 'corrupt'
  /** The words that follow the oracle's name in a message, such as "holds NaN in pressure". */
  readonly description: string
}

/** One way to read content. Each function throws a UsageError when a rule cannot apply to the oracle. */
export interface Format {
  /** Gives the verdict on two sides whose bytes differ, and explains a failure. */
  readonly compare: (job: CompareJob) => Promise<Outcome>
  /** Gathers statistics on every value, whatever the verdict. Returns undefined if the values do not pair up. */
  readonly measure: (job: CompareJob) => Promise<ValueStatistics | undefined>
  /** Tells `audit` what the rules check of the oracle and what they hide. It may stop once `audit.isSettled`. */
  readonly audit: (job: CompareJob, audit: OracleAudit) => Promise<void>
  /** Searches the oracle for NaN or damage. Only a format whose values are not plain text needs this. */
  readonly findDefect?: (job: CompareJob) => Promise<OracleDefect | undefined>
}
