// The lines that JUnit and TAP share. Every control character in them is spelt out.
import { visibleLine, visibleText } from '../base/display.js'
import type { ReportView } from './view/report-view.js'
import type { OutputView, TestView } from './view/test-view.js'

/** Why a test failed, and how to run it again. */
export function failureLines({ failingOutputs, stdout, stderr, command, commands }: TestView): string[] {
  return [
    ...failingOutputs.flatMap(outputLines),
    ...(stdout ? ['stdout:', ...indented(stdout)] : []),
    ...(stderr ? ['stderr:', ...indented(stderr)] : []),
    ...(command ? [visibleLine(`command: ${command}`)] : []),
    visibleLine(`rerun: ${commands.rerun}`),
  ]
}

/** What a reader should know of a test beyond its verdict. */
export function noteLines({ wroteOracle, status, flaky, warnings = [] }: TestView): string[] {
  return [
    ...(wroteOracle ? [`oracle ${status}`] : []),
    ...(flaky ? ['flaky: passed only on a retry'] : []),
    ...warnings,
  ].map(visibleLine)
}

export function plainWarnings({ warnings }: ReportView): string[] {
  return warnings.flatMap(({ code, lines }) => lines.map((line) => visibleLine(`warning: ${code}: ${line}`)))
}

function outputLines(output: OutputView): string[] {
  const { name, status, comparedWith, explanation, details, diff, diffs, comparison } = output
  if (status === 'error') return []
  if (status === 'missing') return [visibleLine(`${name}: there is no oracle ${comparedWith}`)]
  if (output.removed) return [visibleLine(`${name}: not written, though ${comparedWith} expects it`)]
  const rest = diffs ? `; more are in ${diffs}` : ''
  return [
    visibleLine(`${name} against ${comparedWith}:`),
    ...[explanation?.headline ?? [], details, explanation?.advice ?? []].flat().flatMap(indented),
    ...(diff?.lines.map(({ printed }) => `  ${printed}`) ?? []),
    ...(comparison?.diffTruncated ? [visibleLine(`  these are the first differences${rest}`)] : []),
  ]
}

function indented(text: string): string[] {
  return visibleText(text.replace(/\n$/, ''))
    .split('\n')
    .map((line) => `  ${line}`)
}
