import type { Content } from '../../base/content.js'
import { chooseFormat } from '../formats/choose-format.js'
import { FORMATS } from '../formats/formats.js'
import { looksInside } from '../formats/gzip/is-gzip.js'
import { withUnpackedSides } from '../formats/gzip/unpacked-job.js'
import { checkSectionsEnd } from '../formats/text/kept-lines.js'
import { checkFitsInMemory } from '../limits.js'
import { Pauser } from '../pauser.js'
import { maskName, patternNames, ruleName } from '../rules/rule-names.js'
import type { Rules } from '../rules/rules.js'
import type { AuditContext, AuditedContent } from './content-audit.js'
import { notesOn } from './notes.js'
import { OracleAudit } from './oracle-audit.js'
import { auditWarnings } from './rule-warnings.js'
import { reportablePatterns } from './unused-patterns.js'

/** Gzip that cannot be unpacked passes only by its bytes, and is audited as such. */
export function readAndAudit(oracle: Content, rules: Rules, context: AuditContext): Promise<AuditedContent> {
  if (!looksInside(rules)) return auditAsItIs(oracle, rules, context)
  return withUnpackedSides(
    { expected: oracle, actual: oracle, rules, pauser: new Pauser(context.signal) },
    ({ expected }) => auditAsItIs(expected, rules, context),
    () => auditAsItIs(oracle, { as: 'bytes' }, context),
  )
}

async function auditAsItIs(
  oracle: Content,
  rules: Rules,
  { name, signal, show }: AuditContext,
): Promise<AuditedContent> {
  const job = { expected: oracle, actual: oracle, rules, name, pauser: new Pauser(signal) }
  const as = await chooseFormat(job, false)
  if (as === 'json') checkFitsInMemory('as: json', [oracle])
  if (FORMATS[as].isText) await checkSectionsEnd(job)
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
    notes: [...notesOn(rules, as), ...audit.notes],
    warnings: auditWarnings(audit, name),
    marked: show && marked.length > 0 ? marked.map((line) => `${line}\n`).join('') : undefined,
    unusedPatterns: reportablePatterns(audit.unusedPatterns, rules, name),
  }
}

function finite(amount: number): number {
  return Number(Math.min(amount, 1e308).toPrecision(6))
}
