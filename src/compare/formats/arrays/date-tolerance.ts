import { counted, shorten } from '../../../base/display.js'
import type { Warning } from '../../../base/warning.js'
import { ruleWarning } from '../../audit/warning-codes.js'
import type { CompareJob } from '../../compare-job.js'
import type { ScopedBound } from '../../rules/scoped-bound.js'
import type { NamedVariable } from './variable-list.js'
import { peakIn } from './variable-peak.js'
import { LONGEST_NAME } from './variable-text.js'

/** Warns if a tolerance that is a fraction of the value lets a date move by a minute or more. */
export async function dateToleranceWarnings(
  { name, variable }: NamedVariable,
  { relTolerance, peakTolerance }: ScopedBound,
  job: CompareJob,
): Promise<Warning[]> {
  const fraction = Math.max(relTolerance, peakTolerance)
  if (variable.secondsPerDateUnit === undefined || fraction === 0) return []
  const latest = await peakIn(variable, job.pauser)
  const minutes = Math.floor((fraction * latest * variable.secondsPerDateUnit) / 60)
  if (minutes < 1) return []
  const rule = relTolerance >= peakTolerance ? 'rel-tolerance' : 'peak-tolerance'
  const message = `${shorten(name, LONGEST_NAME)} in ${job.name ?? 'the oracle'} is a date, and "${rule}" lets it move by ${counted(minutes, 'minute')}. Give it an absolute "tolerance" in "fields".`
  return [ruleWarning('wide-relative-tolerance', message)]
}
