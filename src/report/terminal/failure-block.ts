import { counted, listed, shorten, visibleLine, visibleText } from '../../base/display.js'
import { mostInformativeFirst } from '../../compare/index.js'
import { pathFromStart, rerunCommand } from '../commands.js'
import type { OutputResult, Report, TestResult } from '../report.js'
import { failsRun, mayBecomeOracle } from '../verdict.js'
import type { FailureGroup } from '../view/failure-groups.js'
import { comparisonLines } from './comparison-lines.js'
import type { Palette } from './palette.js'

const DIFF_LINES = 14
const STDERR_LINES = 10
const STDOUT_LINES = 20
const MOST_OUTPUTS = 3

type Row = readonly [label: string, value: string | undefined]

/** What went wrong in a group of tests, where the files are, and what to type next. */
export function failureBlock(report: Report, [test, ...alike]: FailureGroup, palette: Palette): string[] {
  const outputs = mostInformativeFirst(test.outputs.filter(failsRun))
  const body = [
    ...(test.status === 'error' ? errorLines(test, palette) : []),
    ...outputs.slice(0, MOST_OUTPUTS).flatMap((output) => outputLines(report, test, output, palette)),
    ...(outputs.length > MOST_OUTPUTS
      ? [`and ${counted(outputs.length - MOST_OUTPUTS, 'more output')}`]
      : []),
    ...rows(
      [
        ['stderr', test.errFile && pathFromStart(report, test.errFile)],
        ['command', test.status === 'error' ? test.command : undefined],
      ],
      palette,
    ),
    ...rows(nextSteps(report, test), palette, palette.command),
    ...(alike.length > 0 ? ['', alikeLine(test, alike)] : []),
  ]
  const title = `${palette.bad(palette.strong(test.status.toUpperCase()))} ${palette.strong(visibleLine(test.id))}`
  return [title, ...body.map((line) => line && `  ${line}`)]
}

function errorLines({ cause = '', stderr = '', stdout = '' }: TestResult, palette: Palette): string[] {
  const said =
    stderr === '' || cause.endsWith(stderr.trim()) ? [] : visibleText(stderr).split('\n').slice(-STDERR_LINES)
  const printed = stdout === '' ? [] : visibleText(stdout).split('\n').slice(-STDOUT_LINES)
  const quoted = (line: string): string => `${palette.quiet('|')} ${shorten(line, 400)}`
  return [
    palette.strong(visibleLine(cause)),
    ...said.map(quoted),
    ...(printed.length > 0 ? [palette.quiet('stdout ends with:'), ...printed.map(quoted)] : []),
    '',
  ]
}

function outputLines(report: Report, test: TestResult, output: OutputResult, palette: Palette): string[] {
  const { name, status, comparison, oracle, bad, diffs, locked, recordedBy, obstacle } = output
  const at = (path: string | undefined): string | undefined => path && pathFromStart(report, path)
  if (status === 'error') return rows([['output', at(bad)]], palette)
  const ownership = locked ? ' (locked)' : recordedBy === undefined ? '' : ` (recorded by ${recordedBy})`
  return [
    ...(test.outputs.length > 1 ? [palette.quiet(`${visibleLine(name)}:`)] : []),
    ...(comparison
      ? comparisonLines(comparison, palette, DIFF_LINES)
      : [palette.strong('there is no oracle yet')]),
    ...(obstacle === undefined ? [] : [visibleLine(obstacle)]),
    '',
    ...rows(
      [
        ['oracle', `${at(oracle)}${ownership}`],
        ['nearest', at(output.alternative)],
        ['output', at(bad)],
        ['diff', comparison && at(diffs)],
      ],
      palette,
    ),
  ]
}

function nextSteps(report: Report, test: TestResult): Row[] {
  const failing = test.outputs.filter(failsRun)
  const canRegenerate = test.status !== 'error' && failing.every(mayBecomeOracle)
  return [
    ['rerun', rerunCommand(report, test.id)],
    ['regenerate', canRegenerate ? rerunCommand(report, test.id, '--regen') : undefined],
  ]
}

function alikeLine({ status }: TestResult, alike: readonly TestResult[]): string {
  const likeness = status === 'failed' ? 'The same change' : 'The same'
  return `${likeness} in ${counted(alike.length, 'more test')}: ${listed(alike.map(({ id }) => id))}`
}

function rows(entries: readonly Row[], palette: Palette, paint: (text: string) => string = String): string[] {
  return entries.flatMap(([label, value]) =>
    value ? [`${palette.quiet(label.padEnd(11))}${paint(visibleLine(value))}`] : [],
  )
}
