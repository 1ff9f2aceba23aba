import { markedText } from '../../audit/mark-unchecked.js'
import type { OracleAudit } from '../../audit/oracle-audit.js'
import { ruleWarning } from '../../audit/warning-codes.js'
import type { CompareJob } from '../../compare-job.js'
import type { Difference } from '../../comparison.js'
import { lineColumns } from '../../lines/columns.js'
import { namesOf } from '../../lines/labels.js'
import { bytesOf, copyLine, type Line, lengthOf } from '../../lines/line.js'
import { scanLine } from '../../lines/line-pair.js'
import { NumberRow } from '../../numbers/number-row.js'
import { ColumnKeys } from '../../rules/column-keys.js'
import { ruleName } from '../../rules/rule-names.js'
import { hasFields, usesPeaks } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'
import type { ScopedBound } from '../../rules/scoped-bound.js'
import { mustBeEqual, printedAllowedError } from '../../tolerance/printed.js'
import { rawCells } from '../table/layout.js'
import { numberedHeaderWarnings } from '../table/numbered-header.js'
import { auditRawLines, type HiddenParts } from './audit-raw-lines.js'
import { checkKeepsLines } from './kept-lines.js'
import { namedKeyIn } from './labelled-rows.js'
import { openSides, type TextFormatName } from './open-sides.js'
import { TitledRows } from './titled-rows.js'

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the marks of masks and the breaks between cells
const MARKS_AND_BLANKS = /\0[^\0]*\0|[\s\x1f]+/g

/** Audits an oracle of text. Its values are its numbers, and in a table also the cells that hold no number. */
export async function auditLines(job: CompareJob, as: TextFormatName, audit: OracleAudit): Promise<void> {
  const parts = await auditRawLines(job, 'lines', audit)
  checkKeepsLines(job)
  const rules = audit.needsPeaks ? job.rules : withoutPeaks(job.rules)
  const sides = await openSides({ ...job, rules, actual: job.expected }, as)
  const auditor = new LineAuditor(audit, sides.general, parts, job)
  const next = sides.expected()
  for (let line = next(); line && !audit.isSettled; line = next()) {
    auditor.add(line)
    if (job.pauser.isDue(lengthOf(line))) await job.pauser.pause()
  }
  for (const { message } of sides.warnings) auditor.warnOutsideTable(message)
  audit.marked = [...parts.values()].map(({ text, spans }) => markedText(text, spans))
}

function withoutPeaks(rules: Rules): Rules {
  if (!usesPeaks(rules)) return rules
  // The rule is set to 0 and not removed, so that its field or section still replaces the general tolerances.
  return JSON.parse(JSON.stringify(rules, (key, value) => (key === 'peakTolerance' && value > 0 ? 0 : value)))
}

class LineAuditor {
  private readonly row: NumberRow = new NumberRow()
  private readonly keys: ColumnKeys
  /** The keys of `fields` that have ignored a number in a row of a table. */
  private readonly ignoringInRows: Set<string> = new Set()
  private readonly titledRows: TitledRows = new TitledRows()
  /** The offset in the written line up to which `mark` has searched. */
  private searched: number = 0

  constructor(
    private readonly audit: OracleAudit,
    private readonly general: ScopedBound,
    private readonly parts: HiddenParts,
    private readonly job: CompareJob,
  ) {
    this.keys = new ColumnKeys(job.rules)
  }

  add(line: Line): void {
    const { audit, row } = this
    this.searched = 0
    if (!audit.checksSomething && hasContent(bytesOf(line).toString('latin1'))) audit.checkedText()
    if (line.reading === 'text') {
      const numbers =
        audit.depth === 'warnings' ? 0 : scanLine(copyLine(line, { reading: 'numeric' }), row).count
      if (numbers > 0) audit.checkedText(numbers)
      return
    }
    scanLine(line, row)
    for (let index = 0; index < row.count; index++) this.addNumber(line, index)
    if (line.reading === 'cells' && line.header) this.addCells(line)
    const { rules, name = 'the oracle' } = this.job
    if (!hasFields(rules)) return
    this.checkTitle(line)
    if (line.reading === 'cells' && line.number === 1)
      audit.warnings.push(...numberedHeaderWarnings(line, rules, name))
  }

  private checkTitle(line: Line): void {
    const title = this.titledRows.titleAbove(line, this.row)
    if (title === undefined) return
    const key = namedKeyIn(line.header?.names ?? [], this.keys)
    if (key === undefined) return
    this.warnOutsideTable(
      `${ruleName('fields', key)} also applies to ${this.placeOf(line)}, though line ${title} may start another table. Print a blank line and a header above those rows, or accept this if they belong to the first.`,
    )
  }

  private placeOf(line: Line): string {
    return `line ${line.number} of ${this.job.name ?? 'the oracle'}`
  }

  warnOutsideTable(message: string): void {
    const { warnings } = this.audit
    if (!warnings.some(({ code }) => code === 'column-outside-table'))
      warnings.push(ruleWarning('column-outside-table', message))
  }

  private addNumber(line: Line, index: number): void {
    const { audit, row } = this
    const bound = line.bounds?.[index] ?? this.general
    const peak = line.peaks?.[index] ?? 0
    if (bound.field !== undefined) audit.matched(ruleName('fields', bound.field))
    if (line.reading === 'numeric') this.mark(line, row.written(index), bound.ignored)
    if (bound.ignored) {
      this.addIgnored(line, bound.field ?? '')
      return
    }
    const allowed = mustBeEqual(row, row, index, bound) ? 0 : printedAllowedError(row, index, bound, peak)
    audit.checkedNumber(row.value(index), allowed, bound, peak, (): Difference => {
      const own = scanLine(line)
      return { line: line.number, ...namesOf(line, own, index), expected: own.written(index) }
    })
  }

  private addIgnored(line: Line, key: string): void {
    const { audit, ignoringInRows } = this
    const { names } = lineColumns(line, this.row)
    audit.hidden(ruleName('fields', key), 1, true)
    if (names) ignoringInRows.add(key)
    else if (ignoringInRows.has(key)) {
      const message = `${ruleName('fields', key)} also hides a number on ${this.placeOf(line)}, which is no row of the table. Give the column by its name.`
      this.warnOutsideTable(message)
    }
  }

  private addCells(line: Line): void {
    const { audit, keys } = this
    const withNumbers = new Set(lineColumns(line, this.row).numbers)
    for (const [at, cell] of rawCells(line.allCells ?? line).entries()) {
      const key = line.allCells && keys.keyOf(at + 1, line.header?.names)
      const isIgnored = key !== undefined && keys.fields[key] === 'ignore'
      this.mark(line, cell, isIgnored)
      if (isIgnored) audit.matched(ruleName('fields', key))
      if (!hasContent(cell)) continue
      if (isIgnored) audit.hidden(ruleName('fields', key), 1, true)
      else if (!withNumbers.has(at + 1)) audit.checkedText(1)
    }
  }

  /** Finds the next value in the written line, outside any masked part, and marks it as unchecked if `isHidden`. */
  private mark(line: Line, value: string, isHidden: boolean): void {
    const part = this.parts.get(line.number)
    if (!part || value === '') return
    const text = part.text.toString('latin1')
    const isInside = (at: number): boolean =>
      part.spans.some(({ start, end }) => at >= start && at < end) ||
      /[A-Za-z_]/.test(/^\d+$/.test(value) ? text.charAt(at - 1) : '')
    let start = text.indexOf(value, this.searched)
    while (start >= 0 && isInside(start)) start = text.indexOf(value, start + 1)
    if (start < 0) start = text.indexOf(value.replace('.', ','), this.searched)
    if (start < 0) return
    this.searched = start + value.length
    if (isHidden) part.spans.push({ start, end: this.searched })
  }
}

function hasContent(text: string): boolean {
  return text.replace(MARKS_AND_BLANKS, '') !== ''
}
