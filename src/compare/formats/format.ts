import type { OracleAudit } from '../audit/oracle-audit.js'
import type { CompareJob } from '../compare-job.js'
import type { Outcome } from '../outcome.js'
import type { ValueStatistics } from '../statistics/value-statistics.js'

/** A reason to look twice at a new oracle. */
export interface OracleDefect {
  readonly kind: 'nan' | 'cut-short' | 'corrupt'
  /** Follows the oracle's name, as "holds NaN in pressure" does. */
  readonly description: string
}

/** One way to read content. Each function throws a UsageError when a rule cannot apply to the oracle. */
export interface Format {
  /** Judges two sides whose bytes differ, and explains a failure. */
  readonly compare: (job: CompareJob) => Promise<Outcome>
  /** Compares every value, whatever the verdict. Undefined where the sides hold no values that pair up. */
  readonly measure: (job: CompareJob) => Promise<ValueStatistics | undefined>
  /** Tells `audit` what the rules check of the oracle and what they hide. It may stop once `audit.isSettled`. */
  readonly audit: (job: CompareJob, audit: OracleAudit) => Promise<void>
  /** Looks through the oracle of a format whose values are not plain text. */
  readonly findDefect?: (job: CompareJob) => Promise<OracleDefect | undefined>
}
