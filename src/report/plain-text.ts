import { visibleLine, visibleText } from '../base/display.js'
import { explain } from '../compare/index.js'
import { pathFromStart, rerunCommand } from './commands.js'
import type { OutputResult, Report, TestResult } from './report.js'
import { failsRun, writesOracle } from './verdict.js'
import { groupWarnings, reportWarnings, runFailures } from './warnings.js'

/** Why a test failed, as lines of plain text with every control character spelt out. */
export function failureLines(report: Report, test: TestResult): string[] {
  const stderr = test.stderr ? ['stderr:', ...indented(test.stderr)] : []
  const outputs = test.outputs.flatMap((output) => outputLines(report, output))
  const command = test.command ? [visibleLine(`command: ${test.command}`)] : []
  const stdout = test.stdout ? ['stdout:', ...indented(test.stdout)] : []
  return [
    ...outputs,
    ...stdout,
    ...stderr,
    ...command,
    visibleLine(`rerun: ${rerunCommand(report, test.id)}`),
  ]
}

/** What a reader should know of a test beyond its verdict, one line each. */
export function remarks(test: TestResult): string[] {
  const written = writesOracle(test) ? [`oracle ${test.status}`] : []
  const flaky = test.flaky ? ['flaky: passed only on a retry'] : []
  return [...written, ...flaky, ...(test.warnings ?? [])].map(visibleLine)
}

/** Set when a reader that looks only at the tests would take the run for a pass, or for a whole one. */
export function unfinishedReason(report: Report): string | undefined {
  if (report.result === 'interrupted') return 'The run was interrupted.'
  const failures = runFailures(report)
  if (failures.length > 0) return visibleLine(failures.join(' '))
  return report.result === 'failed' && !report.tests.some(failsRun) ? 'The run failed.' : undefined
}

/** Every warning of the run, one line each. */
export function plainWarnings(report: Report): string[] {
  return groupWarnings(reportWarnings(report)).flatMap(({ code, lines }) =>
    lines.map((line) => visibleLine(`warning: ${code}: ${line}`)),
  )
}

function outputLines(report: Report, output: OutputResult): string[] {
  if (output.status !== 'failed' && output.status !== 'missing') return []
  const { comparison } = output
  const oracle = pathFromStart(report, output.alternative ?? output.oracle)
  if (output.status === 'missing') return [visibleLine(`${output.name}: there is no oracle ${oracle}`)]
  if (output.removed) return [visibleLine(`${output.name}: not written, though ${oracle} expects it`)]
  const rest = output.diffs ? `; more are in ${pathFromStart(report, output.diffs)}` : ''
  return [
    visibleLine(`${output.name} against ${oracle}:`),
    ...(comparison ? explain(comparison).flatMap(indented) : []),
    ...(comparison?.diff ? indented(comparison.diff) : []),
    ...(comparison?.diffTruncated ? [visibleLine(`  these are the first differences${rest}`)] : []),
  ]
}

function indented(text: string): string[] {
  return visibleText(text.replace(/\n$/, ''))
    .split('\n')
    .map((line) => `  ${line}`)
}
