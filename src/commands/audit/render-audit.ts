import { counted, grouped, listed, shorten, visibleLine } from '../../base/display.js'
import { groupBy } from '../../base/group-by.js'
import { describePlace, figure, type RuleUse, UNCHECKED_MARKS } from '../../compare/index.js'
import { pathFromStart } from '../../report/commands.js'
import type { Palette } from '../../report/terminal/palette.js'
import { warningLines } from '../../report/terminal/warning-lines.js'
import { allowSetting } from '../../report/warnings.js'
import type { OutputAudit, SuiteAudit } from './audit-result.js'
import { coverageTable } from './coverage-table.js'
import { isAudited, sumOf, totalsByRule } from './totals.js'

const { open, close } = UNCHECKED_MARKS
const UNCHECKED_PART = new RegExp(`${open}[^${close}\\n]*${close}`, 'g')

/** The audit for a terminal: any marked oracles, a row for each oracle, what would pass, and the totals. */
export function renderAudit(audit: SuiteAudit, palette: Palette): string {
  // An oracle that several tests share under the same rules is counted once.
  const outputs = groupBy(audit.outputs, ({ test: _, name: __, ...rest }) => rest).map(([output]) => ({
    ...output,
    oracle: visibleLine(pathFromStart(audit, output.oracle)),
  }))
  const titled = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [palette.strong(title), ...lines.map((line) => `  ${visibleLine(line)}`)] : []
  const rules = totalsByRule(outputs)
  const errors = new Set(outputs.flatMap(({ error }) => error ?? []))
  const paragraphs = [
    ...outputs.map((output) => markedLines(output, palette)),
    coverageTable(outputs, palette),
    titled('Not checked', [...hiddenLines(rules), ...noteLines(audit, outputs)]),
    titled('Loosest value', loosestLines(outputs)),
    titled('Rules that match nothing here', unmatchedRules(rules, audit)),
    [
      ...[...errors].map((error) => `${palette.bad('error:')} ${visibleLine(error)}`),
      ...warningLines(audit.warnings, palette),
    ],
    closingLines(audit, outputs, palette),
  ]
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n')
}

/** The oracle with its unchecked parts highlighted. The audit has already escaped the control characters in it. */
function markedLines({ oracle, marked }: OutputAudit, palette: Palette): string[] {
  if (marked === undefined) return []
  const lines = marked.split('\n').slice(0, -1)
  const width = String(lines.length).length
  const numbered = lines.map((line, at) => {
    const margin = palette.quiet(`${String(at + 1).padStart(width)} |`)
    return line === '' ? margin : `${margin} ${line.replace(UNCHECKED_PART, palette.notice)}`
  })
  return [palette.strong(oracle), ...numbered]
}

function hides({ hiddenValues, hiddenLines }: RuleUse): boolean {
  return hiddenValues + hiddenLines > 0
}

function hiddenLines(rules: readonly RuleUse[]): string[] {
  const rows = rules
    .filter(hides)
    .sort((a, b) => b.hiddenValues - a.hiddenValues)
    .map(({ rule, hiddenValues, hiddenLines }) => {
      const values = hiddenValues > 0 ? [counted(hiddenValues, 'value')] : []
      return {
        rule,
        amount: [...values, ...(hiddenLines > 0 ? [counted(hiddenLines, 'line')] : [])].join(' in '),
      }
    })
  const width = Math.max(...rows.map(({ amount }) => amount.length))
  return rows.map(({ rule, amount }) => `${amount.padEnd(width)}  ${rule}`)
}

function noteLines({ tests }: SuiteAudit, outputs: readonly OutputAudit[]): string[] {
  const gathered = (owners: readonly { name: string; notes: readonly string[] }[], noun: string): string[] =>
    groupBy(
      owners.flatMap(({ name, notes }) => notes.map((note) => ({ name, note }))),
      ({ note }) => note,
    ).map((group) => {
      const names = group.map(({ name }) => name)
      if (names.length === owners.length && names.length > 1) return `${group[0].note} (every ${noun})`
      return `${group[0].note} (${names.length > 2 ? counted(names.length, noun) : listed(names)})`
    })
  return [
    ...gathered(
      outputs.map(({ oracle, notes }) => ({ name: oracle, notes })),
      'oracle',
    ),
    ...gathered(
      tests.map(({ id, notes }) => ({ name: id, notes })),
      'test',
    ),
  ]
}

function loosestLines(outputs: readonly OutputAudit[]): string[] {
  // Shares are compared as they are displayed, so that a rounding error does not decide between equal ones.
  const shareOf = ({ loosest }: OutputAudit): number => Number(figure(loosest?.share ?? 0))
  const [output] = outputs.toSorted((a, b) => shareOf(b) - shareOf(a))
  if (!output?.loosest) return []
  const { expected = '', allowed } = output.loosest
  const zeros = sumOf(outputs, ({ couldBecomeZero }) => couldBecomeZero)
  return [
    `${shorten(expected, 40)} may move by ${figure(allowed)} (${output.oracle}, ${describePlace(output.loosest)})`,
    ...(zeros > 0 ? [`${counted(zeros, 'checked value')} could become 0 and still pass`] : []),
  ]
}

/** The rules that match nothing but get no warning for it, such as a built-in mask or a pattern for other tests. */
function unmatchedRules(rules: readonly RuleUse[], { warnings }: SuiteAudit): string[] {
  return rules
    .filter((use) => use.matches === 0 && !hides(use))
    .map(({ rule }) => rule)
    .filter((rule) => !warnings.some(({ message }) => message.startsWith(`${visibleLine(rule)} matches`)))
}

function closingLines(
  { warnings, result }: SuiteAudit,
  outputs: readonly OutputAudit[],
  palette: Palette,
): string[] {
  const checked = sumOf(outputs, ({ values }) => values.checked)
  const all = checked + sumOf(outputs, ({ values }) => values.unchecked)
  const audited = outputs.filter(isAudited).length
  const unread = outputs.filter((output) => !isAudited(output) && !output.mustBeEmpty).length
  const totals = [
    all > 0
      ? `${grouped(checked)} of ${counted(all, 'value')} checked in ${counted(audited, 'oracle')}`
      : `${counted(audited, 'oracle')} audited`,
    ...(unread > 0 ? [`${counted(unread, 'oracle')} not audited`] : []),
    warnings.length > 0 ? counted(warnings.length, 'warning') : 'no warnings',
  ]
  const paint = result === 'failed' ? palette.bad : warnings.length > 0 ? palette.notice : palette.good
  const marks = outputs.some(({ marked }) => marked !== undefined)
    ? `What lies between ${open} and ${close} is not checked.`
    : 'To see the unchecked parts, add --show.'
  return [
    paint(totals.join(', ')),
    ...(warnings.length > 0 ? [`Fix each warning, or accept it with "${allowSetting(warnings)}".`] : []),
    ...(outputs.some(({ rules }) => rules.some(hides)) ? [marks] : []),
  ]
}
