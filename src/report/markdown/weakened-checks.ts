import { counted } from '../../base/display.js'
import type { ChangedSetting, ValueCount, WeakeningsView } from '../view/weakenings-view.js'
import { differenceCell } from './difference-cell.js'
import { blocks, code, codeList, prose, table } from './syntax.js'

const NAMES_IN_CELL = 3
const NAMES_IN_LINE = 10
const ADVICE =
  'This does not fail the check. If the new results are right, restore the rules and accept them as oracles.'

export function weakenedSection(view: WeakeningsView | undefined, rows: number): string {
  if (!view) return ''
  const testLine = (tests: readonly string[], what: string): string | false =>
    tests.length > 0 &&
    `**${counted(tests.length, 'test')} ${what}:** ${codeList(tests, Math.min(rows, NAMES_IN_LINE))}`
  const valueLine = ({ count, tests }: ValueCount, describe: (count: number) => string): string | false =>
    count > 0 && `**${describe(count)}**, in ${codeList(tests, Math.min(rows, NAMES_IN_CELL))}`
  return blocks(
    `#### ⚠️ ${view.headline}`,
    wouldFailTable(view, Math.ceil(rows / 4)),
    settingsTable(view.settings, rows),
    testLine(view.noLongerRun, 'no longer run'),
    testLine(view.deleted, 'deleted'),
    testLine(view.skipped, 'skipped after this edit'),
    valueLine(
      view.uncheckedValues,
      (count) => `${counted(count, 'value is', 'values are')} no longer checked`,
    ),
    valueLine(
      view.valuesThatCouldBecomeZero,
      (count) => `${counted(count, 'value')} could now become 0 and still pass`,
    ),
    ...view.notCompared.slice(0, Math.ceil(rows / 4)).map(notComparedLine),
    view.wouldFail.length > 0 && ADVICE,
  )
}

function wouldFailTable({ wouldFail }: WeakeningsView, rows: number): string {
  const cells = wouldFail
    .slice(0, rows)
    .map(({ test, cause, difference }) => [code(test), prose(cause), differenceCell(difference)])
  if (cells.length === 0) return ''
  const others = wouldFail.slice(rows).map(({ test }) => test)
  return blocks(
    table(['Test', 'Why it would fail', 'Worst difference'], cells),
    others.length > 0 && `Also ${codeList(others, NAMES_IN_LINE)}.`,
  )
}

function settingsTable(settings: readonly ChangedSetting[], rows: number): string {
  const value = (text: string | undefined): string => (text === undefined ? '_not set_' : code(text))
  const cells = settings
    .slice(0, rows)
    .map(({ setting, before, after, tests }) => [
      code(setting),
      value(before),
      value(after),
      codeList(tests, NAMES_IN_CELL) || 'all',
    ])
  return blocks(
    cells.length > 0 && table(['Setting', 'Was', 'Now', 'Tests'], cells),
    settings.length > rows && `…and ${counted(settings.length - rows, 'more setting')}.`,
  )
}

function notComparedLine({ reason, tests }: WeakeningsView['notCompared'][number]): string {
  const lead =
    tests.length > 0
      ? `Not judged by the old rules: ${codeList(tests, NAMES_IN_CELL)}, as`
      : 'The comparison with the base commit is incomplete, as'
  return `${lead} ${prose(reason.replace(/\.$/, ''), 600)}.`
}
