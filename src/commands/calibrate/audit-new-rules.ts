import { relativePath } from '../../base/paths.js'
import { withoutAllowed } from '../../base/warning.js'
import { ownWarnings } from '../../compare/index.js'
import { ALL_HIDDEN_CODES } from '../../suite/warning-codes.js'
import type { OutputAudit } from '../audit/audit-result.js'
import type { FullyHiddenOutput } from './allowed-warnings.js'
import { auditWith } from './audit-additions.js'
import type { PlannedSeries, RuleProposal } from './propose-rules.js'
import { idsOf } from './series.js'

interface NewRulesAudit {
  readonly audits: OutputAudit[]
  /** The oracles in which no value is left to check. */
  readonly oracles: string[]
  /** The outputs that need an `allow`, or a strict run would fail on the warning that nothing is checked. */
  readonly toAllow: FullyHiddenOutput[]
}

/** Finds what the proposals leave unchecked. `allowed` has the allowed warning codes of each test. */
export async function auditNewRules(
  plannedSeries: readonly PlannedSeries[],
  proposals: readonly RuleProposal[],
  root: string,
  allowed: ReadonlyMap<string, readonly string[]>,
): Promise<NewRulesAudit> {
  const found: NewRulesAudit = { audits: [], oracles: [], toAllow: [] }
  for (const planned of plannedSeries) {
    for (const audit of await auditOf(planned, root, allowed)) {
      const codes = proposals.length > 0 ? await newlyAllHidden(planned, audit) : []
      found.audits.push({ ...audit, warnings: withoutAllowed(audit.warnings, codes) })
      if (codes.length > 0) found.toAllow.push({ planned, codes })
      // Ignoring every line of stderr gives no warning, but the user should still be told of it.
      const isAllIgnored = audit.values.checked === 0 && audit.values.unchecked > 0
      if (codes.length > 0 || isAllIgnored) found.oracles.push(audit.oracle)
    }
  }
  return found
}

async function auditOf(
  planned: PlannedSeries,
  root: string,
  allowed: ReadonlyMap<string, readonly string[]>,
): Promise<OutputAudit[]> {
  const { series, added } = planned
  const audit = added.length > 0 ? await auditWith(planned, added) : undefined
  const names = {
    test: idsOf(series)[0] ?? '',
    name: series.name,
    oracle: relativePath(root, series.oraclePath),
  }
  if (!audit) return []
  const warnings = ownWarnings(audit.warnings, series.spec.kind === 'stderr')
  const allow = [...(allowed.get(names.test) ?? []), ...(series.spec.allow ?? [])]
  return [{ ...names, ...audit, warnings: withoutAllowed(warnings, allow) }]
}

/**
 * The codes of the warnings that every value is hidden, if the new rules cause them. If the user's own rules
 * already hid every value, the warning must not be allowed.
 */
async function newlyAllHidden(planned: PlannedSeries, { warnings }: OutputAudit): Promise<string[]> {
  const codes = warnings.map(({ code }) => code).filter((code) => ALL_HIDDEN_CODES.includes(code))
  const before = codes.length > 0 ? await auditWith(planned, []) : undefined
  return before?.warnings.some(({ code }) => ALL_HIDDEN_CODES.includes(code)) ? [] : codes
}
