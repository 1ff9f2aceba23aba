import { visibleLine } from '../base/display.js'
import { failureLines, noteLines, plainWarnings } from './plain-text.js'
import type { Report, Status } from './report.js'
import { type ReportView, viewOfReport } from './view/report-view.js'
import type { TestView } from './view/test-view.js'

type Attributes = Readonly<Record<string, string | number | undefined>>
type JunitResult = 'failure' | 'error' | 'skipped'

const RESULT_ELEMENTS: Readonly<Record<Status, JunitResult | undefined>> = {
  passed: undefined,
  generated: undefined,
  updated: undefined,
  failed: 'failure',
  missing: 'failure',
  error: 'error',
  'known-failure': 'skipped',
  skipped: 'skipped',
}

export function renderJunit(report: Report): string {
  const view = viewOfReport(report)
  const { wholeRunError } = view
  const warnings = plainWarnings(view)
  const cases = view.allTests().map((test) => testCase(view, test))
  if (wholeRunError) cases.push(wholeRunCase(view, wholeRunError))
  const count = (result: JunitResult): number =>
    view.counts.reduce((sum, each) => sum + (RESULT_ELEMENTS[each.status] === result ? each.count : 0), 0)
  const totals = {
    tests: cases.length,
    failures: count('failure'),
    errors: count('error') + (wholeRunError ? 1 : 0),
    time: seconds(view.durationMs),
  }
  // Ant's schema for this format allows a timestamp neither a fraction nor a zone.
  const timestamp = view.startedAt.slice(0, 19)
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'oracle-regress', ...totals })}>`,
    `  <testsuite${attributes({ name: suiteName(view), ...totals, skipped: count('skipped'), timestamp })}>`,
    ...cases,
    ...(warnings.length > 0 ? [`    ${element('system-err', {}, warnings)}`] : []),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n')
}

function testCase(view: ReportView, test: TestView): string {
  const notes = noteLines(test)
  return caseElement(
    { name: test.id, classname: suiteName(view), file: test.input, time: seconds(test.durationMs) },
    [resultElement(test), notes.length > 0 ? element('system-out', {}, notes) : undefined],
  )
}

/** Readers of this format look only at the test cases, so a fault of the whole run needs a case of its own. */
function wholeRunCase(view: ReportView, message: string): string {
  const error = element('error', { message, type: view.result }, [])
  return caseElement({ name: '(whole run)', classname: suiteName(view), time: seconds(0) }, [error])
}

function resultElement(test: TestView): string | undefined {
  const result = RESULT_ELEMENTS[test.status]
  if (result === undefined) return undefined
  if (result === 'skipped') return element(result, { message: skipReason(test) }, [])
  const values = { message: test.cause ?? test.status, type: test.error ?? test.status }
  return element(result, values, failureLines(test))
}

function skipReason({ status, cause }: TestView): string {
  if (status === 'skipped') return cause ?? 'not run'
  return cause ? `known failure: ${cause}` : 'known failure'
}

function suiteName({ dir }: ReportView): string {
  return dir === '.' ? 'oracle-regress' : dir
}

function caseElement(values: Attributes, children: readonly (string | undefined)[]): string {
  const inner = children.flatMap((child) => (child ? [`      ${child}\n`] : [])).join('')
  return `    <testcase${attributes(values)}${inner ? `>\n${inner}    </testcase>` : '/>'}`
}

function element(name: string, values: Attributes, lines: readonly string[]): string {
  const rest = lines.length > 0 ? `>${escapeXml(lines.join('\n'))}</${name}>` : '/>'
  return `<${name}${attributes(values)}${rest}`
}

function attributes(values: Attributes): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${escapeXml(visibleLine(String(value))).replaceAll('"', '&quot;')}"`)
    .join('')
}

function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3)
}
