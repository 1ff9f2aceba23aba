import { counted, grouped, visibleLine, visibleText } from '../../base/display.js'
import type { Comparison, Difference, Plot } from '../../compare/index.js'
import { explanationOf, mostInformativeFirst } from '../../compare/index.js'
import { acceptCommand, pathFromStart, rerunCommand } from '../commands.js'
import type { OutputResult, Report, TestResult } from '../report.js'
import {
  countStatuses,
  DRIFT_THRESHOLD,
  describeCounts,
  failsRun,
  isUnfinished,
  largestToleranceUsed,
  mayBecomeOracle,
  percentUsed,
  STATUSES,
} from '../verdict.js'
import { groupFailures } from '../view/failure-groups.js'
import { groupWarnings, reportWarnings, runFailures } from '../warnings.js'
import { describeHeatMaps, describeImages } from './describe-pictures.js'
import type { Labelled, PageData, PageOutput, PageTest } from './page-data.js'

export function describePage(report: Report): PageData {
  const counts = countStatuses(report.tests)
  const failing = report.tests.filter(failsRun).length
  const result = report.result === 'passed' && failing > 0 ? 'failed' : report.result
  const started = report.startedAt.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC')
  const shard = report.shard ? [`shard ${report.shard.index} of ${report.shard.total}`] : []
  const folder = report.dir === '.' ? [] : [report.dir]
  return {
    result,
    title: title(result, failing, report.tests.filter(isUnfinished).length, counts),
    facts: [...folder, ...shard, report.platform, started, duration(report.durationMs)].map(visibleLine),
    counts: describeCounts(counts).map((entry) => ({ ...entry, count: counts[entry.status] })),
    tests: describeTests(report),
    runFailures: runFailures(report).map(visibleLine),
    warnings: groupWarnings(reportWarnings(report)).map(({ code, lines }) => ({
      code: visibleLine(code),
      lines: lines.map(visibleLine),
    })),
  }
}

function title(
  result: Report['result'],
  failing: number,
  unfinished: number,
  { total, passed }: Report['counts'],
): string {
  const tests = counted(total, 'test')
  if (result === 'interrupted') return `Interrupted after ${grouped(total - unfinished)} of ${tests}`
  if (result === 'failed') return failing > 0 ? `${grouped(failing)} of ${tests} failed` : 'The run failed'
  return passed === total ? `${tests} passed` : `No regression in ${tests}`
}

function describeTests(report: Report): PageTest[] {
  const failures = groupFailures(report.tests).flatMap(([first, ...alike]) => [
    describeTest(report, first, true, alike.length > 0 ? [`${grouped(alike.length)} more alike`] : []),
    ...alike.map((test) => describeTest(report, test, false, [`like ${first.id}`])),
  ])
  const rest = report.tests
    .filter((test) => !failsRun(test))
    .map((test) => describeTest(report, test, test.status === 'updated', []))
  const rank = ({ status, tags }: PageTest): number =>
    STATUSES.indexOf(status) * 2 + Number(status === 'passed' && tags.length === 0)
  return [...failures, ...rest].sort((a, b) => rank(a) - rank(b))
}

function describeTest(
  report: Report,
  test: TestResult,
  leads: boolean,
  likeness: readonly string[],
): PageTest {
  const used = test.status === 'passed' ? largestToleranceUsed(test) : 0
  const tags = [
    ...likeness,
    test.flaky && 'flaky',
    used > DRIFT_THRESHOLD && `${percentUsed(used)} of tolerance`,
    test.warnings?.length && counted(test.warnings.length, 'warning'),
  ]
  const changed = test.outputs.filter(failsRun)
  const acceptable = (test.status === 'failed' || test.status === 'missing') && changed.some(mayBecomeOracle)
  return {
    id: visibleLine(test.id),
    status: test.status,
    duration: test.status === 'skipped' ? '' : duration(test.durationMs),
    cause: visibleLine(test.cause ?? ''),
    tags: tags.filter((tag) => typeof tag === 'string').map(visibleLine),
    leads,
    warnings: (test.warnings ?? []).map(visibleLine),
    stderr: test.stderr && visibleText(test.stderr),
    stdout: test.stdout && visibleText(test.stdout),
    outputs: mostInformativeFirst(test.outputs)
      .filter(({ status }) => status !== 'error')
      .map((output) => describeOutput(report, output, test.cause)),
    facts: present([
      ['Command', test.command],
      ['Stdin', test.stdin && shownFile(report, test.stdin)],
      ['Ended by', test.signal],
      ['Exit status', test.exitCode ? String(test.exitCode) : undefined],
      ['Stderr', test.errFile && shownFile(report, test.errFile)],
      ['Attempts', test.attempts?.toString()],
    ]),
    commands: present([
      ['Rerun', rerunCommand(report, test.id)],
      ['Accept', acceptable ? acceptCommand(report, test.id) : undefined],
    ]),
    commandsNote: acceptable
      ? 'To accept the output of a CI run, add --from and the path of its artifact.'
      : undefined,
  }
}

function describeOutput(report: Report, output: OutputResult, cause: string | undefined): PageOutput {
  const { comparison } = output
  const explanation = comparison && !comparison.equal ? explanationOf(comparison) : undefined
  const headline = explanation?.headline ?? plainOutcome(output)
  const rest = output.diffs ? ` More are in ${shownFile(report, output.diffs)}.` : ''
  return {
    name: visibleLine(output.name),
    oracle: shownFile(report, output.oracle),
    facts: present([
      ['Result', headline === cause ? undefined : headline],
      ['Alternative', output.alternative && pathFromStart(report, output.alternative)],
      ['Extent', explanation?.extent],
      ['First', explanation?.first],
      ['Worst', explanation?.worst],
      ['Largest', explanation?.largest],
      ['Bytes', explanation?.bytes],
      ['Advice', explanation?.advice],
      [
        'Locked',
        output.locked && failsRun(output) ? 'this oracle is never regenerated or accepted over' : undefined,
      ],
      ['Shared', output.recordedBy && `${output.recordedBy} records this oracle`],
    ]),
    [isTable(comparison) ? 'table' : 'diff']: comparison?.diff && visibleText(comparison.diff),
    diffMarks: comparison?.diffMarks,
    diffNote: comparison?.diffTruncated ? `These are the first differences.${rest}` : undefined,
    byValue: comparesByValue(comparison),
    heatMaps: describeHeatMaps(comparison?.heatMaps),
    images: describeImages(comparison?.images),
    plots: (comparison?.plots ?? []).filter(isDrawable).map((plot) => ({
      ...plot,
      column: visibleLine(plot.column),
      axis: plot.axis && visibleLine(plot.axis),
      worstLine: worstLineOf(plot, comparison?.worst),
    })),
  }
}

function worstLineOf({ axis, column }: Plot, worst: Difference | undefined): number | undefined {
  return axis === undefined && (worst?.label ?? worst?.column) === column ? worst?.line : undefined
}

/** A report may come from anywhere, and lines that no file has would send the chart into an endless loop. */
function isDrawable({ lines }: Plot): boolean {
  return (
    lines.length > 0 &&
    lines.every((line, at) => Number.isInteger(line) && line >= (lines[at - 1] ?? 0) && line < 2 ** 40)
  )
}

function plainOutcome({ status, removed, comparison }: OutputResult): string {
  if (removed) return 'the program no longer writes this file'
  if (status === 'missing') return 'there is no oracle yet'
  if (status === 'generated') return 'the oracle was written by this run'
  if (status === 'updated') return 'the oracle was replaced by this run'
  if (status !== 'passed') return 'differs'
  const used = comparison?.toleranceUsed
  return used ? `matches, using ${percentUsed(used)} of the tolerance` : 'matches'
}

function comparesByValue(comparison: Comparison | undefined): boolean {
  return ['numeric', 'table', 'json', 'xml', 'yaml'].includes(comparison?.as ?? '')
}

function isTable(comparison: Comparison | undefined): boolean {
  return comparison?.diff?.startsWith('variable ') === true
}

function present(entries: readonly (readonly [string, string | undefined])[]): Labelled[] {
  return entries.flatMap(([label, text]) => (text ? [[label, visibleLine(text)] as const] : []))
}

function shownFile(report: Report, path: string): string {
  return visibleLine(pathFromStart(report, path))
}

function duration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`
  const seconds = Math.round(milliseconds / 1000)
  return seconds < 60
    ? `${(milliseconds / 1000).toFixed(1)} s`
    : `${Math.floor(seconds / 60)} min ${seconds % 60} s`
}
