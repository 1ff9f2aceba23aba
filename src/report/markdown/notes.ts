import { counted } from '../../base/display.js'
import type { TestNote } from '../view/notes.js'
import type { ProblemView, WorkflowView } from '../view/workflow-view.js'
import { commitLink } from './links.js'
import { blocks, code, excerpt, fenced, fold, prose } from './syntax.js'

export function problemSection({ problems }: WorkflowView, rows: number): string {
  return blocks(
    ...problems.slice(0, rows).map(problemBlock),
    problems.length > rows && `…and ${counted(problems.length - rows, 'more problem')}.`,
  )
}

function problemBlock({ text, printed }: ProblemView): string {
  return blocks(`⚠️ ${prose(text, 800)}`, printed !== undefined && fenced(excerpt(printed, 20), 'text'))
}

export function bisectionSection({ bisection, workflowRun }: WorkflowView, rows: number): string {
  if (!bisection || !workflowRun) return ''
  if ('obstacle' in bisection)
    return `**The first bad commit was not found.** ${prose(bisection.obstacle, 600)}`
  const lines = bisection.suspects
    .slice(0, rows)
    .map(
      ({ sha, subject, author }) =>
        `${commitLink(workflowRun, sha)} ${code(subject)} by ${prose(author, 80)}`,
    )
  if (bisection.suspects.length === 1) return `**First bad commit:** ${lines[0]}`
  return blocks(
    `**The first bad commit is one of ${bisection.suspects.length}**, as some could not be built or tested:`,
    lines.map((line) => `- ${line}`).join('\n'),
  )
}

/** The notes are folded, as they fail nothing. */
export function noteSection(view: WorkflowView, rows: number): string {
  // Several legs may have the same note.
  const notes = new Set(view.notes.map((note) => code(note.id) + noteText(note)))
  if (notes.size === 0) return ''
  const shown = [...[...notes].slice(0, rows), ...(notes.size > rows ? ['…'] : [])]
  return fold(counted(notes.size, 'note'), shown.map((note) => `- ${note}`).join('\n'))
}

function noteText(note: TestNote): string {
  switch (note.kind) {
    case 'flaky':
      return ' passed only on a retry'
    case 'note':
      return `: ${prose(note.text)}`
    case 'skipped':
      return ` was skipped: ${prose(note.text)}`
    case 'drift':
      return ` uses ${note.percentUsed} of its tolerance`
    case 'known-failure':
      return ' is a known failure'
  }
}
