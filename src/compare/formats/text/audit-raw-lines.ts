import { ignoresAnyLine } from '../../audit/catch-alls.js'
import type { Span } from '../../audit/mark-spans.js'
import type { OracleAudit } from '../../audit/oracle-audit.js'
import type { Job } from '../../job.js'
import { decodedChunks } from '../../lines/decoded-chunks.js'
import { bytesOf, decode, type Line, lengthOf, rewritten } from '../../lines/line.js'
import { scan } from '../../lines/pair.js'
import { readLines } from '../../lines/read-lines.js'
import { maskedSpans, userPattern, withoutAnsi } from '../../masks/masks.js'
import { Row } from '../../numbers/row.js'
import { filtersLines } from '../../rules/kinds.js'
import { maskName, ruleName, sectionName } from '../../rules/rule-names.js'
import type { Rules } from '../../rules/rules.js'
import { SectionTracker } from './sections.js'

/** By line number, each line with its unchecked parts. Filled only for a marked audit. */
export type HiddenParts = Map<number, { readonly text: Buffer; readonly spans: Span[] }>

type LineRule = 'onlyLines' | 'ignoreLines' | 'maskLines'

/** Tells the audit what `sections`, the line rules and the masks match and hide. JSON masks its own strings. */
export async function auditRawLines(
  job: Job,
  reading: 'lines' | 'json',
  audit: OracleAudit,
): Promise<HiddenParts> {
  const { rules, pace } = job
  const parts: HiddenParts = new Map()
  if (!filtersLines(rules) && audit.depth !== 'marked') return parts
  const ruleHiding = lineHider(rules, audit)
  const masks = reading === 'json' ? [] : (rules.masks ?? [])
  const spansIn = maskedSpans(masks)
  const eachMask = masks.map((mask) => ({ name: maskName(mask), find: maskedSpans([mask]) }))
  const isCounting = audit.depth !== 'warnings'
  const row = new Row()
  const next = readLines(decodedChunks(job.expected), 'numeric')
  let keepsLine = false
  for (let given = next(); given && !(keepsLine && audit.hasSeenEveryPattern); given = next()) {
    const { text: coloured, encoding } = decode(given)
    const text = rules.masks?.includes('ansi') ? withoutAnsi(coloured) : coloured
    const line = text === coloured ? given : rewritten(given, text, encoding)
    const spans: Span[] = []
    const hider = ruleHiding(text, line.number)
    if (hider && text.trim() !== '') {
      audit.hiddenLine(hider.rule, isCounting ? scan(line, row).count : 0)
      spans.push({ start: 0, end: lengthOf(line) })
    }
    const triesMasks =
      isCounting ||
      !keepsLine ||
      eachMask.some(({ name, find }) => audit.looksFor(name) && find(text).length > 0)
    keepsLine ||= !hider?.drops && text.trim() !== ''
    for (const { start, end, mask } of triesMasks ? spansIn(text) : []) {
      audit.matched(maskName(mask))
      if (hider) continue
      const span = {
        start: Buffer.byteLength(text.slice(0, start), encoding),
        end: Buffer.byteLength(text.slice(0, end), encoding),
      }
      audit.hidden(maskName(mask), Math.max(1, isCounting ? numbersWithin(span, line, row) : 0))
      spans.push(span)
    }
    if (audit.depth === 'marked') parts.set(line.number, { text: bytesOf(line), spans })
    if (pace.due(lengthOf(line))) await pace.rest()
  }
  audit.dropsEveryLine = !keepsLine && !ignoresAnyLine(rules)
  return parts
}

function numbersWithin({ start, end }: Span, line: Line, row: Row): number {
  scan(line, row)
  let count = 0
  for (let index = 0; index < row.count; index++) {
    if (row.from(index) >= line.start + start && row.to(index) <= line.start + end) count++
  }
  return count
}

/** Makes a function that gives the rule which hides a whole line, in the order in which the rules apply. */
function lineHider(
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
