import { counted, grouped } from '../../base/display.js'
import type { Comparison } from '../../compare/index.js'
import { describeAdvice, explain, headline, mostTellingFirst } from '../../compare/index.js'
import { pathFromStart } from '../commands.js'
import { type FailureGroup, groupFailures } from '../groups.js'
import type { OutputResult, Report, Status, TestResult } from '../report.js'
import { failsRun, STATUSES } from '../verdict.js'
import { type Leg, legPasses } from './account.js'
import { differenceCell } from './difference.js'
import { blocks, code, codeList, excerpt, fenced, fold, htmlCode, prose, table } from './syntax.js'

const MAX_LEG_COLUMNS = 8
const MAX_OUTPUTS = 3
const MAX_RULES = 8
const DIFF_LINES = 30
const MARKS: Readonly<Record<Status, string>> = {
  failed: '❌&nbsp;failed',
  error: '💥&nbsp;error',
  missing: '❓&nbsp;missing',
  passed: '✅',
  updated: '🔄',
  generated: '🔄',
  'known-failure': 'known',
  skipped: 'skipped',
}

/** Tests that fail alike, with the first leg in which they do. */
interface Failure {
  readonly group: FailureGroup
  readonly leg: Leg
  readonly report: Report
}

/** A table of up to `rows` distinct failures, then the details of the first of them, folded. */
export function failureSection(legs: readonly Leg[], rows: number): string {
  const rank = ({ group }: Failure): number => STATUSES.indexOf(group[0].status)
  const failures = distinctFailures(legs).sort((a, b) => rank(a) - rank(b))
  if (failures.length === 0) return ''
  const shown = failures.slice(0, rows)
  const hidden = failures.slice(rows).reduce((sum, { group }) => sum + group.length, 0)
  return blocks(
    legs.length > 1 ? matrixTable(legs, shown) : plainTable(shown),
    hidden > 0 && `…and ${counted(hidden, 'more test')}. The full report lists them all.`,
    ...shown.slice(0, Math.ceil(rows / 2)).map((failure) => details(failure, legs.length > 1)),
  )
}

function distinctFailures(legs: readonly Leg[]): Failure[] {
  const idOf = (report: Report, test: TestResult): string => JSON.stringify([report.dir, test.id])
  const seen = new Set<string>()
  return legs.flatMap((leg) => {
    const { report } = leg
    if (!report) return []
    const fresh = report.tests.filter((test) => failsRun(test) && !seen.has(idOf(report, test)))
    for (const test of fresh) seen.add(idOf(report, test))
    return groupFailures(fresh).map((group) => ({ group, leg, report }))
  })
}

function plainTable(failures: readonly Failure[]): string {
  const rows = failures.map(({ group }) => row(group, [MARKS[group[0].status]]))
  return table(['Test', 'Status', 'Cause', 'Worst difference'], rows)
}

function matrixTable(legs: readonly Leg[], failures: readonly Failure[]): string {
  const failingFirst = legs.toSorted((a, b) => Number(legPasses(a)) - Number(legPasses(b)))
  const columns = legs.filter((leg) => failingFirst.indexOf(leg) < MAX_LEG_COLUMNS)
  const rows = failures.map((failure) =>
    row(
      failure.group,
      columns.map((leg) => legCell(leg, failure)),
    ),
  )
  const header = ['Test', ...columns.map((leg) => prose(leg.label, 60)), 'Cause', 'Worst difference']
  const left = failingFirst.slice(MAX_LEG_COLUMNS)
  const failing = left.filter((leg) => !legPasses(leg)).length
  return blocks(
    table(header, rows),
    left.length > 0 && `Not shown: ${counted(left.length, 'more leg')}, of which ${failing} failed.`,
  )
}

function legCell({ report }: Leg, failure: Failure): string {
  const ids = new Set(failure.group.map((test) => test.id))
  const tests = report?.dir === failure.report.dir ? report.tests.filter((test) => ids.has(test.id)) : []
  const gravest = tests.find(failsRun) ?? tests[0]
  return gravest ? MARKS[gravest.status] : '–'
}

function row(group: FailureGroup, statuses: readonly string[]): string[] {
  const [test] = group
  const comparison = comparisonOf(test)
  const cause = test.cause ?? (comparison ? headline(comparison) : '')
  const others = group.length > 1 ? `<br>and ${grouped(group.length - 1)} more alike` : ''
  // Advice on one output would not make the test pass while another fails.
  const advice = comparison && test.outputs.filter(failsRun).length === 1 ? adviceLine(comparison) : ''
  return [
    code(test.id) + others,
    ...statuses,
    (comparison?.cause ? `<b>${prose(cause)}</b>` : prose(cause)) + advice,
    differenceCell(comparison?.largest ?? comparison?.worst ?? comparison?.first),
  ]
}

function adviceLine(comparison: Comparison): string {
  const advice = (comparison.advice?.length ?? 0) <= MAX_RULES && describeAdvice(comparison, code)
  return advice ? `<br>${advice}` : ''
}

function comparisonOf(test: TestResult): Comparison | undefined {
  return mostTellingFirst(test.outputs.filter(failsRun))[0]?.comparison
}

function details({ group, leg, report }: Failure, namesLeg: boolean): string {
  const [test, ...others] = group
  if (test.status === 'missing' && others.length === 0) return ''
  const outputs = mostTellingFirst(test.outputs).filter(
    (output) => output.status === 'failed' || output.status === 'missing',
  )
  const body = blocks(
    test.status === 'error' && test.command && `Command: ${code(test.command, 400)}`,
    test.stderr && fenced(lastLines(test.stderr), 'text'),
    test.stdout && blocks('Its stdout ends with:', fenced(lastLines(test.stdout), 'text')),
    ...outputs.slice(0, MAX_OUTPUTS).map((output) => outputDetails(report, output)),
    outputs.length > MAX_OUTPUTS && `…and ${counted(outputs.length - MAX_OUTPUTS, 'more output')}.`,
    others.length > 0 &&
      `Failing alike: ${codeList(
        others.map(({ id }) => id),
        10,
      )}`,
  )
  const kind = test.status === 'failed' ? 'Diff' : 'Details'
  const place = namesLeg ? ` in ${htmlCode(leg.label)}` : ''
  return body && fold(`${kind} of ${htmlCode(test.id)}${place}`, body)
}

function outputDetails(report: Report, output: OutputResult): string {
  const { comparison } = output
  const kind = output.alternative ? 'Nearest alternative' : output.locked ? 'Locked oracle' : 'Oracle'
  const oracle = `${kind} ${code(pathFromStart(report, output.alternative ?? output.oracle))}`
  if (output.status === 'missing') return `${oracle} does not exist.`
  if (!comparison) return `${oracle} ${output.removed ? 'has no output any more' : 'does not match'}.`
  const explanation = explain({ ...comparison, advice: [] }).map((line) => `<br>${prose(line)}`)
  return blocks(
    `${oracle}:${explanation.join('')}${adviceLine(comparison)}`,
    comparison.diff && fenced(excerpt(comparison.diff, DIFF_LINES), 'diff'),
  )
}

function lastLines(text: string): string {
  return excerpt(text.trimEnd().split('\n').slice(-DIFF_LINES).join('\n'), DIFF_LINES)
}
