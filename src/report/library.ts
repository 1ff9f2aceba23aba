// The library's functions on reports. Each checks what it is given, as the command checks a report file.
import * as v from 'valibot'
import { UsageError } from '../base/usage-error.js'
import { validate } from '../base/validate.js'
import { isRecord, kindOf } from '../base/value-kind.js'
import { type Comparison, comparisonSchema, explain as explanationLines } from '../compare/index.js'
import { FORMATS } from './formats.js'
import { mergeReports as mergeNamed } from './merge.js'
import { parseReport, readReport as readReportFile } from './read-report.js'
import type { Report } from './report.js'

export type ReportFormat = 'json' | 'junit' | 'html' | 'markdown' | 'tap'

/** Reads a JSON report. It throws a `UsageError` if the file is not one. */
export function readReport(path: string): Report {
  if (typeof path !== 'string') throw new UsageError(`readReport takes a path, not ${kindOf(path)}.`)
  return readReportFile(path)
}

/** One report from those of every shard. It throws a `UsageError` if a shard is missing or repeated. */
export function mergeReports(reports: readonly Report[]): Report {
  if (!Array.isArray(reports)) {
    throw new UsageError(`mergeReports takes a list of reports, not ${kindOf(reports)}.`)
  }
  return mergeNamed(
    Array.from(reports, (report, index) => {
      const name = `reports[${index}]`
      return { name, report: checkedReport(report, name) }
    }),
  )
}

/** The text that the command's flag of the same name writes. */
export async function renderReport(report: Report, format: ReportFormat): Promise<string> {
  const names = Object.keys(FORMATS)
  validate(
    v.object({ format: v.picklist(names, `one of ${names.join(', ')}`) }),
    { format },
    () => 'renderReport',
  )
  const render = await FORMATS[format].load()
  return render(checkedReport(report, 'The first argument of renderReport'))
}

/** Why two sides differ, in the lines that the command prints above the diff. Empty if they are equal. */
export function explain(comparison: Comparison): string {
  validate(comparisonSchema, comparison, () => 'explain takes a comparison')
  return explanationLines(comparison).join('\n')
}

function checkedReport(report: unknown, name: string): Report {
  if (isRecord(report)) return parseReport(JSON.stringify(report), name)
  throw new UsageError(`${name} is ${kindOf(report)}, not a report. Await runSuite, or call readReport.`)
}
