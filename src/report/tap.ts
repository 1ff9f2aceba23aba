import { visibleLine } from '../base/display.js'
import { failureLines, noteLines, plainWarnings } from './plain-text.js'
import type { Report } from './report.js'
import { viewOfReport } from './view/report-view.js'
import type { TestView } from './view/test-view.js'

/** This is version 13, because older releases of Perl's prove refuse 14. */
export function renderTap(report: Report): string {
  const view = viewOfReport(report)
  return [
    'TAP version 13',
    `1..${view.total}`,
    ...view
      .allTests()
      .flatMap((test, index) => [
        testPoint(test, index + 1),
        ...(test.fails ? diagnostics(test) : []),
        ...noteLines(test).map((note) => `# note: ${safeForLog(note)}`),
      ]),
    ...plainWarnings(view).map((line) => `# ${safeForLog(line)}`),
    ...(view.wholeRunError ? [`Bail out! ${safeForLog(visibleLine(view.wholeRunError))}`] : []),
    '',
  ].join('\n')
}

function testPoint(test: TestView, number: number): string {
  const point = `${number} - ${description(test.id)}`
  if (test.status === 'skipped')
    return `ok ${point} # SKIP ${test.skippedBy ? safeForLog(description(test.cause ?? '')) : 'not run'}`
  if (test.status === 'known-failure') return `not ok ${point} # TODO known failure`
  return `${test.fails ? 'not ok' : 'ok'} ${point}`
}

/** Without escapes, "# TODO" in a name would hide the test's failure, and a final brace would open a subtest. */
function description(id: string): string {
  return visibleLine(id)
    .replace(/\{(?=\s*$)/, '\\x7b')
    .replace(/[\\#]/g, '\\$&')
}

function diagnostics(test: TestView): string[] {
  return [
    '---',
    `message: ${JSON.stringify(safeForLog(visibleLine(test.cause ?? test.status)))}`,
    `status: ${test.status}`,
    'details: |',
    ...failureLines(test).map((line) => `  ${safeForLog(line)}`),
    '...',
  ].map((line) => `  ${line}`)
}

/** TAP goes to standard output, where a GitHub runner would obey either spelling of a workflow command. */
function safeForLog(line: string): string {
  return line.replace(/^(\s*)::/, '$1\\x3a:').replaceAll('##[', '#\\x23[')
}
