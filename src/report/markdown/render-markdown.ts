import type { Report } from '../report.js'
import {
  type Regeneration,
  type WorkflowResult,
  type WorkflowRun,
  workflowPasses,
} from '../workflow-result.js'
import { type AcceptOutcome, acceptanceBody } from './acceptance.js'
import { failureSection } from './failures.js'
import { footer, heading } from './heading.js'
import { nextSteps } from './next-steps.js'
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
  const result = { legs: [{ label: report.dir, report, artifacts: [] }] }
  return `${fitted(COMMENT, (limits) => compose(result, limits, true))}\n`
}

/** The body of a comment or an issue. It ends in an ordinary line, to which a marker can be added. */
export function renderComment(result: WorkflowResult): string {
  return fitted(COMMENT, (limits) => compose(result, limits, !workflowPasses(result)))
}

export function renderJobSummary(result: WorkflowResult): string {
  return `${fitted(SUMMARY, (limits) => compose(result, limits, true))}\n`
}

export function renderProposal(regeneration: Regeneration, workflowRun: WorkflowRun): string {
  return fitted(COMMENT, ({ rows }) => proposalBody(regeneration, workflowRun, rows))
}

export function renderAcceptance(outcome: AcceptOutcome, workflowRun: WorkflowRun): string {
  return fitted(COMMENT, ({ rows }) => acceptanceBody(outcome, workflowRun, rows))
}

function compose(result: WorkflowResult, { rows, charts }: SizeLimits, withNotes: boolean): string {
  const { review = [], weakened = [] } = result
  const body = blocks(
    problemSection(result, rows),
    bisectionSection(result, rows),
    failureSection(result.legs, rows, charts),
    nextSteps(result, rows),
    weakenedSection(weakened, rows),
    warningSection(result, rows),
    regenerationSection(result, rows),
    editedOraclesSection(review, rows),
    withNotes && noteSection(result, rows),
  )
  return body ? blocks(heading(result), body, footer(result)) : `${heading(result)}\n${footer(result)}`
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
