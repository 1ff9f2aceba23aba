import { counted } from '../../base/display.js'
import { driftingTests, isSkippedOnPurpose, percentUsed, toleranceUsed } from '../verdict.js'
import { notesIn, problemsOf } from '../warnings.js'
import { type Account, testsOf } from './account.js'
import { commitLink } from './links.js'
import { blocks, code, excerpt, fenced, fold, prose } from './syntax.js'

/** Why there is no verdict on some or all tests, or reason to doubt it. */
export function problemSection({ legs, problems = [], notices = [] }: Account, rows: number): string {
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

export function blameSection({ blame, origin }: Account, rows: number): string {
  if (!blame || !origin) return ''
  if ('obstacle' in blame) return `**The first bad commit was not found.** ${prose(blame.obstacle, 600)}`
  const lines = blame.suspects
    .slice(0, rows)
    .map(({ sha, subject, author }) => `${commitLink(origin, sha)} ${code(subject)} by ${prose(author, 80)}`)
  if (blame.suspects.length === 1) return `**First bad commit:** ${lines[0]}`
  return blocks(
    `**The first bad commit is one of ${blame.suspects.length}**, as some could not be built or tested:`,
    lines.map((line) => `- ${line}`).join('\n'),
  )
}

/** What deserves a look but fails nothing, folded. */
export function noteSection(account: Account, rows: number): string {
  const tests = testsOf(account)
  const remarks = account.legs.flatMap(({ report }) => {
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
      (test) => `${code(test.id)} uses ${percentUsed(toleranceUsed(test))} of its tolerance`,
    ),
    ...tests
      .filter((test) => test.status === 'known-failure')
      .map((test) => `${code(test.id)} is a known failure`),
  ])
  if (notes.size === 0) return ''
  const shown = [...[...notes].slice(0, rows), ...(notes.size > rows ? ['…'] : [])]
  return fold(counted(notes.size, 'note'), shown.map((note) => `- ${note}`).join('\n'))
}
