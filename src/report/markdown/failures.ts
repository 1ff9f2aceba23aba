import { counted, grouped } from '../../base/display.js'
import { groupBy } from '../../base/group-by.js'
import type { Comparison } from '../../compare/index.js'
import { describeAdvice, explain, headline, mostInformativeFirst } from '../../compare/index.js'
import { pathFromStart } from '../commands.js'
import type { OutputResult, Report, Status, TestResult } from '../report.js'
import { failsRun, STATUSES } from '../verdict.js'
import { type FailureGroup, groupFailures } from '../view/failure-groups.js'
import { type Leg, legPasses } from '../workflow-result.js'
import { chart } from './chart.js'
import { differenceCell } from './difference-cell.js'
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

/** What the base commit's run says of a failure. Those that the pull request brought come first. */
const ON_BASE = {
  new: '',
  changed: '<br><i>fails on the base too, but differently</i>',
  old: '<br><i>already fails on the base</i>',
} as const

type Age = keyof typeof ON_BASE

/** Tests that fail alike, with the first leg in which they do. */
interface Failure {
  readonly group: FailureGroup
  readonly leg: Leg
  readonly report: Report
  readonly age: Age
}

/** A table of up to `rows` distinct failures, then the details of the first of them, folded. */
export function failureSection(legs: readonly Leg[], rows: number, charts: number): string {
  const rank = ({ group, age }: Failure): number =>
    Object.keys(ON_BASE).indexOf(age) * STATUSES.length + STATUSES.indexOf(group[0].status)
  const failures = distinctFailures(legs).sort((a, b) => rank(a) - rank(b))
  if (failures.length === 0) return ''
  const shown = failures.slice(0, rows)
  const hidden = failures.slice(rows).reduce((sum, { group }) => sum + group.length, 0)
  const detailed = shown.slice(0, Math.ceil(rows / 2))
  const drawings = charts > 0 ? detailed.map(({ group }) => chartOf(group[0])) : []
  const drawingAt = (index: number): string =>
    drawings.slice(0, index).filter(Boolean).length < charts ? (drawings[index] ?? '') : ''
  return blocks(
    oldFailuresLine(failures),
    legs.length > 1 ? matrixTable(legs, shown) : plainTable(shown),
    hidden > 0 && `…and ${counted(hidden, 'more test')}. The full report lists them all.`,
    ...detailed.map((failure, index) => details(failure, legs.length > 1, drawingAt(index))),
  )
}

function oldFailuresLine(failures: readonly Failure[]): string {
  const count = (some: readonly Failure[]): number => some.reduce((sum, { group }) => sum + group.length, 0)
  const [old, all] = [count(failures.filter(({ age }) => age === 'old')), count(failures)]
  if (old === 0) return ''
  if (old === all) return '**Each of these already fails in the same way on the base commit.**'
  return `**${grouped(old)} of these ${grouped(all)} already ${old === 1 ? 'fails' : 'fail'} in the same way on the base commit.**`
}

/** A test is as new as in the leg where it is newest, so that an old failure in one cannot hide a new one in another. */
function agesIn(legs: readonly Leg[]): Map<string, Age> {
  const ages = new Map<string, Age>()
  for (const { report, failedOnBase = [] } of legs) {
    const known = new Map<string, Age>(
      failedOnBase.map(({ test, isAlike }) => [test, isAlike ? 'old' : 'changed']),
    )
    for (const test of report?.tests.filter(failsRun) ?? []) {
      const [id, age] = [idOf(report, test), known.get(test.id) ?? 'new']
      if (age === 'new' || (ages.get(id) ?? 'old') === 'old') ages.set(id, age)
    }
  }
  return ages
}

function idOf(report: Report | undefined, test: TestResult): string {
  return JSON.stringify([report?.dir, test.id])
}

function distinctFailures(legs: readonly Leg[]): Failure[] {
  const ages = agesIn(legs)
  const seen = new Set<string>()
  return legs.flatMap((leg) => {
    const { report } = leg
    if (!report) return []
    const fresh = report.tests.filter((test) => failsRun(test) && !seen.has(idOf(report, test)))
    for (const test of fresh) seen.add(idOf(report, test))
    const ageOf = (test: TestResult): Age => ages.get(idOf(report, test)) ?? 'new'
    return groupBy(fresh, ageOf)
      .flatMap(groupFailures)
      .map((group) => ({ group, leg, report, age: ageOf(group[0]) }))
  })
}

function plainTable(failures: readonly Failure[]): string {
  const rows = failures.map((failure) => row(failure, [MARKS[failure.group[0].status]]))
  return table(['Test', 'Status', 'Cause', 'Worst difference'], rows)
}

function matrixTable(legs: readonly Leg[], failures: readonly Failure[]): string {
  const failingFirst = legs.toSorted((a, b) => Number(legPasses(a)) - Number(legPasses(b)))
  const columns = legs.filter((leg) => failingFirst.indexOf(leg) < MAX_LEG_COLUMNS)
  const rows = failures.map((failure) =>
    row(
      failure,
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

function row({ group, age }: Failure, statuses: readonly string[]): string[] {
  const [test] = group
  const comparison = comparisonOf(test)
  const cause = test.cause ?? (comparison ? headline(comparison) : '')
  const others = group.length > 1 ? `<br>and ${grouped(group.length - 1)} more alike` : ''
  // Advice on one output would not make the test pass while another fails.
  const advice = comparison && test.outputs.filter(failsRun).length === 1 ? adviceLine(comparison) : ''
  return [
    code(test.id) + others + ON_BASE[age],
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
  return mostInformativeFirst(test.outputs.filter(failsRun))[0]?.comparison
}

function chartOf(test: TestResult): string {
  const [plot] = comparisonOf(test)?.plots ?? []
  return plot ? chart(plot) : ''
}

function details({ group, leg, report }: Failure, namesLeg: boolean, drawing: string): string {
  const [test, ...others] = group
  if (test.status === 'missing' && others.length === 0) return ''
  const outputs = mostInformativeFirst(test.outputs).filter(
    (output) => output.status === 'failed' || output.status === 'missing',
  )
  const body = blocks(
    drawing,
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
  const kind = test.status === 'failed' ? (drawing ? 'Chart and diff' : 'Diff') : 'Details'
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
