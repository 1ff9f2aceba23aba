import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setOutput, summary } from '@actions/core'
import { byId } from '../../base/order.js'
import { withPathsFromStart } from '../../report/commands.js'
import { artifactUrl } from '../../report/markdown/links.js'
import { renderJobSummary } from '../../report/markdown/render-markdown.js'
import type { Report } from '../../report/report.js'
import { countStatuses, failsRun } from '../../report/verdict.js'
import { joinWarnings, reportWarnings, runFailures } from '../../report/warnings.js'
import { testsOf, type WorkflowResult, workflowPasses } from '../../report/workflow-result.js'

export function setOutputs(result: WorkflowResult, folder: string): void {
  const counts = countStatuses(testsOf(result))
  const [artifact, another] = result.legs.flatMap((leg) => leg.artifacts)
  setOutput('result', workflowPasses(result) ? 'passed' : 'failed')
  setOutput('total', counts.total)
  setOutput('passed', counts.passed)
  setOutput('failed', testsOf(result).filter(failsRun).length)
  setOutput(
    'artifact-url',
    result.workflowRun && artifact && !another ? artifactUrl(result.workflowRun, artifact) : '',
  )
  setOutput('report', saveReport(result, join(folder, 'report.json')))
}

export async function writeSummary(result: WorkflowResult): Promise<void> {
  await summary.addRaw(renderJobSummary(result)).write()
}

/** Saves one report for all legs and returns its path. The path is empty where no test ran. */
function saveReport(result: WorkflowResult, path: string): string {
  const reports = result.legs.flatMap(({ label, report }) => (report ? [{ label, report }] : []))
  const [first] = reports
  if (!first) return ''
  const report: Report = {
    ...(reports.length === 1 ? first.report : combined(first.report, reports)),
    result: workflowPasses(result) ? 'passed' : 'failed',
    counts: countStatuses(testsOf(result)),
  }
  writeFileSync(path, `${JSON.stringify(report, undefined, 2)}\n`)
  return path
}

/**
 * Legs may repeat each other's ids and may test different folders, so each id gains its leg's label and each path
 * its folder.
 */
function combined(first: Report, reports: readonly { label: string; report: Report }[]): Report {
  const tests = reports.flatMap(({ label, report }) =>
    report.tests.map((test) => ({ ...withPathsFromStart(report, test), id: `${label}: ${test.id}` })),
  )
  tests.sort(byId)
  const warnings = reports.flatMap(({ label, report }) =>
    reportWarnings(report).map((warning) => ({
      ...warning,
      tests: warning.tests?.map((id) => `${label}: ${id}`),
    })),
  )
  const problems = reports.flatMap(({ label, report }) =>
    runFailures(report).map((text) => `${label}: ${text}`),
  )
  const remarks = {
    warnings: joinWarnings(warnings),
    strict: undefined,
    problems: problems.length > 0 ? problems : undefined,
  }
  return { ...first, dir: '.', flags: [], shard: undefined, orphans: [], tests, ...remarks }
}
