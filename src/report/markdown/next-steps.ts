import { visibleLine } from '../../base/display.js'
import type { LegCommands } from '../view/next-steps.js'
import type { WorkflowView } from '../view/workflow-view.js'
import { artifactLink } from './links.js'
import { blocks, code, fenced } from './syntax.js'

const MAX_COMMAND_LENGTH = 1000

/** How to reproduce the failures, and how to accept them. */
export function nextStepsSection(view: WorkflowView, rows: number): string {
  const { artifacts, workflowRun } = view
  const legs = view.nextSteps.legs.slice(0, Math.ceil(rows / 5))
  if (legs.length === 0) return ''
  const acceptable = legs.filter(({ accept }) => accept.length > 0)
  const link = workflowRun && artifactLink(artifacts, workflowRun)
  const invitation = link ? `Open ${code('report.html')} in the ${link}, or reproduce it:` : 'Reproduce it:'
  return blocks(
    `**${acceptable.length > 0 ? 'Not intended?' : 'Find the cause.'}** ${invitation}`,
    commandBlock(legs.map(({ rerun }) => rerun)),
    acceptable.length > 0 && howToAccept(view, acceptable, rows),
  )
}

function howToAccept(view: WorkflowView, legs: readonly LegCommands[], rows: number): string {
  const { workflowRun, nextSteps } = view
  const lines = legs.flatMap(({ accept }) => accept)
  const isUploaded = legs.some((leg) => leg.isUploaded)
  const ofLegs =
    view.legs.length > 1 ? `the output of ${legs.map(({ label }) => code(label)).join(', ')}` : undefined
  const ofRun = isUploaded || !workflowRun ? "this run's output" : 'the output of that rerun'
  const orRegenerate = workflowRun ? ` (or run the workflow with ${code('regen: true')})` : ''
  return blocks(
    nextSteps.acceptLabel && isUploaded
      ? `**Intended?** Add the label ${code(nextSteps.acceptLabel)} to commit this run's output as the new oracle. Or accept ${ofLegs ?? 'it'} in your clone:`
      : `**Intended?** Accept ${ofLegs ?? ofRun} as the new oracle and commit it${orRegenerate}:`,
    commandBlock(lines.slice(0, 2 * rows)),
    lines.length > 2 * rows && 'Do the same for the artifacts of the other shards.',
  )
}

export function commandBlock(lines: readonly string[]): string {
  // A command that is cut short could do something else, so a long one is left out whole.
  const shown = lines.map((line) =>
    line.length > MAX_COMMAND_LENGTH ? '# This command is too long to show.' : visibleLine(line),
  )
  return fenced(shown.join('\n'), 'sh')
}
