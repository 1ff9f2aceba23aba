import { counted, grouped, listed, shorten, visibleLine } from '../../base/display.js'
import { groupBy } from '../../base/group-by.js'
import {
  describePlace,
  figure,
  type LoosestValue,
  type RuleUse,
  UNCHECKED_MARKS,
} from '../../compare/index.js'
import { pathFromStart } from '../../report/commands.js'
import type { Palette } from '../../report/terminal/palette.js'
import { warningLines } from '../../report/terminal/warning-lines.js'
import { allowSetting } from '../../report/warnings.js'
import type { OutputAudit, SuiteAudit } from './suite-audit.js'

/** Of more outputs than this, only the weakest are listed. */
const MOST_OUTPUTS = 12
const { open, close } = UNCHECKED_MARKS
const UNCHECKED_PART = new RegExp(`${open}[^${close}\\n]*${close}`, 'g')

/** The audit for a terminal: each oracle, then what holds for the suite, then the totals. */
export function renderAudit(audit: SuiteAudit, palette: Palette, show: boolean): string {
  // Tests that share an oracle and its rules would each repeat the same lines.
  const distinct = groupBy(audit.outputs, ({ test: _, name: __, ...rest }) => JSON.stringify(rest)).map(
    ([one]) => one,
  )
  const shown = show || distinct.length <= MOST_OUTPUTS ? distinct : weakest(distinct)
  const more = distinct.length - shown.length
  const paragraphs = [
    ...(show ? shown.map((output) => [output]) : [shown]).map((outputs) =>
      outputs.flatMap((output) => outputLines(output, audit, palette)),
    ),
    more > 0
      ? [
          `Those are the weakest of ${counted(distinct.length, 'oracle')}. See others with --filter or --json.`,
        ]
      : [],
    suiteLines(audit, more > 0 ? distinct : []),
    [...errorLines(audit, palette), ...warningLines(audit.warnings, palette)],
    closingLines(audit, distinct, palette, show),
  ]
  return `${paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`
}

function weakest(outputs: readonly OutputAudit[]): OutputAudit[] {
  const isFaulty = ({ warnings, as }: OutputAudit): number => Number(warnings.length > 0 || as === undefined)
  const weakShare = ({ values, couldBecomeZero }: OutputAudit): number =>
    (values.unchecked + couldBecomeZero) / Math.max(1, values.checked + values.unchecked)
  const looseness = ({ loosest }: OutputAudit): number => loosest?.share ?? 0
  return outputs
    .toSorted(
      (a, b) => isFaulty(b) - isFaulty(a) || weakShare(b) - weakShare(a) || looseness(b) - looseness(a),
    )
    .slice(0, MOST_OUTPUTS)
}

function outputLines(output: OutputAudit, audit: SuiteAudit, palette: Palette): string[] {
  const { rules, loosest, couldBecomeZero, notes, marked } = output
  const detail = (label: string, text: string): string =>
    `  ${palette.quiet(label.padEnd(9))} ${visibleLine(text)}`
  const isWide = (loosest?.share ?? 0) >= 1
  return [
    `${palette.strong(visibleLine(pathFromStart(audit, output.oracle)))}: ${coverage(output)}`,
    ...hiding(rules).map((use) => detail('unchecked', describeHidden(use))),
    ...(loosest ? [detail('loosest', describeLoosest(loosest))] : []),
    ...(isWide ? [detail('', `${counted(couldBecomeZero, 'value')} could become 0 and pass`)] : []),
    ...notes.map((note) => detail('note', note)),
    ...markedLines(marked, palette),
  ]
}

function coverage({ as, values, missing, error, rules, loosest, warnings }: OutputAudit): string {
  if (missing) return 'not recorded yet, so nothing is checked'
  if (error !== undefined || as === undefined || as === 'checker') return 'not audited'
  if (as === 'bytes') return 'every byte is checked'
  if (values.checked + values.unchecked === 0) {
    if (warnings.some(({ code }) => code === 'nothing-checked')) return 'nothing is checked'
    return hiding(rules).length > 0
      ? 'no values; the text that is not hidden is checked'
      : 'all of its text is checked'
  }
  return describeValues(values) + (loosest || as !== 'text' || values.checked === 0 ? '' : ', as exact text')
}

function describeValues({ checked, unchecked }: OutputAudit['values']): string {
  return `${grouped(checked)} of ${counted(checked + unchecked, 'value')} checked`
}

/** The rules that hide something, those that hide most first. */
function hiding(rules: readonly RuleUse[]): RuleUse[] {
  return rules
    .filter(({ hiddenValues, hiddenLines }) => hiddenValues + hiddenLines > 0)
    .sort((a, b) => b.hiddenValues - a.hiddenValues)
}

function describeHidden({ rule, hiddenValues, hiddenLines }: RuleUse): string {
  const amounts = [
    ...(hiddenValues > 0 ? [counted(hiddenValues, 'value')] : []),
    ...(hiddenLines > 0 ? [counted(hiddenLines, 'line')] : []),
  ]
  return `${amounts.join(' in ')}, by ${rule}`
}

function describeLoosest(loosest: LoosestValue): string {
  const { expected = '', allowed, share } = loosest
  const size =
    share >= 2
      ? `${figure(share)} times its size`
      : share >= 1e-4
        ? `${figure(share * 100)}%`
        : `${figure(share)} of its size`
  return `${shorten(expected, 40)} may move by ${figure(allowed)}, or ${size} (${describePlace(loosest)})`
}

/** The text is already safe for a terminal. */
function markedLines(marked: string | undefined, palette: Palette): string[] {
  const lines = marked?.split('\n').slice(0, -1) ?? []
  const width = String(lines.length).length
  return lines.map(
    (line, at) =>
      `  ${palette.quiet(`${String(at + 1).padStart(width)} |`)} ${line.replace(UNCHECKED_PART, palette.notice)}`,
  )
}

/** What the rules hide in all of `summed`, the rules that do nothing, and the notes on tests. */
function suiteLines({ outputs, tests, warnings }: SuiteAudit, summed: readonly OutputAudit[]): string[] {
  const idle = totalsByRule(outputs).filter(
    ({ rule, matches, hiddenValues, hiddenLines }) =>
      matches + hiddenValues + hiddenLines === 0 &&
      !warnings.some(({ message }) => message.startsWith(visibleLine(rule))),
  )
  const notes = groupBy(
    tests.flatMap(({ id, notes }) => notes.map((note) => ({ id, note }))),
    ({ note }) => note,
  )
  const subject = (ids: readonly string[]): string => {
    if (ids.length === 1) return listed(ids)
    return ids.length === tests.length ? 'every test' : `${counted(ids.length, 'test')} (${listed(ids)})`
  }
  return [
    ...hiding(totalsByRule(summed)).map((use) => `Unchecked in all: ${describeHidden(use)}`),
    ...idle.map(({ rule }) => `Matches nothing in these oracles: ${rule}`),
    ...notes.map((group) => `In ${subject(group.map(({ id }) => id))}, ${group[0].note}`),
  ].map(visibleLine)
}

function totalsByRule(outputs: readonly OutputAudit[]): RuleUse[] {
  return groupBy(
    outputs.flatMap(({ rules }) => rules),
    ({ rule }) => rule,
  ).map((uses) => ({
    rule: uses[0].rule,
    matches: sum(uses, ({ matches }) => matches),
    hiddenValues: sum(uses, ({ hiddenValues }) => hiddenValues),
    hiddenLines: sum(uses, ({ hiddenLines }) => hiddenLines),
  }))
}

function sum<Item>(items: readonly Item[], amountOf: (item: Item) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0)
}

function errorLines({ outputs }: SuiteAudit, palette: Palette): string[] {
  const errors = new Set(outputs.flatMap(({ error }) => error ?? []))
  return [...errors].map((error) => `${palette.bad('error:')} ${visibleLine(error)}`)
}

function closingLines(
  audit: SuiteAudit,
  outputs: readonly OutputAudit[],
  palette: Palette,
  show: boolean,
): string[] {
  const { warnings, result } = audit
  const checked = sum(outputs, ({ values }) => values.checked)
  const unchecked = sum(outputs, ({ values }) => values.unchecked)
  const zeros = sum(outputs, ({ couldBecomeZero }) => couldBecomeZero)
  const unread = outputs.filter(({ as }) => as === undefined || as === 'checker').length
  const oracles = counted(outputs.length - unread, 'oracle')
  const totals = [
    checked + unchecked > 0
      ? `${describeValues({ checked, unchecked })} in ${oracles}`
      : `${oracles} audited`,
    ...(zeros > 0 ? [`${grouped(zeros)} of the checked values could become 0`] : []),
    ...(unread > 0 ? [`${counted(unread, 'oracle')} not audited`] : []),
    warnings.length > 0 ? counted(warnings.length, 'warning') : 'No warnings',
  ]
  const hides = outputs.some(({ rules }) => hiding(rules).length > 0)
  const paint = result === 'failed' ? palette.bad : warnings.length > 0 ? palette.notice : palette.good
  return [
    paint(`${totals.join('. ')}.`),
    ...(warnings.length > 0 ? [`Fix each warning, or accept it with "${allowSetting(warnings)}".`] : []),
    ...(hides
      ? [
          show
            ? `What lies between ${open} and ${close} is not checked.`
            : 'To see the unchecked parts, add --show.',
        ]
      : []),
  ]
}
