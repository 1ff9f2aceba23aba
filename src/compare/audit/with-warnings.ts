import { UsageError } from '../../base/usage-error.js'
import { FORMATS } from '../formats/formats.js'
import { checkSectionsEnd } from '../formats/text/kept-lines.js'
import type { Job } from '../job.js'
import type { Outcome } from '../outcome.js'
import type { FormatName } from '../rules/rules.js'
import { OracleAudit } from './oracle-audit.js'
import { unusedPatternWarning, warningsOf } from './rule-warnings.js'

/**
 * Adds the warnings about the rules. It reads only as much of the oracle as it takes to rule them out.
 * For sides that are the `same` bytes, it is also what throws a UsageError when a rule cannot apply.
 */
export async function withWarnings(
  outcome: Outcome,
  name: FormatName,
  job: Job,
  same: boolean,
): Promise<Outcome> {
  if (outcome.comparison.cause?.kind === 'unended-section') return outcome
  if (same && FORMATS[name].isText) await checkSectionsEnd(job)
  const format = await FORMATS[name].load()
  const audit = new OracleAudit(job.rules, 'warnings')
  await format.audit(job, audit)
  let unused = name === 'bytes' ? [] : audit.unusedPatterns
  if (unused.length > 0 && !same) {
    // A pattern may be there for lines that only the output has.
    const ofOutput = new OracleAudit(job.rules, 'warnings')
    await format.audit({ ...job, expected: job.actual }, ofOutput).catch((error: unknown) => {
      if (!(error instanceof UsageError)) throw error
    })
    unused = unused.filter((pattern) => ofOutput.unusedPatterns.includes(pattern))
  }
  const warnings = [...warningsOf(audit, job.name), ...unused.map(unusedPatternWarning)]
  return warnings.length === 0 ? outcome : { ...outcome, comparison: { ...outcome.comparison, warnings } }
}
