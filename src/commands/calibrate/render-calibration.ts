import { counted, grouped, listed, shorten, visibleLine, visibleText } from '../../base/display.js'
import { groupBy } from '../../base/group-by.js'
import { shownPath } from '../../base/paths.js'
import { describePlace, figure } from '../../compare/index.js'
import type { Palette } from '../../report/terminal/palette.js'
import type { OutputAudit } from '../audit/audit-result.js'
import { sumOf, totalsByRule } from '../audit/totals.js'
import type { Calibration, SuiteProposal } from './calibrate.js'
import { failsCalibration, type TestProblem } from './problems.js'
import { proposalAsYaml } from './rules-as-yaml.js'
import { SLOWED_RUNS } from './slowed-runs.js'

const MOST_PROBLEMS_SHOWN = 100
const FIXES: Readonly<Record<TestProblem['kind'], string>> = {
  unstable:
    'No rule is proposed for an unstable result. Look for a race, an unset seed or uninitialised memory.',
  differs:
    'No rule is proposed where every run differs from the oracle. That is a change in the program: run the tests to see it.',
  error: 'A test in error cannot be calibrated. Fix it first.',
  skipped: 'A skipped test is not measured, but gets the rules of its suite.',
  note: 'What changes only in a slowed run, and is no timer, stays checked. It may fail on a busy machine.',
}

/** The text for the terminal: the proposed rules, the problems that get no rule, and what the rules leave unchecked. */
export function renderCalibration(calibration: Calibration, runs: number, palette: Palette): string {
  const { tests, slowed, suites, testProblems, audits, fullyHidden } = calibration
  const file = visibleLine(shownPath(calibration.configFile))
  const which = slowed < tests ? `${slowed} of them ` : ''
  const more = slowed > 0 ? `, and ${which}${SLOWED_RUNS} more times slowed` : ''
  const paragraphs = [
    [`Ran ${counted(tests, 'test')} ${runs} times${tests > 1 ? ' each' : ''}${more}.`],
    ...suites.flatMap((suite) => proposalParagraphs(suite, file, palette)),
    problemLines(testProblems, palette),
    [...new Set(testProblems.map(({ kind }) => FIXES[kind]))],
    auditLines(audits, fullyHidden, palette),
  ]
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n')
}

function proposalParagraphs(
  { configSuite, proposals, allowEntries, withheld }: SuiteProposal,
  file: string,
  { strong, notice }: Palette,
): string[][] {
  const entries = [...proposals, ...allowEntries].map((entry) => {
    const output = entry.output === undefined ? '' : `output ${entry.output} of `
    const place = entry.tests
      ? `${listed(entry.tests)}, under "overrides" of ${configSuite.title}`
      : configSuite.title
    return [
      strong(`# For ${visibleLine(output + place)} in ${file}:`),
      'codes' in entry ? `allow: [${entry.codes.join(', ')}]` : visibleText(proposalAsYaml(entry)).trimEnd(),
    ]
  })
  return withheld === undefined
    ? entries
    : [...entries, [notice(`Withheld: --write skips these rules, as ${visibleLine(withheld)}.`)]]
}

/** A problem that many tests share is listed once. */
function problemLines(testProblems: readonly TestProblem[], { bad, notice, quiet }: Palette): string[] {
  const groups = groupBy(testProblems, ({ kind, output, fix, message }) => [kind, output, fix ?? message])
  const lines = groups.slice(0, MOST_PROBLEMS_SHOWN).flatMap((group) => {
    const [{ kind, id, output, message, fix }] = group
    const others = new Set(group.map((testProblem) => testProblem.id)).size - 1
    const subject = [
      others > 0 ? `${id} and ${counted(others, 'other test')}` : id,
      ...(output === undefined ? [] : [output]),
    ]
    return [
      `${(failsCalibration(group[0]) ? bad : notice)(kind.padEnd(8))} ${visibleLine(`${subject.join(', ')}: ${message}`)}`,
      ...(fix === undefined ? [] : [quiet(`${' '.repeat(9)}If that is no result, ${visibleLine(fix)}`)]),
    ]
  })
  return groups.length > MOST_PROBLEMS_SHOWN
    ? [...lines, `and ${groups.length - MOST_PROBLEMS_SHOWN} more`]
    : lines
}

function auditLines(
  audits: readonly OutputAudit[],
  fullyHidden: readonly string[],
  { strong, notice }: Palette,
): string[] {
  if (audits.length === 0) return []
  const checked = sumOf(audits, ({ values }) => values.checked)
  const all = checked + sumOf(audits, ({ values }) => values.unchecked)
  const hiding = totalsByRule(audits)
    .filter(({ hiddenValues, hiddenLines }) => hiddenValues + hiddenLines > 0)
    .map(({ rule, hiddenValues, hiddenLines }) => ({
      rule,
      amount: hiddenValues > 0 ? counted(hiddenValues, 'value') : counted(hiddenLines, 'line'),
    }))
  const width = Math.max(...hiding.map(({ amount }) => amount.length))
  const [loosest] = audits.toSorted((a, b) => (b.loosest?.share ?? -1) - (a.loosest?.share ?? -1))
  const warnings = new Set(
    audits.flatMap((audit) => audit.warnings.map(({ code, message }) => `${code}: ${message}`)),
  )
  const lines = [
    ...hiding.map(({ rule, amount }) => `not checked: ${amount.padEnd(width)}  ${rule}`),
    ...fullyHidden.map((oracle) => `no value checked: ${oracle}, as the rules hide all its values`),
    ...(loosest?.loosest
      ? [
          `loosest: ${shorten(loosest.loosest.expected ?? '', 40)} may move by ${figure(loosest.loosest.allowed)} (${loosest.oracle}, ${describePlace(loosest.loosest)})`,
        ]
      : []),
  ]
  return [
    strong(
      `With these rules, ${counted(audits.length, 'output')} ${audits.length > 1 ? 'have' : 'has'} ${grouped(checked)} of ${counted(all, 'value')} checked.`,
    ),
    ...lines.map((line) => `  ${visibleLine(line)}`),
    ...[...warnings].map((warning) => `  ${notice('warning:')} ${visibleLine(warning)}`),
  ]
}
