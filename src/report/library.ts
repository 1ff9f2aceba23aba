// The library's functions on reports. Each checks what it is given, as the command checks a report file.
import * as v from 'valibot'
import { UsageError } from '../base/usage-error.js'
import { validate } from '../base/validate.js'
import { isRecord, kindOf } from '../base/value-kind.js'
import { type Comparison, comparisonSchema, explain } from '../compare/index.js'
import { mergeNamedReports } from './merge.js'
import { parseReport } from './read-report.js'
import type { Report } from './report.js'
import { REPORT_FORMATS } from './report-formats.js'

export type ReportFormat = 'json' | 'junit' | 'html' | 'markdown' | 'tap'

/** One report from those of every shard. It throws a `UsageError` if a shard is missing or repeated. */
export function mergeReports(reports: readonly Report[]): Report {
  if (!Array.isArray(reports)) {
    throw new UsageError(`mergeReports takes a list of reports, not ${kindOf(reports)}.`)
  }
  return mergeNamedReports(
    Array.from(reports, (report, index) => {
      const name = `reports[${index}]`
      return { name, report: checkedReport(report, name) }
    }),
  )
}

/** The text that the command's flag of the same name writes. */
export async function renderReport(report: Report, format: ReportFormat): Promise<string> {
  const names = Object.keys(REPORT_FORMATS)
  validate(
    v.object({ format: v.picklist(names, `one of ${names.join(', ')}`) }),
    { format },
    () => 'renderReport',
  )
  const render = await REPORT_FORMATS[format].load()
  return render(checkedReport(report, 'The first argument of renderReport'))
}

/** Why two sides differ, in the lines that the command prints above the diff. Empty if they are equal. */
export function explainComparison(comparison: Comparison): string {
  if (!isRecord(comparison))
    throw new UsageError(
      `explain takes a comparison, not ${kindOf(comparison)}. Await compare or compareFiles.`,
    )
  validate(comparisonSchema(), comparison, () => 'explain takes a comparison')
  return explain(comparison).join('\n')
}

function checkedReport(report: unknown, name: string): Report {
  if (isRecord(report)) return parseReport(JSON.stringify(report), name)
  throw new UsageError(`${name} is ${kindOf(report)}, not a report. Await runSuite, or call readReport.`)
}
