import type { Content } from '../../../base/content.js'
import { UsageError } from '../../../base/usage-error.js'
import type { CompareJob } from '../../compare-job.js'
import { decodedChunks } from '../../lines/decoded-chunks.js'
import { type LineKind, type LineSource, lengthOf } from '../../lines/line.js'
import { withLineRules } from '../../lines/line-rules.js'
import { withHeadings } from '../../lines/moved-values.js'
import { readLines } from '../../lines/read-lines.js'
import { failed, type Outcome } from '../../outcome.js'
import { quoted } from '../../rules/rule-names.js'
import { hasLineRules } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'
import { type UnendedBlock, withSections } from './sections.js'

/**
 * Yields the lines that `sections` and the line rules keep. `needsHeadings` is for the oracle, whose lines note
 * their heading.
 */
export function keptLines(
  content: Content,
  rules: Rules,
  reading: LineKind,
  needsHeadings: boolean = false,
): LineSource {
  let source: LineSource = readLines(decodedChunks(content), reading)
  if (needsHeadings) source = withHeadings(source)
  if (rules.sections?.length) source = withSections(source, rules)
  return hasLineRules(rules) ? withLineRules(source, rules, reading) : source
}

/** Throws a UsageError if `only-lines` or `only: true` keeps no line of the oracle. */
export function checkKeepsLines({ expected, rules }: CompareJob): void {
  const bySection = rules.sections?.some(({ only }) => only)
  if (!(bySection || rules.onlyLines?.length) || keptLines(expected, rules, 'text')()) return
  const rule = rules.onlyLines?.length ? '"only-lines"' : '"only: true" in "sections"'
  throw new UsageError(
    `${rule} keeps no line of the oracle, so nothing would be compared. Correct the regular expression.`,
  )
}

async function unendedBlock(
  content: Content,
  { rules, pauser }: CompareJob,
): Promise<UnendedBlock | undefined> {
  if (!rules.sections?.some(({ to }) => to !== undefined)) return undefined
  const source = withSections(readLines(decodedChunks(content), 'text'), rules)
  for (let line = source(); line; line = source()) if (pauser.isDue(lengthOf(line))) await pauser.pause()
  return source.tracker.unended
}

function describe({ section, line }: UnendedBlock, side: string): string {
  return `the section that starts on line ${line} of the ${side} never ends: no later line matches ${quoted(section.to ?? '')}`
}

/**
 * Throws a UsageError for a section that never ends. It is for identical sides, where regenerating would fix
 * nothing.
 */
export async function checkSectionsEnd(job: CompareJob): Promise<void> {
  const block = await unendedBlock(job.expected, job)
  if (block) throw new UsageError(`${describe(block, 'oracle')}. Correct its "to".`)
}

/**
 * Runs `compare`, but fails if a section never ends. That failure shows the differences as if the section were
 * not set.
 */
export async function compareEndedSections(
  job: CompareJob,
  compare: (job: CompareJob) => Promise<Outcome>,
): Promise<Outcome> {
  for (const side of ['oracle', 'output'] as const) {
    const block = await unendedBlock(side === 'oracle' ? job.expected : job.actual, job)
    if (!block) continue
    const sections = job.rules.sections?.filter((section) => section !== block.section && !section.only)
    const { comparison, fullDiff } = await compare({ ...job, rules: { ...job.rules, sections } })
    const { equal: _, toleranceUsed: __, ...details } = comparison
    const cause = { kind: 'unended-section', message: describe(block, side) } as const
    const summary = details.summary ?? cause.message
    return failed({ ...details, summary, cause, suggestion: undefined, advice: undefined }, fullDiff)
  }
  return compare(job)
}
