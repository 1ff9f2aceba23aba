import type { Content } from '../../base/content.js'
import { withOracleName } from '../oracle-errors.js'
import type { Rules } from '../rules/rules.js'
import { needsThread } from '../threads/needs-thread.js'
import { auditInThread } from '../threads/pool.js'
import type { AuditContext, AuditedContent } from './content-audit.js'

const CHECKER_NOTE = 'a checker decides, and what it checks cannot be seen from here'
const UNRUN_FILTER_NOTE = 'the filter was not run, so no values were counted'
const UNREAD = { values: { checked: 0, unchecked: 0 }, couldBecomeZero: 0, rules: [], warnings: [] }

/** Audits an oracle under its rules. It never runs a `checker`. Throws a UsageError when a rule cannot apply. */
export async function auditContent(
  oracle: Content,
  rules: Rules,
  context: AuditContext = {},
): Promise<AuditedContent> {
  if (rules.checker !== undefined) return { as: 'checker', ...UNREAD, notes: [CHECKER_NOTE] }
  return withOracleName(context.name, async () => {
    if (rules.filter === undefined) return auditWithinLimits(oracle, rules, context)
    if (context.runsFilter === false) return { ...UNREAD, notes: [UNRUN_FILTER_NOTE] }
    const { withFiltered } = await import('../external/filter-and-checker.js')
    return withFiltered(oracle, rules.filter, context, (text) => auditWithinLimits(text, rules, context))
  })
}

/** The time limit and the signal can stop a regular expression only if it runs in a worker thread. */
async function auditWithinLimits(
  oracle: Content,
  rules: Rules,
  context: AuditContext,
): Promise<AuditedContent> {
  if (needsThread(oracle, oracle, rules, {})) return auditInThread(oracle, rules, context)
  const { readAndAudit } = await import('./read-and-audit.js')
  return readAndAudit(oracle, rules, context)
}
