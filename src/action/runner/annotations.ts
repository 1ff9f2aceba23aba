import { counted, grouped } from '../../base/display.js'
import type { FailureView } from '../../report/view/failure-groups.js'
import { viewOfReport } from '../../report/view/report-view.js'
import { viewOfWorkflow } from '../../report/view/workflow-view.js'
import type { WorkflowResult } from '../../report/workflow-result.js'
import { annotate, warn } from './log.js'

/** The runner shows ten errors for a step, and the last is kept for the count. */
const MAX_ANNOTATIONS = 9

export function annotateFailures(result: WorkflowResult): void {
  const { problems = [], notices = [] } = result
  const { headline, warnings } = viewOfWorkflow(result)
  const legs = result.legs.map(({ problem, report }) => ({ problem, view: report && viewOfReport(report) }))
  const ofLegs = legs.flatMap(({ problem, view }) => [problem ?? [], view?.runFailures ?? []].flat())
  const faults = [...problems, ...ofLegs].slice(0, MAX_ANNOTATIONS)
  for (const fault of faults) annotate(fault)
  for (const notice of notices) warn(notice)
  for (const { code, lines } of warnings) {
    warn(`${code}: ${lines[0]}${lines.length > 1 ? ` (and ${grouped(lines.length - 1)} more)` : ''}`)
  }
  const failures = legs.flatMap(({ view }) => view?.failures ?? [])
  for (const failure of failures.slice(0, MAX_ANNOTATIONS - faults.length)) annotateFailure(failure)
  if (failures.length > 0) annotate(`${headline.text}. The job summary says what differs and what to do.`)
}

function annotateFailure({ test, alike }: FailureView): void {
  const output = test.status === 'failed' ? test.failingOutputs[0] : undefined
  const { comparison, explanation, details = [], comparedWith = test.input } = output ?? {}
  const lines = new Set(
    [test.cause ?? test.status, explanation?.headline ?? [], details, explanation?.advice ?? []].flat(),
  )
  if (alike.length > 0) lines.add(`${counted(alike.length, 'more test fails', 'more tests fail')} alike.`)
  annotate([...lines].join('\n'), {
    title: `${test.id}: ${test.status}`,
    file: comparedWith?.replaceAll('##[', '## ['),
    startLine: (comparison?.worst ?? comparison?.first)?.line,
  })
}
