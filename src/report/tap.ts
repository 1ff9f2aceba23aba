import { visibleLine } from '../base/display.js'
import { failureLines, plainWarnings, remarks, unfinishedReason } from './plain-text.js'
import type { Report, TestResult } from './report.js'
import { failsRun } from './verdict.js'

/** Version 13, because older releases of Perl's prove refuse 14. */
export function renderTap(report: Report): string {
  const unfinished = unfinishedReason(report)
  return [
    'TAP version 13',
    `1..${report.tests.length}`,
    ...report.tests.flatMap((test, index) => [
      testPoint(test, index + 1),
      ...(failsRun(test) ? diagnostics(report, test) : []),
      ...remarks(test).map((remark) => `# note: ${inert(remark)}`),
    ]),
    ...plainWarnings(report).map((line) => `# ${inert(line)}`),
    ...(unfinished ? [`Bail out! ${inert(unfinished)}`] : []),
    '',
  ].join('\n')
}

function testPoint(test: TestResult, number: number): string {
  const point = `${number} - ${description(test.id)}`
  if (test.status === 'skipped')
    return `ok ${point} # SKIP ${test.skippedBy ? inert(description(test.cause ?? '')) : 'not run'}`
  if (test.status === 'known-failure') return `not ok ${point} # TODO known failure`
  return `${failsRun(test) ? 'not ok' : 'ok'} ${point}`
}

/** Unescaped, "# TODO" in a name would excuse its failure, and a final brace would open a subtest. */
function description(id: string): string {
  return visibleLine(id)
    .replace(/\{(?=\s*$)/, '\\x7b')
    .replace(/[\\#]/g, '\\$&')
}

function diagnostics(report: Report, test: TestResult): string[] {
  return [
    '---',
    `message: ${JSON.stringify(inert(visibleLine(test.cause ?? test.status)))}`,
    `status: ${test.status}`,
    'details: |',
    ...failureLines(report, test).map((line) => `  ${inert(line)}`),
    '...',
  ].map((line) => `  ${line}`)
}

/** TAP goes to standard output, where a GitHub runner would obey either spelling of a workflow command. */
function inert(line: string): string {
  return line.replace(/^(\s*)::/, '$1\\x3a:').replaceAll('##[', '#\\x23[')
}
