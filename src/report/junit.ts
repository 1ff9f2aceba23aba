import { visibleLine } from '../base/display.js'
import { pathFromStart } from './commands.js'
import { failureLines, plainWarnings, remarks, unfinishedReason } from './plain-text.js'
import type { Report, Status, TestResult } from './report.js'

type Attributes = Readonly<Record<string, string | number | undefined>>
type Outcome = 'failure' | 'error' | 'skipped'

const OUTCOMES: Readonly<Record<Status, Outcome | undefined>> = {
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
  const unfinished = unfinishedReason(report)
  const warnings = plainWarnings(report)
  const cases = report.tests.map((test) => testCase(report, test))
  if (unfinished) cases.push(runCase(report, unfinished))
  const count = (outcome: Outcome): number =>
    report.tests.filter(({ status }) => OUTCOMES[status] === outcome).length
  const totals = {
    tests: cases.length,
    failures: count('failure'),
    errors: count('error') + (unfinished ? 1 : 0),
    time: seconds(report.durationMs),
  }
  // Ant's schema for this format allows a timestamp neither a fraction nor a zone.
  const timestamp = report.startedAt.slice(0, 19)
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'oracle-regress', ...totals })}>`,
    `  <testsuite${attributes({ name: suiteName(report), ...totals, skipped: count('skipped'), timestamp })}>`,
    ...cases,
    ...(warnings.length > 0 ? [`    ${element('system-err', {}, warnings)}`] : []),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n')
}

function testCase(report: Report, test: TestResult): string {
  const file = test.input && pathFromStart(report, test.input)
  const notes = remarks(test)
  return caseElement({ name: test.id, classname: suiteName(report), file, time: seconds(test.durationMs) }, [
    outcomeElement(report, test),
    notes.length > 0 ? element('system-out', {}, notes) : undefined,
  ])
}

/** Readers of this format judge a run by its cases alone, so a run cut short needs a case that says so. */
function runCase(report: Report, message: string): string {
  const error = element('error', { message, type: report.result }, [])
  return caseElement({ name: '(whole run)', classname: suiteName(report), time: seconds(0) }, [error])
}

function outcomeElement(report: Report, test: TestResult): string | undefined {
  const outcome = OUTCOMES[test.status]
  if (outcome === undefined) return undefined
  if (outcome === 'skipped') return element(outcome, { message: skipReason(test) }, [])
  const about = { message: test.cause ?? test.status, type: test.error ?? test.status }
  return element(outcome, about, failureLines(report, test))
}

function skipReason({ status, cause }: TestResult): string {
  if (status === 'skipped') return cause ?? 'not run'
  return cause ? `known failure: ${cause}` : 'known failure'
}

function suiteName({ dir }: Report): string {
  return dir === '.' ? 'oracle-regress' : dir
}

function caseElement(about: Attributes, children: readonly (string | undefined)[]): string {
  const inner = children.flatMap((child) => (child ? [`      ${child}\n`] : [])).join('')
  return `    <testcase${attributes(about)}${inner ? `>\n${inner}    </testcase>` : '/>'}`
}

function element(name: string, about: Attributes, lines: readonly string[]): string {
  const rest = lines.length > 0 ? `>${escapeXml(lines.join('\n'))}</${name}>` : '/>'
  return `<${name}${attributes(about)}${rest}`
}

function attributes(about: Attributes): string {
  return Object.entries(about)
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
