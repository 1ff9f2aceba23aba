import { counted, listed, shorten, visibleLine, visibleText } from '../../base/display.js'
import type { FailureView } from '../view/failure-groups.js'
import type { OutputView, TestView } from '../view/test-view.js'
import { diffExcerpt } from './diff-lines.js'
import type { Palette } from './palette.js'

const DIFF_LINES = 14
const STDERR_LINES = 10
const STDOUT_LINES = 20
const MOST_OUTPUTS = 3

/** What went wrong in a group of tests, where the files are, and what to type next. */
export function failureBlock({ test, alike }: FailureView, palette: Palette): string[] {
  const { failingOutputs: outputs, commands } = test
  const isError = test.status === 'error'
  const body = [
    ...(isError ? errorLines(test, palette) : []),
    ...outputs.slice(0, MOST_OUTPUTS).flatMap((output) => outputLines(test, output, palette)),
    ...(outputs.length > MOST_OUTPUTS
      ? [`and ${counted(outputs.length - MOST_OUTPUTS, 'more output')}`]
      : []),
    ...labelled({ stderr: test.errFile, command: isError ? test.command : undefined }, palette),
    ...labelled({ rerun: commands.rerun, regenerate: commands.regenerate }, palette, palette.command),
    ...(alike.length > 0 ? ['', alikeLine(test, alike)] : []),
  ]
  const title = `${palette.bad(palette.strong(test.status.toUpperCase()))} ${palette.strong(visibleLine(test.id))}`
  return [title, ...body.map((line) => line && `  ${line}`)]
}

function errorLines(test: TestView, palette: Palette): string[] {
  const { cause = '', stderr = '', stdout = '' } = test
  const lastLines = (text: string, count: number): string[] =>
    visibleText(text)
      .split('\n')
      .slice(-count)
      .map((line) => `${palette.quiet('|')} ${shorten(line, 400)}`)
  return [
    palette.strong(visibleLine(cause)),
    ...(test.causeQuotesStderr ? [] : lastLines(stderr, STDERR_LINES)),
    ...(stdout === '' ? [] : [palette.quiet('stdout ends with:'), ...lastLines(stdout, STDOUT_LINES)]),
    '',
  ]
}

function outputLines(test: TestView, output: OutputView, palette: Palette): string[] {
  const { name, status, comparison, explanation, diff, bad, locked, recordedBy, obstacle } = output
  if (status === 'error') return labelled({ output: bad }, palette)
  const protection = locked ? ' (locked)' : recordedBy === undefined ? '' : ` (recorded by ${recordedBy})`
  const files = {
    oracle: `${output.oracle}${protection}`,
    nearest: output.alternative,
    output: bad,
    diff: comparison && output.diffs,
  }
  return [
    ...(test.outputs.length > 1 ? [palette.quiet(`${visibleLine(name)}:`)] : []),
    palette.strong(output.headline),
    ...output.details,
    ...(explanation?.advice ? [explanation.advice] : []),
    ...(diff
      ? ['', ...diffExcerpt(diff, palette, { most: DIFF_LINES, isTruncated: comparison?.diffTruncated })]
      : []),
    ...(obstacle === undefined ? [] : [visibleLine(obstacle)]),
    '',
    ...labelled(files, palette),
  ]
}

function alikeLine({ status }: TestView, alike: readonly string[]): string {
  const lead = status === 'failed' ? 'The same change' : 'The same'
  return `${lead} in ${counted(alike.length, 'more test')}: ${listed(alike)}`
}

/** One line for each label that has a value. */
function labelled(
  values: Readonly<Record<string, string | undefined>>,
  palette: Palette,
  paint: (text: string) => string = String,
): string[] {
  return Object.entries(values).flatMap(([label, value]) =>
    value ? [`${palette.quiet(label.padEnd(11))}${paint(visibleLine(value))}`] : [],
  )
}
