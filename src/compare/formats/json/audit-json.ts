import { type ByteRange, markedText } from '../../audit/mark-unchecked.js'
import type { OracleAudit } from '../../audit/oracle-audit.js'
import { maskedSpans, withoutAnsi } from '../../masks/masks.js'
import { NumberRow } from '../../numbers/number-row.js'
import { maskName, ruleName } from '../../rules/rule-names.js'
import type { Rules } from '../../rules/rules.js'
import { printedAllowedError } from '../../tolerance/printed.js'
import type { HiddenParts } from '../text/audit-raw-lines.js'
import { type JsonIndex, ROOT } from './json-index.js'
import { JsonScope } from './json-scope.js'
import { JsonVariable, jsonPlaceOf, measurePeaks } from './json-variable.js'
import { PADDING } from './parse.js'
import { loadNumber, stringOf } from './scalars.js'

/**
 * Audits a JSON oracle, in which every scalar is a value. A string that is masked in full does not count as
 * checked.
 */
export function auditJson(
  index: JsonIndex,
  rules: Rules,
  audit: OracleAudit,
  hiddenLines: HiddenParts,
): void {
  const root = JsonScope.of(rules, index)
  const variables = JsonVariable.root()
  const hasPeaks = audit.needsPeaks
  const spansIn = rules.masks?.length ? maskedSpans(rules.masks) : undefined
  const row = new NumberRow()
  const hidden: ByteRange[] = []
  const hide = (node: number, rule: string, byField: boolean): void => {
    audit.hidden(rule, 1, byField)
    if (audit.depth === 'marked') hidden.push({ start: index.from(node), end: index.to(node) })
  }

  function auditString(node: number): void {
    const given = spansIn ? stringOf(index.text(node)).text : ''
    const text = rules.masks?.includes('ansi') ? withoutAnsi(given) : given
    const spans = spansIn?.(text) ?? []
    for (const { mask, start, end } of spans) {
      audit.matched(maskName(mask))
      audit.hidden(maskName(mask), 1)
      if (audit.depth !== 'marked') continue
      const part = Buffer.from(text.slice(start, end))
      const at = index.bytes
        .subarray(0, index.to(node))
        .indexOf(part, Math.max(index.from(node), hidden.at(-1)?.end ?? 0))
      hidden.push(
        at < 0 ? { start: index.from(node), end: index.to(node) } : { start: at, end: at + part.length },
      )
    }
    if (spans.length === 0 || spans.reduce((rest, { start, end }) => rest - end + start, text.length) > 0)
      audit.checkedText(1)
  }

  function visit(node: number, scope: JsonScope, variable: JsonVariable): void {
    const { bound } = scope
    const kind = index.kind(node)
    for (const { key } of scope.matched) audit.matched(ruleName('fields', key))
    if (kind === 'object' || kind === 'array') {
      let position = 0
      for (let child = node + 1; child < index.after(node); child = index.after(child), position++) {
        if (audit.isSettled && (!spansIn || audit.hasSeenEveryPattern)) return
        visit(
          child,
          scope.child(index, child, position),
          hasPeaks ? variable.child(index, child, position) : variable,
        )
      }
    } else if (bound.ignored) hide(node, ruleName('fields', bound.field ?? ''), true)
    else if (kind === 'string') auditString(node)
    else if (kind === 'number' && loadNumber(index, node, row)) {
      audit.checkedNumber(
        row.value(0),
        printedAllowedError(row, 0, bound, variable.peak),
        bound,
        variable.peak,
        () => ({
          ...jsonPlaceOf(index, node),
          expected: index.text(node),
        }),
      )
    } else audit.checkedText(1)
  }

  if (hasPeaks) measurePeaks(index, ROOT, variables)
  visit(ROOT, root, variables)
  if (audit.depth !== 'marked') return
  const marked = markedText(index.bytes.subarray(0, -PADDING), hidden)
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
  for (const [number, { text, spans }] of hiddenLines)
    if (spans.length > 0) marked[number - 1] = markedText(text, spans)
  audit.marked = Array.from(marked, (line = '') => line)
}
