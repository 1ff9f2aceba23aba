import type { DiffRow, NumberedLine } from '../../view/diff-rows.js'
import { changedWords, type MarkedWord } from './changed-words.js'
import { button, type ElementChild, element } from './element.js'

const FIRST_ROWS = 14
/** A button that hides fewer rows than this saves no room. */
const FEWEST_HIDDEN = 6

export function diffElement(rows: readonly DiffRow[], byValue: boolean): HTMLElement {
  const shown = rows.length < FIRST_ROWS + FEWEST_HIDDEN ? rows.length : FIRST_ROWS
  // A diff holds one text for lines that match, though masks and tolerances let the two differ.
  const remark = element('small', {}, 'grey lines match, and are shown as in the oracle')
  const head = row('head', heading('expected', 'Oracle'), heading('actual', 'Output', remark))
  const table = element('div', { role: 'table', 'aria-label': 'Differences', tabindex: '-1' }, head)
  const digits = rows.reduce((most, each) => Math.max(most, numberWidth(each)), 2)
  table.style.setProperty('--digits', String(digits))
  const append = (some: readonly DiffRow[]): void => {
    for (const each of some) table.append(rowElement(each, byValue))
  }
  append(rows.slice(0, shown))
  const showRest = (): void => {
    append(rows.slice(shown))
    table.focus({ preventScroll: true })
    more.remove()
  }
  const more = button({ class: 'more' }, showRest, `Show ${rows.length - shown} more lines`)
  return element('div', { class: 'diff' }, table, shown < rows.length && more)
}

function numberWidth(diffRow: DiffRow): number {
  if (diffRow.kind === 'gap' || diffRow.kind === 'note') return 0
  return String(Math.max(diffRow.expected?.number ?? 0, diffRow.actual?.number ?? 0)).length
}

function rowElement(diffRow: DiffRow, byValue: boolean): HTMLElement {
  if (diffRow.kind === 'gap') return row('note', element('div', { role: 'cell' }, '⋯'))
  if (diffRow.kind === 'note') return row('note', element('div', { role: 'cell' }, diffRow.text))
  const { kind, expected, actual, mark } = diffRow
  const words =
    kind === 'changed' && expected && actual && changedWords(expected.text, actual.text, byValue, mark)
  return row(
    kind,
    cell('expected', expected, words ? words[0] : undefined),
    cell('actual', actual, words ? words[1] : undefined),
  )
}

function row(kind: string, ...cells: readonly HTMLElement[]): HTMLElement {
  return element('div', { role: 'row', class: `line ${kind}` }, ...cells)
}

function heading(side: string, ...content: readonly ElementChild[]): HTMLElement {
  return element('div', { role: 'columnheader', class: side }, ...content)
}

function cell(
  side: string,
  line: NumberedLine | undefined,
  words: readonly MarkedWord[] | undefined,
): HTMLElement {
  if (!line) return element('div', { role: 'cell', class: 'absent' })
  const code = element('code', {}, ...(words?.map(wordElement) ?? [line.text]))
  return element('div', { role: 'cell', class: side, 'data-line': String(line.number) }, code)
}

function wordElement({ text, changed, agreeing }: MarkedWord): ElementChild {
  if (!changed) return text
  // Where leading digits agree, so does the exponent.
  const exponent = agreeing > 0 ? (/[ed].*/i.exec(text.slice(agreeing))?.[0] ?? '') : ''
  const differing = text.slice(agreeing, text.length - exponent.length)
  return element('mark', {}, text.slice(0, agreeing), element('b', {}, differing), exponent)
}
