import { counted, grouped } from '../../base/display.js'
import { describeAdvice } from '../../compare/index.js'
import type { Status } from '../report.js'
import { countTests } from '../view/failure-groups.js'
import type { WorkflowFailure } from '../view/leg-failures.js'
import type { OutputView, TestView } from '../view/test-view.js'
import type { WorkflowView } from '../view/workflow-view.js'
import { chart } from './chart.js'
import { differenceCell } from './difference-cell.js'
import { blocks, code, codeList, excerpt, fenced, fold, htmlCode, prose, table } from './syntax.js'

const MAX_LEG_COLUMNS = 8
const MAX_OUTPUTS = 3
const MAX_RULES = 8
const DIFF_LINES = 30
const STATUS_CELLS: Readonly<Record<Status, string>> = {
  failed: '❌&nbsp;failed',
  error: '💥&nbsp;error',
  missing: '❓&nbsp;missing',
  passed: '✅',
  updated: '🔄',
  generated: '🔄',
  'known-failure': 'known',
  skipped: 'skipped',
}

const ON_BASE_REMARKS: Readonly<Record<WorkflowFailure['onBase'], string>> = {
  new: '',
  'fails-differently': '<br><i>fails on the base too, but differently</i>',
  'fails-alike': '<br><i>already fails on the base</i>',
}

/** A table of up to `rows` distinct failures, then the folded details of the first of them. */
export function failureSection({ legs, failures }: WorkflowView, rows: number, charts: number): string {
  if (failures.length === 0) return ''
  const shown = failures.slice(0, rows)
  const hidden = countTests(failures.slice(rows))
  const detailed = shown.slice(0, Math.ceil(rows / 2))
  const drawings = charts > 0 ? detailed.map(({ test }) => chartOf(test)) : []
  const drawingAt = (index: number): string =>
    drawings.slice(0, index).filter(Boolean).length < charts ? (drawings[index] ?? '') : ''
  return blocks(
    oldFailuresLine(failures),
    legs.length > 1 ? matrixTable(legs, shown) : plainTable(shown),
    hidden > 0 && `…and ${counted(hidden, 'more test')}. The full report lists them all.`,
    ...detailed.map((failure, index) => testDetails(failure, legs.length > 1, drawingAt(index))),
  )
}

function oldFailuresLine(failures: readonly WorkflowFailure[]): string {
  const old = countTests(failures.filter(({ onBase }) => onBase === 'fails-alike'))
  const all = countTests(failures)
  if (old === 0) return ''
  if (old === all) return '**Each of these already fails in the same way on the base commit.**'
  return `**${grouped(old)} of these ${grouped(all)} already ${old === 1 ? 'fails' : 'fail'} in the same way on the base commit.**`
}

function plainTable(failures: readonly WorkflowFailure[]): string {
  const rows = failures.map((failure) => row(failure, [failure.test.status]))
  return table(['Test', 'Status', 'Cause', 'Worst difference'], rows)
}

/** Where there are too many legs for a column each, the failing legs get the columns. */
function matrixTable(legs: WorkflowView['legs'], failures: readonly WorkflowFailure[]): string {
  const leftOut = legs.toSorted((a, b) => Number(a.passes) - Number(b.passes)).slice(MAX_LEG_COLUMNS)
  const hasColumn = legs.map((leg) => !leftOut.includes(leg))
  const inColumns = (_: unknown, index: number): boolean => hasColumn[index] === true
  const labels = legs.filter(inColumns).map(({ label }) => prose(label, 60))
  const rows = failures.map((failure) => row(failure, failure.statusByLeg.filter(inColumns)))
  const failing = leftOut.filter(({ passes }) => !passes).length
  return blocks(
    table(['Test', ...labels, 'Cause', 'Worst difference'], rows),
    leftOut.length > 0 && `Not shown: ${counted(leftOut.length, 'more leg')}, of which ${failing} failed.`,
  )
}

function row({ test, alike, onBase }: WorkflowFailure, statuses: readonly (Status | undefined)[]): string[] {
  const [output, another] = test.failingOutputs
  const cause = prose(test.cause ?? output?.explanation?.headline ?? '')
  const others = alike.length > 0 ? `<br>and ${grouped(alike.length)} more alike` : ''
  // Advice on one output would not make the test pass while another fails.
  const advice = output && !another ? adviceLine(output) : ''
  return [
    code(test.id) + others + ON_BASE_REMARKS[onBase],
    ...statuses.map((status) => (status ? STATUS_CELLS[status] : '–')),
    (output?.comparison?.cause ? `<b>${cause}</b>` : cause) + advice,
    differenceCell(output?.mainDifference),
  ]
}

function adviceLine({ comparison }: OutputView): string {
  const advice =
    comparison && (comparison.advice?.length ?? 0) <= MAX_RULES && describeAdvice(comparison, code)
  return advice ? `<br>${advice}` : ''
}

function chartOf({ failingOutputs: [output] }: TestView): string {
  const [plot] = output?.comparison?.plots ?? []
  return plot ? chart(plot) : ''
}

function testDetails({ test, alike, legLabel }: WorkflowFailure, namesLeg: boolean, drawing: string): string {
  if (test.status === 'missing' && alike.length === 0) return ''
  const outputs = test.failingOutputs.filter(({ status }) => status !== 'error')
  const body = blocks(
    drawing,
    test.status === 'error' && test.command && `Command: ${code(test.command, 400)}`,
    test.stderr && fenced(lastLines(test.stderr), 'text'),
    test.stdout && blocks('Its stdout ends with:', fenced(lastLines(test.stdout), 'text')),
    ...outputs.slice(0, MAX_OUTPUTS).map(outputDetails),
    outputs.length > MAX_OUTPUTS && `…and ${counted(outputs.length - MAX_OUTPUTS, 'more output')}.`,
    alike.length > 0 && `Failing alike: ${codeList(alike, 10)}`,
  )
  const kind = test.status === 'failed' ? (drawing ? 'Chart and diff' : 'Diff') : 'Details'
  const place = namesLeg ? ` in ${htmlCode(legLabel)}` : ''
  return body && fold(`${kind} of ${htmlCode(test.id)}${place}`, body)
}

function outputDetails(output: OutputView): string {
  const { explanation, details, diff } = output
  const kind = output.alternative ? 'Nearest alternative' : output.locked ? 'Locked oracle' : 'Oracle'
  const oracle = `${kind} ${code(output.comparedWith)}`
  if (output.status === 'missing') return `${oracle} does not exist.`
  if (!explanation) return `${oracle} ${output.removed ? 'has no output any more' : 'does not match'}.`
  const lines = [explanation.headline, ...details].map((line) => `<br>${prose(line)}`)
  return blocks(
    `${oracle}:${lines.join('')}${adviceLine(output)}`,
    diff && fenced(excerpt(diff.lines.map(({ printed }) => printed).join('\n'), DIFF_LINES), 'diff'),
  )
}

function lastLines(text: string): string {
  return excerpt(text.trimEnd().split('\n').slice(-DIFF_LINES).join('\n'), DIFF_LINES)
}
