import { UsageError } from '../../base/usage-error.js'
import type { CompareJob } from '../compare-job.js'
import { FORMATS } from '../formats/formats.js'
import { doubtfulNumbers } from '../formats/text/doubtful-numbers.js'
import { checkSectionsEnd } from '../formats/text/kept-lines.js'
import type { Outcome } from '../outcome.js'
import { usesPeaks } from '../rules/rule-queries.js'
import type { FormatName } from '../rules/rules.js'
import { mayHoldFillValue } from './fill-values.js'
import { OracleAudit } from './oracle-audit.js'
import { auditWarnings } from './rule-warnings.js'
import { reportablePatterns, unusedPatternWarning } from './unused-patterns.js'

/**
 * Adds the warnings about the rules, reading only as much of the oracle as they need. When the sides have the
 * `same` bytes, no format has compared them, so this is also where a rule that cannot apply throws its
 * UsageError.
 */
export async function withWarnings(
  outcome: Outcome,
  name: FormatName,
  job: CompareJob,
  same: boolean,
): Promise<Outcome> {
  const { comparison } = outcome
  const { isText, load } = FORMATS[name]
  if (comparison.cause?.kind === 'unended-section') return outcome
  if (same && isText) await checkSectionsEnd(job)
  const format = await load()
  const needsPeaks = usesPeaks(job.rules) && (!isText || (await mayHoldFillValue(job.expected, job.pauser)))
  const audit = new OracleAudit(job.rules, 'warnings', needsPeaks)
  await format.audit(job, audit)
  // Text whose output has turned binary is compared as bytes, and no pattern was tried on it.
  let unused = name === 'bytes' && !comparison.equal ? undefined : audit.unusedPatterns
  if (unused?.length && !same) unused = await unusedInOutput(unused, name, job)
  const unusedPatterns = unused && reportablePatterns(unused, job.rules, job.name)
  const passesByNumbers = comparison.equal && !same && (name === 'numeric' || name === 'table')
  const isDoubted = comparison.warnings?.some(({ code }) => code === 'doubtful-number')
  const ofRules = auditWarnings(audit, job.name)
  const warnings = [
    ...ofRules,
    ...(comparison.warnings ?? []).filter(
      ({ message }) => !ofRules.some((other) => other.message === message),
    ),
    ...(passesByNumbers && !isDoubted ? await doubtfulNumbers(job, name) : []),
    ...(unusedPatterns ?? []).map((pattern) => unusedPatternWarning(pattern, job.name)),
  ]
  return {
    ...outcome,
    unusedPatterns,
    comparison: warnings.length > 0 ? { ...comparison, warnings } : comparison,
  }
}

/**
 * Which patterns match nothing in the output either. A pattern may be meant for lines that only the output
 * has.
 */
async function unusedInOutput(
  patterns: string[],
  name: FormatName,
  job: CompareJob,
): Promise<string[] | undefined> {
  const audit = new OracleAudit(job.rules, 'warnings', false)
  audit.lookOnlyFor(patterns)
  try {
    await (await FORMATS[name].load()).audit({ ...job, expected: job.actual }, audit)
    return audit.unusedPatterns
  } catch (error) {
    if (error instanceof UsageError) return undefined
    throw error
  }
}
