// The view of all the legs of a workflow, which Markdown and the Action's annotations and outputs lay out.
import { counted, grouped } from '../../base/display.js'
import type { Report, ReportWarning } from '../report.js'
import { countStatuses, failsRun, isUnfinished } from '../verdict.js'
import {
  allowSetting,
  groupWarnings,
  joinWarnings,
  problemsOf,
  reportWarnings,
  type WarningGroup,
} from '../warnings.js'
import { legPasses, reportsOf, testsOf, type WorkflowResult, workflowPasses } from '../workflow-result.js'
import { failuresAcrossLegs, type WorkflowFailure } from './leg-failures.js'
import { acceptFromArtifact, type NextSteps, nextStepsOf } from './next-steps.js'
import { notesOf, type TestNote } from './notes.js'
import { type StatusCount, statusCounts } from './report-view.js'
import { viewOfWeakenings, type WeakeningsView } from './weakenings-view.js'

export interface WorkflowView
  extends Pick<WorkflowResult, 'workflowRun' | 'bisection' | 'regeneration' | 'review'> {
  readonly passes: boolean
  readonly headline: WorkflowHeadline
  readonly legs: readonly { readonly label: string; readonly passes: boolean }[]
  readonly artifacts: WorkflowResult['legs'][number]['artifacts']
  /** Empty where every test passed, as the headline then gives the count. */
  readonly counts: readonly StatusCount[]
  readonly problems: readonly ProblemView[]
  readonly failures: readonly WorkflowFailure[]
  readonly nextSteps: NextSteps
  /** The commands that take regenerated oracles from the artifact. Absent where nothing was uploaded. */
  readonly fetchRegenerated?: readonly string[]
  readonly weakenings?: WeakeningsView
  readonly warnings: readonly WarningGroup[]
  /** Set where warnings fail a strict run: the line of oracle.yml that accepts them. */
  readonly allowSetting?: string
  readonly notes: readonly TestNote[]
}

export interface WorkflowHeadline {
  readonly kind: 'failed' | 'regenerated' | 'passed'
  readonly text: string
}

/** Why some tests have no verdict, or a reason to doubt their verdict. */
export interface ProblemView {
  readonly text: string
  /** What a command printed about it. */
  readonly printed?: string
}

export function viewOfWorkflow(result: WorkflowResult): WorkflowView {
  const { legs, workflowRun, bisection, regeneration, review, weakened = [] } = result
  const reports = reportsOf(result)
  const counts = countStatuses(testsOf(result))
  const failingWarnings = warningsAcross(reports.filter(({ strict }) => strict))
  const { report, artifacts: [artifact] = [] } = legs[0] ?? {}
  return {
    workflowRun,
    bisection,
    regeneration,
    review,
    passes: workflowPasses(result),
    headline: headlineOf(result, counts, failingWarnings.length),
    legs: legs.map((leg) => ({ label: leg.label, passes: legPasses(leg) })),
    artifacts: legs.flatMap((leg) => leg.artifacts),
    counts: counts.passed < counts.total ? statusCounts(counts) : [],
    problems: problemTexts(result).map(viewOfProblem),
    failures: failuresAcrossLegs(legs),
    nextSteps: nextStepsOf(result),
    fetchRegenerated: report && artifact && workflowRun && acceptFromArtifact(report, artifact, workflowRun),
    weakenings: viewOfWeakenings(weakened),
    warnings: groupWarnings(warningsAcross(reports)),
    allowSetting: failingWarnings.length > 0 ? allowSetting(failingWarnings) : undefined,
    notes: notesOf(reports),
  }
}

function warningsAcross(reports: readonly Report[]): ReportWarning[] {
  return joinWarnings(reports.flatMap(reportWarnings))
}

function headlineOf(
  result: WorkflowResult,
  counts: Report['counts'],
  failingWarnings: number,
): WorkflowHeadline {
  const all = counted(counts.total, 'regression test')
  const failure = failureHeadline(result, counts, failingWarnings)
  if (failure) return { kind: 'failed', text: failure }
  const rewritten = counts.updated + counts.generated
  if (rewritten > 0)
    return { kind: 'regenerated', text: `Oracles regenerated for ${grouped(rewritten)} of ${all}` }
  if (counts.passed < counts.total)
    return { kind: 'passed', text: `No regressions among ${counted(counts.total, 'test')}` }
  return { kind: 'passed', text: `${counts.total > 1 ? 'All ' : ''}${all} passed` }
}

function failureHeadline(
  result: WorkflowResult,
  { total, skipped }: Report['counts'],
  failingWarnings: number,
): string | undefined {
  const { legs, problems = [], regeneration } = result
  const [tests, reports] = [testsOf(result), reportsOf(result)]
  const all = counted(total, 'regression test')
  const failing = tests.filter(failsRun).length
  if (failing > 0) return `${grouped(failing)} of ${all} failed`
  const isComplete =
    problems.length === 0 && legs.every((leg) => leg.problem === undefined) && !tests.some(isUnfinished)
  if (isComplete && reports.some((report) => report.problems?.length))
    return `The result of ${all} cannot be trusted`
  if (isComplete && reports.some((report) => problemsOf(report).length > 0))
    return skipped === total ? 'Every regression test was skipped' : 'A leg skipped every regression test'
  if (isComplete && failingWarnings > 0)
    return `${counted(failingWarnings, 'warning fails', 'warnings fail')} the strict run of ${all}`
  if (problems.length > 0 && regeneration?.changes.length && regeneration.delivery.to === 'artifact')
    return 'New oracles were not committed'
  if (workflowPasses(result)) return undefined
  return `Regression tests ${total > 0 ? 'did not finish' : 'could not run'}`
}

function problemTexts({ legs, problems = [], notices = [] }: WorkflowResult): string[] {
  const ofLegs = legs.flatMap(({ label, report, problem }) => {
    const text = problem ?? (report?.result === 'interrupted' ? 'The run was interrupted.' : undefined)
    return [text ?? [], report ? problemsOf(report) : []]
      .flat()
      .map((each) => (legs.length > 1 ? `${label}: ${each}` : each))
  })
  return [...problems, ...ofLegs, ...notices]
}

/** An artifact stores a problem as one text, in which any lines after the first quote a command's stderr. */
function viewOfProblem(stored: string): ProblemView {
  const [text = '', ...printed] = stored.split('\n')
  return { text, printed: printed.length > 0 ? printed.join('\n') : undefined }
}
