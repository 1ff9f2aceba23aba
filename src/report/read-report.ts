import { shownPath } from '../base/paths.js'
import { readTextFile } from '../base/text-file.js'
import { UsageError } from '../base/usage-error.js'
import { validate } from '../base/validate.js'
import { kindOf } from '../base/value-kind.js'
import type { Report } from './report.js'
import { reportSchema } from './report-schema.js'
import { countStatuses, failsRun, isUnfinished } from './verdict.js'
import { runFailures } from './warnings.js'

/** Reads a JSON report. It throws a `UsageError` if the file is not one. */
export function readReport(path: string): Report {
  if (typeof path !== 'string') throw new UsageError(`readReport takes a path, not ${kindOf(path)}.`)
  return parseReport(readTextFile(path), shownPath(path))
}

/**
 * Reads a report that may come from anywhere, so its counts and verdict are checked against its tests. `label`
 * names the source in errors.
 */
export function parseReport(text: string, label: string): Report {
  const refusal = `${label} is not a JSON report of oracle-regress`
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch {
    throw new UsageError(`${refusal}: it is not valid JSON, or was cut short. Write it again with --json.`)
  }
  if (typeof value !== 'object' || value === null)
    throw new UsageError(`${refusal}: it holds a single value. Write it again with --json.`)
  const report: Report = validate(reportSchema, value, () => refusal)
  const counts = countStatuses(report.tests)
  if (counts.total !== report.counts.total) {
    throw new UsageError(
      `${label} counts ${report.counts.total} tests but lists ${counts.total}. Write it again with --json.`,
    )
  }
  const isClean =
    !report.tests.some(failsRun) && !report.tests.some(isUnfinished) && runFailures(report).length === 0
  return { ...report, counts, result: report.result === 'passed' && !isClean ? 'failed' : report.result }
}
