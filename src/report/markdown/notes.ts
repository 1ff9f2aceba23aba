import { counted } from '../../base/display.js'
import { driftingTests, isSkippedOnPurpose, largestToleranceUsed, percentUsed } from '../verdict.js'
import { notesIn, problemsOf } from '../warnings.js'
import { testsOf, type WorkflowResult } from '../workflow-result.js'
import { commitLink } from './links.js'
import { blocks, code, excerpt, fenced, fold, prose } from './syntax.js'

/** Why there is no verdict on some or all tests, or reason to doubt it. */
export function problemSection({ legs, problems = [], notices = [] }: WorkflowResult, rows: number): string {
  const ofLegs = legs.flatMap(({ label, report, problem }) => {
    const text = problem ?? (report?.result === 'interrupted' ? 'The run was interrupted.' : undefined)
    return [text ?? [], report ? problemsOf(report) : []]
      .flat()
      .map((each) => (legs.length > 1 ? `${label}: ${each}` : each))
  })
  const all = [...problems, ...ofLegs, ...notices]
  return blocks(
    ...all.slice(0, rows).map(problemBlock),
    all.length > rows && `…and ${counted(all.length - rows, 'more problem')}.`,
  )
}

function problemBlock(text: string): string {
  const [first = '', ...rest] = text.split('\n')
  return blocks(`⚠️ ${prose(first, 800)}`, rest.length > 0 && fenced(excerpt(rest.join('\n'), 20), 'text'))
}

export function bisectionSection({ bisection, workflowRun }: WorkflowResult, rows: number): string {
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

/** What deserves a look but fails nothing, folded. */
export function noteSection(result: WorkflowResult, rows: number): string {
  const tests = testsOf(result)
  const remarks = result.legs.flatMap(({ report }) => {
    const notesOf = report && notesIn(report)
    return (report?.tests ?? []).flatMap((test) =>
      (notesOf?.(test) ?? []).map((text) => `${code(test.id)}: ${prose(text)}`),
    )
  })
  const notes = new Set([
    ...tests.filter((test) => test.flaky).map((test) => `${code(test.id)} passed only on a retry`),
    ...remarks,
    ...tests
      .filter(isSkippedOnPurpose)
      .map((test) => `${code(test.id)} was skipped: ${prose(test.cause ?? '')}`),
    ...driftingTests(tests).map(
      (test) => `${code(test.id)} uses ${percentUsed(largestToleranceUsed(test))} of its tolerance`,
    ),
    ...tests
      .filter((test) => test.status === 'known-failure')
      .map((test) => `${code(test.id)} is a known failure`),
  ])
  if (notes.size === 0) return ''
  const shown = [...[...notes].slice(0, rows), ...(notes.size > rows ? ['…'] : [])]
  return fold(counted(notes.size, 'note'), shown.map((note) => `- ${note}`).join('\n'))
}
