import { counted, grouped } from '../../base/display.js'
import { explain } from '../../compare/index.js'
import { pathFromStart } from '../../report/commands.js'
import { warningsIn } from '../../report/markdown/warnings.js'
import type { Report } from '../../report/report.js'
import { failsRun } from '../../report/verdict.js'
import { type FailureGroup, groupFailures } from '../../report/view/failure-groups.js'
import { groupWarnings, runFailures } from '../../report/warnings.js'
import { countsOf, testsOf, type WorkflowResult } from '../../report/workflow-result.js'
import { annotate, warn } from './log.js'

/** The runner shows ten errors for a step, and the last is kept for the count. */
const MAX_ANNOTATIONS = 9

export function annotateFailures(result: WorkflowResult): void {
  const { legs, problems = [], notices = [] } = result
  const faults = [
    ...problems,
    ...legs.flatMap(({ problem, report }) => [problem ?? [], report ? runFailures(report) : []].flat()),
  ].slice(0, MAX_ANNOTATIONS)
  for (const fault of faults) annotate(fault)
  for (const notice of notices) warn(notice)
  for (const { code, lines } of groupWarnings(warningsIn(result))) {
    warn(`${code}: ${lines[0]}${lines.length > 1 ? ` (and ${grouped(lines.length - 1)} more)` : ''}`)
  }
  const failures = legs.flatMap(({ report }) =>
    report ? groupFailures(report.tests).map((group) => ({ report, group })) : [],
  )
  for (const { report, group } of failures.slice(0, MAX_ANNOTATIONS - faults.length)) {
    annotateGroup(report, group)
  }
  const failing = testsOf(result).filter(failsRun).length
  if (failing > 0) {
    const all = counted(countsOf(result).total, 'regression test')
    annotate(`${grouped(failing)} of ${all} failed. The job summary says what differs and what to do.`)
  }
}

function annotateGroup(report: Report, [test, ...others]: FailureGroup): void {
  const output = test.status === 'failed' ? test.outputs.find(failsRun) : undefined
  const comparison = output?.comparison
  const path = output?.alternative ?? output?.oracle ?? test.input
  const lines = new Set([test.cause ?? test.status, ...(comparison ? explain(comparison) : [])])
  if (others.length > 0) lines.add(`${counted(others.length, 'more test fails', 'more tests fail')} alike.`)
  annotate([...lines].join('\n'), {
    title: `${test.id}: ${test.status}`,
    file: path && pathFromStart(report, path).replaceAll('##[', '## ['),
    startLine: (comparison?.worst ?? comparison?.first)?.line,
  })
}
