import type { Content } from '../../base/content.js'
import { visibleLine } from '../../base/display.js'
import { UsageError } from '../../base/usage-error.js'
import type { Warning } from '../../base/warning.js'
import type { Comparison, Difference } from '../comparison.js'
import { chooseFormat } from '../formats/choose-format.js'
import { FORMATS } from '../formats/formats.js'
import { checkSectionsEnd } from '../formats/text/kept-lines.js'
import { checkFitsInMemory } from '../limits.js'
import { type CompareContext, passed } from '../outcome.js'
import { Pace } from '../pace.js'
import { maskName, patternNames, ruleName } from '../rules/rule-names.js'
import type { Rules } from '../rules/rules.js'
import { OracleAudit } from './oracle-audit.js'
import { unusedPatternWarning, warningsOf } from './rule-warnings.js'

/** What the rules check of one oracle, and what they would not notice. Plain JSON. */
export interface ContentAudit {
  /** How the oracle is read. */
  readonly as: Comparison['as']
  /** Numbers, the cells of a table, the scalars of JSON, and masked pieces of text. */
  readonly values: { readonly checked: number; readonly unchecked: number }
  readonly rules: readonly RuleUse[]
  /** The value that may move furthest for its size. */
  readonly loosest?: LoosestValue
  readonly warnings: readonly Warning[]
  /** The oracle's text with each unchecked part between ⟦ and ⟧, if it was asked for. */
  readonly marked?: string
}

export interface RuleUse {
  /** Such as `ignore-lines: '^Host'`. */
  readonly rule: string
  /** The lines, pieces of text or values that it applies to. */
  readonly matches: number
  /** The values that it leaves unchecked. */
  readonly hides: number
}

export interface LoosestValue extends Omit<Difference, 'actual' | 'absoluteError' | 'relativeError'> {
  /** The error that it may have. */
  readonly allowed: number
  /** That error as a fraction of the value. */
  readonly share: number
}

export interface AuditContext extends Omit<CompareContext, 'comparator'> {
  /** Whether to give `marked`. */
  readonly show?: boolean
}

/** Audits an oracle under its rules. It runs a `filter`, but no `checker`. Throws a UsageError when a rule cannot apply. */
export async function auditContent(
  oracle: Content,
  rules: Rules,
  context: AuditContext = {},
): Promise<ContentAudit> {
  let result: ContentAudit = { as: 'checker', values: { checked: 0, unchecked: 0 }, rules: [], warnings: [] }
  try {
    if (rules.checker !== undefined) return result
    if (rules.filter === undefined) return await auditAsItIs(oracle, rules, context)
    const { compareByCommands } = await import('../external/commands.js')
    await compareByCommands(oracle, oracle, rules, context, async (filtered) => {
      result = await auditAsItIs(filtered, rules, context)
      return passed(result.as, 0)
    })
    return result
  } catch (error) {
    if (!(error instanceof UsageError) || context.name === undefined) throw error
    throw new UsageError(`${visibleLine(context.name)}: ${error.message}`)
  }
}

async function auditAsItIs(
  oracle: Content,
  rules: Rules,
  { name, signal, show }: AuditContext,
): Promise<ContentAudit> {
  const job = { expected: oracle, actual: oracle, rules, name, pace: new Pace(signal) }
  const as = await chooseFormat(job, false)
  if (as === 'json') checkFitsInMemory('as: json', [oracle])
  if (FORMATS[as].isText) await checkSectionsEnd(job)
  const audit = new OracleAudit(rules, show ? 'marked' : 'counts')
  await (await FORMATS[as].load()).audit(job, audit)
  const { values, uses, loosest, marked } = audit
  const declared = [
    ...patternNames(rules),
    ...(rules.masks ?? []).filter((mask) => mask !== 'ansi').map(maskName),
    ...Object.keys(rules.fields ?? {}).map((key) => ruleName('fields', key)),
  ]
  const names = as === 'bytes' ? [] : [...new Set([...declared, ...uses.keys()])]
  const unused = as === 'bytes' ? [] : audit.unusedPatterns
  return JSON.parse(
    JSON.stringify({
      as,
      values,
      rules: names.map((rule) => ({ rule, matches: 0, hides: 0, ...uses.get(rule) })),
      loosest: loosest && {
        ...loosest.locate(),
        allowed: finite(loosest.allowed),
        share: finite(loosest.share),
      },
      warnings: [...warningsOf(audit, name), ...unused.map(unusedPatternWarning)],
      marked: show && as !== 'bytes' ? marked.map((line) => `${line}\n`).join('') : undefined,
    } satisfies ContentAudit),
  )
}

function finite(amount: number): number {
  return Number(Math.min(amount, 1e308).toPrecision(6))
}
