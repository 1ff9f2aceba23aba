import { counted, grouped, visibleLine, visibleText } from '../../base/display.js'
import type { Difference, Plot } from '../../compare/index.js'
import type { Diff } from '../read-diff.js'
import { comparesByValue, diffRows } from '../view/diff-rows.js'
import type { ReportView } from '../view/report-view.js'
import { gravestFirst, type OrderedTest } from '../view/test-order.js'
import type { OutputView } from '../view/test-view.js'
import { describeHeatMaps, describeImages } from './describe-pictures.js'
import type { Labelled, PageData, PageOutput, PageTest } from './page-data.js'

export function describePage(view: ReportView): PageData {
  const started = view.startedAt.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC')
  const shard = view.shard ? [`shard ${view.shard.index} of ${view.shard.total}`] : []
  const folder = view.dir === '.' ? [] : [view.dir]
  return {
    result: view.result,
    title: view.headline,
    facts: [...folder, ...shard, view.platform, started, duration(view.durationMs)].map(visibleLine),
    counts: view.counts,
    tests: gravestFirst(view).map(describeTest),
    runFailures: view.runFailures.map(visibleLine),
    warnings: view.warnings.map(({ code, lines }) => ({
      code: visibleLine(code),
      lines: lines.map(visibleLine),
    })),
  }
}

function describeTest({ test, alikeCount, failsLike }: OrderedTest): PageTest {
  const { commands, warnings = [] } = test
  const tags = [
    alikeCount && `${grouped(alikeCount)} more alike`,
    failsLike !== undefined && `like ${failsLike}`,
    test.flaky && 'flaky',
    test.drift && `${test.drift} of tolerance`,
    warnings.length && counted(warnings.length, 'warning'),
  ]
  return {
    id: visibleLine(test.id),
    status: test.status,
    duration: test.status === 'skipped' ? '' : duration(test.durationMs),
    cause: visibleLine(test.cause ?? ''),
    tags: tags.filter((tag) => typeof tag === 'string').map(visibleLine),
    isWorthOpening: alikeCount !== undefined || test.status === 'updated',
    warnings: warnings.map(visibleLine),
    stderr: test.stderr && visibleText(test.stderr),
    stdout: test.stdout && visibleText(test.stdout),
    outputs: test.outputs
      .filter(({ status }) => status !== 'error')
      .map((output) => describeOutput(output, test.cause)),
    facts: labelled({
      Command: test.command,
      Stdin: test.stdin,
      'Ended by': test.signal,
      'Exit status': test.exitCode ? String(test.exitCode) : undefined,
      Stderr: test.errFile,
      Attempts: test.attempts?.toString(),
    }),
    commands: labelled({ Rerun: commands.rerun, Accept: commands.accept }),
    commandsNote:
      commands.accept && 'To accept the output of a CI run, add --from and the path of its artifact.',
  }
}

function describeOutput(output: OutputView, cause: string | undefined): PageOutput {
  const { comparison, explanation, headline, diff } = output
  const byValue = comparison !== undefined && comparesByValue(comparison)
  const rest = output.diffs ? ` More are in ${visibleLine(output.diffs)}.` : ''
  return {
    name: visibleLine(output.name),
    oracle: visibleLine(output.oracle),
    facts: labelled({
      Result: headline === cause ? undefined : headline,
      Alternative: output.alternative,
      Extent: explanation?.extent,
      First: explanation?.first,
      Worst: explanation?.worst,
      Largest: explanation?.largest,
      Bytes: explanation?.bytes,
      Advice: explanation?.advice,
      Locked: output.locked && output.fails ? 'this oracle is never regenerated or accepted over' : undefined,
      Shared: output.recordedBy && `${output.recordedBy} records this oracle`,
    }),
    table: diff?.form === 'table' ? textOf(diff) : undefined,
    message: diff?.form === 'message' ? textOf(diff) : undefined,
    diffRows: diff?.form === 'hunks' ? diffRows(diff, byValue, comparison?.diffMarks) : undefined,
    diffNote: comparison?.diffTruncated ? `These are the first differences.${rest}` : undefined,
    byValue,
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

function textOf({ lines }: Diff): string {
  return lines.map(({ kind, text, printed }) => (kind === 'same' ? text : printed)).join('\n')
}

/** The labels that have a text, in order. */
function labelled(texts: Readonly<Record<string, string | undefined>>): Labelled[] {
  return Object.entries(texts).flatMap(([label, text]) => (text ? [[label, visibleLine(text)] as const] : []))
}

function worstLineOf({ axis, column }: Plot, worst: Difference | undefined): number | undefined {
  return axis === undefined && (worst?.label ?? worst?.column) === column ? worst?.line : undefined
}

/** A report may come from anywhere, and impossible line numbers would send the chart into an endless loop. */
function isDrawable({ lines }: Plot): boolean {
  return (
    lines.length > 0 &&
    lines.every((line, at) => Number.isInteger(line) && line >= (lines[at - 1] ?? 0) && line < 2 ** 40)
  )
}

function duration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`
  const seconds = Math.round(milliseconds / 1000)
  return seconds < 60
    ? `${(milliseconds / 1000).toFixed(1)} s`
    : `${Math.floor(seconds / 60)} min ${seconds % 60} s`
}
