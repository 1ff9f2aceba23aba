import type { Report } from '../report.js'
import { viewOfWorkflow, type WorkflowView } from '../view/workflow-view.js'
import type { Regeneration, WorkflowResult, WorkflowRun } from '../workflow-result.js'
import { type AcceptOutcome, acceptanceBody } from './acceptance.js'
import { failureSection } from './failures.js'
import { footer, heading } from './heading.js'
import { nextStepsSection } from './next-steps.js'
import { bisectionSection, noteSection, problemSection } from './notes.js'
import { editedOraclesSection } from './oracle-changes.js'
import { proposalBody, regenerationSection } from './regeneration.js'
import { blocks } from './syntax.js'
import { warningSection } from './warnings.js'
import { weakenedSection } from './weakened-checks.js'

interface SizeLimits {
  readonly bytes: number
  readonly rows: number
  readonly charts: number
}

/** GitHub refuses a body of 65,536 characters. The rest is kept for the marker that identifies it. */
const COMMENT: SizeLimits = { bytes: 64_000, rows: 20, charts: 3 }
/** GitHub drops a summary of more than 1 MiB. */
const SUMMARY: SizeLimits = { bytes: 1_000_000, rows: 200, charts: 10 }

/** A report as GitHub-flavoured Markdown, small enough for a comment. */
export function renderMarkdown(report: Report): string {
  const { dir, shard } = report
  const label = shard ? `${dir} (shard ${shard.index}/${shard.total})` : dir
  const view = viewOfWorkflow({ legs: [{ label, report, artifacts: [] }] })
  return `${fitted(COMMENT, (limits) => compose(view, limits, true))}\n`
}

/** The body of a comment or an issue. It ends in an ordinary line, to which a marker can be added. */
export function renderComment(result: WorkflowResult): string {
  const view = viewOfWorkflow(result)
  return fitted(COMMENT, (limits) => compose(view, limits, !view.passes))
}

export function renderJobSummary(result: WorkflowResult): string {
  const view = viewOfWorkflow(result)
  return `${fitted(SUMMARY, (limits) => compose(view, limits, true))}\n`
}

export function renderProposal(regeneration: Regeneration, workflowRun: WorkflowRun): string {
  return fitted(COMMENT, ({ rows }) => proposalBody(regeneration, workflowRun, rows))
}

export function renderAcceptance(outcome: AcceptOutcome, workflowRun: WorkflowRun): string {
  return fitted(COMMENT, ({ rows }) => acceptanceBody(outcome, workflowRun, rows))
}

function compose(view: WorkflowView, { rows, charts }: SizeLimits, withNotes: boolean): string {
  const body = blocks(
    problemSection(view, rows),
    bisectionSection(view, rows),
    failureSection(view, rows, charts),
    nextStepsSection(view, rows),
    weakenedSection(view.weakenings, rows),
    warningSection(view, rows),
    regenerationSection(view, rows),
    editedOraclesSection(view.review ?? [], rows),
    withNotes && noteSection(view, rows),
  )
  return body ? blocks(heading(view), body, footer(view)) : `${heading(view)}\n${footer(view)}`
}

/** Drops the charts, then rows, until the text fits. Cutting the text itself could leave a fence or a fold open. */
function fitted(limits: SizeLimits, render: (limits: SizeLimits) => string): string {
  const text = render(limits)
  if (Buffer.byteLength(text) <= limits.bytes || limits.rows === 0) return text
  return fitted(
    limits.charts > 0 ? { ...limits, charts: 0 } : { ...limits, rows: Math.floor(limits.rows / 2) },
    render,
  )
}
