import { counted } from '../../base/display.js'
import { type Group, groupBy } from '../../base/group-by.js'
import type { Weakening } from '../workflow-result.js'
import { differenceCell } from './difference-cell.js'
import { blocks, code, codeList, prose, table } from './syntax.js'

const NAMES_IN_CELL = 3
const NAMES_IN_LINE = 10
const ADVICE =
  'This does not fail the check. If the new results are right, restore the rules and accept them as oracles.'

type Found<Kind extends Weakening['kind']> = Extract<Weakening, { kind: Kind }>

/** "3 tests pass only because this pull request weakens their checks", where any does. */
function wouldFailSentence(found: readonly Weakening[]): string | undefined {
  const count = testsIn(ofKind(found, 'would-fail')).length
  if (count === 0) return undefined
  const whose = count === 1 ? 'its' : 'their'
  return `${counted(count, 'test passes', 'tests pass')} only because this pull request weakens ${whose} checks`
}

export function weakenedTitle(found: readonly Weakening[]): string {
  return found.every(({ kind }) => kind === 'not-compared')
    ? 'This pull request may weaken the checks'
    : (wouldFailSentence(found) ?? 'This pull request weakens the checks')
}

/** What a pull request no longer checks. Shards and legs may each have found the same thing. */
export function weakenedSection(found: readonly Weakening[], rows: number): string {
  if (found.length === 0) return ''
  const names = Math.min(rows, NAMES_IN_LINE)
  const removed = ofKind(found, 'removed')
  const dropped = testsIn(removed.filter(({ isDeleted }) => !isDeleted))
  const deleted = testsIn(removed.filter(({ isDeleted }) => isDeleted))
  const skipped = testsIn(ofKind(found, 'skipped'))
  return blocks(
    `#### ⚠️ ${weakenedTitle(found)}`,
    wouldFailTable(ofKind(found, 'would-fail'), Math.ceil(rows / 4)),
    settingsTable(ofKind(found, 'loosened'), rows),
    dropped.length > 0 && `**${counted(dropped.length, 'test')} no longer run:** ${codeList(dropped, names)}`,
    deleted.length > 0 && `**${counted(deleted.length, 'test')} deleted:** ${codeList(deleted, names)}`,
    skipped.length > 0 &&
      `**${counted(skipped.length, 'test')} skipped after this edit:** ${codeList(skipped, names)}`,
    ...valueLines(ofKind(found, 'unchecked'), Math.min(rows, NAMES_IN_CELL)),
    ...groupBy(ofKind(found, 'not-compared'), ({ reason }) => reason)
      .slice(0, Math.ceil(rows / 4))
      .map(notComparedLine),
    wouldFailSentence(found) && ADVICE,
  )
}

function wouldFailTable(found: readonly Found<'would-fail'>[], rows: number): string {
  const size = ({ difference }: Found<'would-fail'>): number => difference?.relativeError ?? Number.MAX_VALUE
  const gravestFirst = found.toSorted((a, b) => size(b) - size(a))
  const tests = groupBy(gravestFirst, ({ test }) => test).map(([first]) => first)
  const cells = tests
    .slice(0, rows)
    .map(({ test, cause, difference }) => [code(test), prose(cause), differenceCell(difference)])
  const others = testsIn(tests.slice(rows))
  return blocks(
    cells.length > 0 && table(['Test', 'Why it would fail', 'Worst difference'], cells),
    cells.length > 0 && others.length > 0 && `Also ${codeList(others, NAMES_IN_LINE)}.`,
  )
}

function settingsTable(found: readonly Found<'loosened'>[], rows: number): string {
  const changes = groupBy(found, ({ setting, before, after }) => [setting, before, after])
  const value = (text: string | undefined): string => (text === undefined ? '_not set_' : code(text))
  const cells = changes.slice(0, rows).map((group) => {
    const [{ setting, before, after }] = group
    return [code(setting), value(before), value(after), codeList(testsIn(group), NAMES_IN_CELL) || 'all']
  })
  return blocks(
    cells.length > 0 && table(['Setting', 'Was', 'Now', 'Tests'], cells),
    changes.length > rows && `…and ${counted(changes.length - rows, 'more setting')}.`,
  )
}

function valueLines(found: readonly Found<'unchecked'>[], names: number): string[] {
  const tests = groupBy(found, ({ test }) => test).map(([first]) => first)
  const line = (key: 'values' | 'couldBecomeZero', words: (count: number) => string): string => {
    const losers = tests.filter((test) => test[key] > 0).sort((a, b) => b[key] - a[key])
    const count = losers.reduce((sum, test) => sum + test[key], 0)
    return count > 0 ? `**${words(count)}**, in ${codeList(testsIn(losers), names)}` : ''
  }
  return [
    line('values', (count) => `${counted(count, 'value is', 'values are')} no longer checked`),
    line('couldBecomeZero', (count) => `${counted(count, 'value')} could now become 0 and still pass`),
  ]
}

function notComparedLine(group: Group<Found<'not-compared'>>): string {
  const tests = testsIn(group)
  const lead =
    tests.length > 0
      ? `Not judged by the old rules: ${codeList(tests, NAMES_IN_CELL)}, as`
      : 'The comparison with the base commit is incomplete, as'
  return `${lead} ${prose(group[0].reason.replace(/\.$/, ''), 600)}.`
}

function ofKind<Kind extends Weakening['kind']>(found: readonly Weakening[], kind: Kind): Found<Kind>[] {
  return found.filter((each): each is Found<Kind> => each.kind === kind)
}

function testsIn(found: readonly Weakening[]): string[] {
  return [...new Set(found.flatMap(({ test }) => test ?? []))]
}
