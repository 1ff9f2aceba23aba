import type { Content } from '../../base/content.js'
import { visibleLine } from '../../base/display.js'
import { UsageError } from '../../base/usage-error.js'
import { chooseFormat } from '../formats/choose-format.js'
import { FORMATS } from '../formats/formats.js'
import { looksInside } from '../formats/gzip/is-gzip.js'
import { withUnpackedSides } from '../formats/gzip/unpacked-job.js'
import { checkFitsInMemory } from '../limits.js'
import type { CompareContext, Outcome } from '../outcome.js'
import { Pace } from '../pace.js'
import { maskName, patternNames, ruleName } from '../rules/rule-names.js'
import type { Rules } from '../rules/rules.js'
import type { ContentAudit } from './content-audit.js'
import { CHECKER_NOTE, notesOn, UNRUN_FILTER_NOTE } from './notes.js'
import { OracleAudit } from './oracle-audit.js'
import { reportablePatterns, warningsOf } from './rule-warnings.js'

export interface AuditContext extends Omit<CompareContext, 'comparator'> {
  /** Whether to give `marked`. */
  readonly show?: boolean
  /** With false, no command is started, and an oracle that has a `filter` is not read. */
  readonly runsFilter?: boolean
}

/** An audit, with what `sharedPatternWarnings` needs. Its warnings leave out those on unused patterns. */
type Audited = ContentAudit & Pick<Outcome, 'unusedPatterns'>

const UNREAD = { values: { checked: 0, unchecked: 0 }, couldBecomeZero: 0, rules: [], warnings: [] }

/** Audits an oracle under its rules. It never runs a `checker`. Throws a UsageError when a rule cannot apply. */
export async function auditContent(
  oracle: Content,
  rules: Rules,
  context: AuditContext = {},
): Promise<Audited> {
  if (rules.checker !== undefined) return { as: 'checker', ...UNREAD, notes: [CHECKER_NOTE] }
  try {
    if (rules.filter === undefined) return await auditUnpacked(oracle, rules, context)
    if (context.runsFilter === false) return { ...UNREAD, notes: [UNRUN_FILTER_NOTE] }
    const { withFiltered } = await import('../external/commands.js')
    return await withFiltered(oracle, rules.filter, context, (text) => auditUnpacked(text, rules, context))
  } catch (error) {
    if (!(error instanceof UsageError) || context.name === undefined) throw error
    throw new UsageError(`${visibleLine(context.name)}: ${error.message}`)
  }
}

/** Gzip that cannot be unpacked passes only by its bytes, and is audited as such. */
function auditUnpacked(oracle: Content, rules: Rules, context: AuditContext): Promise<Audited> {
  if (!looksInside(rules)) return auditAsItIs(oracle, rules, context)
  return withUnpackedSides(
    { expected: oracle, actual: oracle, rules, pace: new Pace(context.signal) },
    ({ expected }) => auditAsItIs(expected, rules, context),
    () => auditAsItIs(oracle, { as: 'bytes' }, context),
  )
}

async function auditAsItIs(
  oracle: Content,
  rules: Rules,
  { name, signal, show }: AuditContext,
): Promise<Audited> {
  const job = { expected: oracle, actual: oracle, rules, name, pace: new Pace(signal) }
  const as = await chooseFormat(job, false)
  if (as === 'json') checkFitsInMemory('as: json', [oracle])
  if (FORMATS[as].isText) await (await import('../formats/text/kept-lines.js')).checkSectionsEnd(job)
  const audit = new OracleAudit(rules, show ? 'marked' : 'counts')
  await (await FORMATS[as].load()).audit(job, audit)
  const { values, couldBecomeZero, uses, loosest, marked } = audit
  const declared = [
    ...patternNames(rules),
    ...(rules.masks ?? []).filter((mask) => mask !== 'ansi').map(maskName),
    ...Object.keys(rules.fields ?? {}).map((key) => ruleName('fields', key)),
  ]
  return {
    as,
    values,
    couldBecomeZero,
    rules: [...new Set([...declared, ...uses.keys()])].map((rule) => ({
      rule,
      matches: 0,
      hiddenValues: 0,
      hiddenLines: 0,
      ...uses.get(rule),
    })),
    loosest: loosest && {
      ...loosest.locate(),
      allowed: finite(loosest.allowed),
      share: finite(loosest.share),
    },
    notes: notesOn(rules, as),
    warnings: warningsOf(audit, name),
    marked: show && marked.length > 0 ? marked.map((line) => `${line}\n`).join('') : undefined,
    unusedPatterns: reportablePatterns(audit.unusedPatterns, rules, name),
  }
}

function finite(amount: number): number {
  return Number(Math.min(amount, 1e308).toPrecision(6))
}
