import type { Report } from '../report.js'
import { type AcceptOutcome, acceptanceBody } from './acceptance.js'
import { type Account, accountPasses, type Origin, type Regeneration } from './account.js'
import { failureSection } from './failures.js'
import { footer, heading } from './heading.js'
import { nextSteps } from './next-steps.js'
import { blameSection, noteSection, problemSection } from './notes.js'
import { editedOraclesSection } from './oracle-changes.js'
import { proposalBody, regenerationSection } from './regeneration.js'
import { blocks } from './syntax.js'
import { warningSection } from './warnings.js'
import { weakenedSection } from './weakened.js'

interface Room {
  readonly bytes: number
  readonly rows: number
  readonly charts: number
}

/** GitHub refuses a body of 65,536 characters. The rest is kept for the marker that identifies it. */
const COMMENT: Room = { bytes: 64_000, rows: 20, charts: 3 }
/** GitHub drops a summary of more than 1 MiB. */
const SUMMARY: Room = { bytes: 1_000_000, rows: 200, charts: 10 }

/** A report as GitHub-flavoured Markdown, small enough for a comment. */
export function renderMarkdown(report: Report): string {
  const account = { legs: [{ label: report.dir, report, artifacts: [] }] }
  return `${fitted(COMMENT, (room) => compose(account, room, true))}\n`
}

/** The body of a comment or an issue. It ends in an ordinary line, to which a marker can be added. */
export function renderComment(account: Account): string {
  return fitted(COMMENT, (room) => compose(account, room, !accountPasses(account)))
}

export function renderSummary(account: Account): string {
  return `${fitted(SUMMARY, (room) => compose(account, room, true))}\n`
}

export function renderProposal(regeneration: Regeneration, origin: Origin): string {
  return fitted(COMMENT, ({ rows }) => proposalBody(regeneration, origin, rows))
}

export function renderAcceptance(outcome: AcceptOutcome, origin: Origin): string {
  return fitted(COMMENT, ({ rows }) => acceptanceBody(outcome, origin, rows))
}

function compose(account: Account, { rows, charts }: Room, withNotes: boolean): string {
  const { review = [], weakened = [] } = account
  const body = blocks(
    problemSection(account, rows),
    blameSection(account, rows),
    failureSection(account.legs, rows, charts),
    nextSteps(account, rows),
    weakenedSection(weakened, rows),
    warningSection(account, rows),
    regenerationSection(account, rows),
    editedOraclesSection(review, rows),
    withNotes && noteSection(account, rows),
  )
  return body ? blocks(heading(account), body, footer(account)) : `${heading(account)}\n${footer(account)}`
}

/** Drops the charts, then rows, until the text fits. Cutting the text itself could leave a fence or a fold open. */
function fitted(room: Room, render: (room: Room) => string): string {
  const text = render(room)
  if (Buffer.byteLength(text) <= room.bytes || room.rows === 0) return text
  return fitted(
    room.charts > 0 ? { ...room, charts: 0 } : { ...room, rows: Math.floor(room.rows / 2) },
    render,
  )
}
