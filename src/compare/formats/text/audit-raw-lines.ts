import { ignoresAnyLine } from '../../audit/broad-patterns.js'
import type { ByteRange } from '../../audit/mark-unchecked.js'
import type { OracleAudit } from '../../audit/oracle-audit.js'
import type { CompareJob } from '../../compare-job.js'
import { decodedChunks } from '../../lines/decoded-chunks.js'
import { bytesOf, decode, type Line, lengthOf, withText } from '../../lines/line.js'
import { scanLine } from '../../lines/line-pair.js'
import { readLines } from '../../lines/read-lines.js'
import { maskedSpans, withoutAnsi } from '../../masks/masks.js'
import { NumberRow } from '../../numbers/number-row.js'
import { maskName, ruleName, sectionName } from '../../rules/rule-names.js'
import { filtersLines } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'
import { userPattern } from '../../rules/user-pattern.js'
import { SectionTracker } from './sections.js'

/** Each line with its unchecked parts, by line number. It is filled only for `audit --show`. */
export type HiddenParts = Map<number, { readonly text: Buffer; readonly spans: ByteRange[] }>

type LineRule = 'onlyLines' | 'ignoreLines' | 'maskLines'

/**
 * Tells the audit what `sections`, the line rules and the masks match and hide. For JSON, `auditJson` handles
 * the masks.
 */
export async function auditRawLines(
  job: CompareJob,
  reading: 'lines' | 'json',
  audit: OracleAudit,
): Promise<HiddenParts> {
  const { rules, pauser } = job
  const parts: HiddenParts = new Map()
  if (!filtersLines(rules) && audit.depth !== 'marked') return parts
  const ruleHiding = hidingRuleFinder(rules, audit)
  const masks = reading === 'json' ? [] : (rules.masks ?? [])
  const spansIn = maskedSpans(masks)
  const eachMask = masks.map((mask) => ({ name: maskName(mask), find: maskedSpans([mask]) }))
  const isCounting = audit.depth !== 'warnings'
  const row = new NumberRow()
  const next = readLines(decodedChunks(job.expected), 'numeric')
  let keepsLine = false
  for (let given = next(); given && !(keepsLine && audit.hasSeenEveryPattern); given = next()) {
    const { text: coloured, encoding } = decode(given)
    const text = rules.masks?.includes('ansi') ? withoutAnsi(coloured) : coloured
    const line = text === coloured ? given : withText(given, text, encoding)
    const spans: ByteRange[] = []
    const hiding = ruleHiding(text, line.number)
    if (hiding && text.trim() !== '') {
      audit.hiddenLine(hiding.rule, isCounting ? scanLine(line, row).count : 0)
      spans.push({ start: 0, end: lengthOf(line) })
    }
    const triesMasks =
      isCounting ||
      !keepsLine ||
      eachMask.some(({ name, find }) => audit.looksFor(name) && find(text).length > 0)
    keepsLine ||= !hiding?.drops && text.trim() !== ''
    for (const { start, end, mask } of triesMasks ? spansIn(text) : []) {
      audit.matched(maskName(mask))
      if (hiding) continue
      const span = {
        start: Buffer.byteLength(text.slice(0, start), encoding),
        end: Buffer.byteLength(text.slice(0, end), encoding),
      }
      audit.hidden(maskName(mask), Math.max(1, isCounting ? numbersWithin(span, line, row) : 0))
      spans.push(span)
    }
    if (audit.depth === 'marked') parts.set(line.number, { text: bytesOf(line), spans })
    if (pauser.isDue(lengthOf(line))) await pauser.pause()
  }
  audit.dropsEveryLine = !keepsLine && !ignoresAnyLine(rules)
  return parts
}

function numbersWithin({ start, end }: ByteRange, line: Line, row: NumberRow): number {
  scanLine(line, row)
  let count = 0
  for (let index = 0; index < row.count; index++) {
    if (row.from(index) >= line.start + start && row.to(index) <= line.start + end) count++
  }
  return count
}

/**
 * Makes a function that names the rule, if any, that hides a whole line. It tries the rules in the order in
 * which they apply.
 */
function hidingRuleFinder(
  rules: Rules,
  audit: OracleAudit,
): (text: string, number: number) => { rule: string; drops: boolean } | undefined {
  const tracker = new SectionTracker(rules.sections ?? [])
  const firstMatch = (rule: LineRule): ((text: string) => string | undefined) => {
    const patterns = (rules[rule] ?? []).map((source) => ({
      name: ruleName(rule, source),
      pattern: userPattern(source, 's'),
    }))
    return (text) => {
      const names = patterns.filter(({ pattern }) => pattern.test(text)).map(({ name }) => name)
      for (const name of names) audit.matched(name)
      return names[0]
    }
  }
  const matchers = [firstMatch('onlyLines'), firstMatch('ignoreLines'), firstMatch('maskLines')]
  return (text, number) => {
    tracker.read(text, number)
    const { section, onlySections, isKept } = tracker
    for (const fitting of new Set(section ? [section, ...onlySections] : []))
      audit.matched(sectionName(fitting))
    const [only, ignored, masked] = matchers.map((match) => match(text))
    if (!isKept) return { rule: section?.ignore ? sectionName(section) : 'sections: only', drops: true }
    if (rules.onlyLines?.length && !only) return { rule: 'only-lines', drops: true }
    const rule = ignored ?? masked
    return rule === undefined ? undefined : { rule, drops: rule === ignored }
  }
}
