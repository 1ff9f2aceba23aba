import { shorten, visibleLine } from '../../../base/display.js'
import { fillValueHides } from '../../audit/fill-values.js'
import { UNCHECKED_MARKS } from '../../audit/marked-text.js'
import { OracleAudit } from '../../audit/oracle-audit.js'
import { auditWarnings } from '../../audit/rule-warnings.js'
import type { CompareJob } from '../../compare-job.js'
import { maskedSpans } from '../../masks/masks.js'
import { maskName, ruleName } from '../../rules/rule-names.js'
import type { ScopedBound } from '../../rules/scoped-bound.js'
import type { NumberArray } from '../../tolerance/arrays.js'
import { magnitudeOf } from '../../tolerance/binary.js'
import { checkedBlocks, UnreadableSide, widthOf } from './blocks.js'
import { dateToleranceWarnings } from './date-tolerance.js'
import { doubtfulTypeWarnings } from './doubtful-type.js'
import { allowedStoredError, partTypeOf, shownUnit, valueText } from './stored-pair.js'
import { VariableFields } from './variable-fields.js'
import type { NamedVariable, VariableList } from './variable-list.js'
import { peakIn } from './variable-peak.js'
import { LONGEST_NAME, shapeText, subscriptOf, typeText } from './variable-text.js'

const MOST_WARNINGS = 5

/** Audits the oracle's variables. Attributes do not count as checked values, because they are not results. */
export async function auditArrays(oracle: VariableList, job: CompareJob, audit: OracleAudit): Promise<void> {
  const keys = new VariableFields(job.rules, oracle)
  keys.checkEveryKeyMatches()
  for (const key of keys.ignoringKeys()) audit.expectMatchOf(ruleName('fields', key))
  const show = (line: string, isChecked: boolean): void => {
    const { open, close } = UNCHECKED_MARKS
    if (audit.depth === 'marked')
      audit.marked.push(isChecked ? visibleLine(line) : open + visibleLine(line) + close)
  }
  for (const entry of oracle.entries.values()) {
    const { name, variable, count } = entry
    const bound = keys.boundOf(entry)
    for (const key of keys.keysOf(entry)) audit.matched(ruleName('fields', key))
    show(`${name}: ${typeText(variable)}, ${shapeText(variable)}`, !bound.ignored)
    try {
      if (bound.ignored) audit.hidden(ruleName('fields', bound.field ?? ''), count, true)
      else if (variable.type === 'string') await auditStrings(entry, job, audit)
      else if (entry.attribute === undefined) await auditNumbers(entry, bound, job, audit)
      else audit.checkedText()
    } catch (error) {
      if (!(error instanceof UnreadableSide)) throw error
      // An oracle that cannot be read passes only identical bytes, so all of it is checked.
      audit.checkedText(count)
    }
  }
  if (job.rules.raw?.skip && [...oracle.entries.values()].every(({ count }) => count === 0))
    audit.hidden(`raw: skip ${job.rules.raw.skip}`, 0)
  for (const name of oracle.bookkeeping) {
    const kind = shorten(name.slice(Math.max(0, name.lastIndexOf('@'))), LONGEST_NAME)
    show(`${name}: bookkeeping`, false)
    audit.notes.add(`${kind} is bookkeeping, and is not compared`)
  }
}

async function auditStrings(
  { variable, count, attribute }: NamedVariable,
  job: CompareJob,
  audit: OracleAudit,
): Promise<void> {
  const each = attribute === undefined ? 1 : 0
  if (!job.rules.masks?.length) return audit.checkedText(each * count)
  const spansIn = maskedSpans(job.rules.masks)
  for await (const block of checkedBlocks(variable, 'oracle', job.pauser)) {
    for (const text of block as readonly string[]) {
      const spans = text.split('\n').flatMap(spansIn)
      for (const { mask } of spans) {
        audit.matched(maskName(mask))
        audit.hidden(maskName(mask), 1)
      }
      const rest = spans.reduce((length, { start, end }) => length - end + start, text.length)
      if (spans.length === 0 || rest > 0) audit.checkedText(each)
    }
    if (audit.hasSeenEveryPattern && audit.values.checked > 0) break
  }
}

/** Each variable has its own scale, so it gets an audit and warnings of its own. */
async function auditNumbers(
  entry: NamedVariable,
  bound: ScopedBound,
  job: CompareJob,
  audit: OracleAudit,
): Promise<void> {
  const peak = bound.peakTolerance > 0 && audit.needsPeaks ? await peakIn(entry.variable, job.pauser) : 0
  const mayBeFill = peak >= 1e15 || fillValueHides(peak, Number.MAX_VALUE, 1)
  const own = new OracleAudit({ tolerance: bound.tolerance }, audit.depth, mayBeFill)
  if (entry.count > 0 || !job.rules.raw) audit.checkedText(entry.count)
  if (job.rules.raw && audit.warnings.length < MOST_WARNINGS)
    audit.warnings.push(...(await doubtfulTypeWarnings(entry, job)))
  if (audit.warnings.length < MOST_WARNINGS)
    audit.warnings.push(...(await dateToleranceWarnings(entry, bound, job)))
  if (audit.depth === 'warnings' && bound.tolerance === 0 && !mayBeFill) return
  await auditEachNumber(entry, bound, peak, job, own)
  audit.couldBecomeZero += own.couldBecomeZero
  if (own.loosest && own.loosest.share > (audit.loosest?.share ?? 0)) audit.loosest = own.loosest
  const place = `${shorten(entry.name, LONGEST_NAME)} in ${job.name ?? 'the oracle'}`
  if (audit.warnings.length < MOST_WARNINGS) audit.warnings.push(...auditWarnings(own, place))
}

async function auditEachNumber(
  { name, variable }: NamedVariable,
  bound: ScopedBound,
  peak: number,
  { pauser }: CompareJob,
  audit: OracleAudit,
): Promise<void> {
  const [width, type, fills] = [widthOf(variable), partTypeOf(variable), variable.fills ?? []]
  let start = 0
  for await (const block of checkedBlocks(variable, 'oracle', pauser)) {
    const values = block as NumberArray
    for (let at = 0; at < values.length; at += width) {
      const stored = values[at] as number | bigint
      const imaginary = width === 2 ? (values[at + 1] as number) : undefined
      const value = imaginary === undefined ? Number(stored) : magnitudeOf(Number(stored), imaginary)
      if (value === 0 || fills.includes(stored)) continue
      const position = start + at / width
      audit.checkedNumber(value, allowedStoredError(value, type, bound, peak), bound, peak, () => ({
        variable: shorten(name, LONGEST_NAME) + subscriptOf(variable, position),
        unit: shownUnit(variable),
        expected: valueText(variable, stored, imaginary),
      }))
      if (audit.isSettled) return
    }
    start += values.length / width
  }
}
