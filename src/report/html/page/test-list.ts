import { counted, grouped } from '../../../base/display.js'
import type { Status } from '../../report.js'
import type { PageData, PageTest } from '../page-data.js'
import { button, element, press } from './element.js'
import { testElement } from './test-details.js'

/** Rows are built a page at a time, so that the size of the suite does not slow the first paint. */
const PAGE = 100
const OPENED = 3

/** The search box, the status filter and the tests that they leave. */
export function testList(data: PageData): HTMLElement {
  const search = element('input', {
    type: 'search',
    placeholder: 'Search tests and causes',
    'aria-label': 'Search tests and causes',
    'aria-keyshortcuts': '/',
  })
  const list = element('div', { class: 'tests' })
  const shownCount = element('p', { class: 'shown-count', role: 'status' })
  let status: Status | undefined
  let matches: readonly PageTest[] = []
  const addPage = (): void => {
    const from = list.childElementCount
    const opened =
      matches.length === 1 ? matches : matches.filter(({ isWorthOpening }) => isWorthOpening).slice(0, OPENED)
    list.append(...matches.slice(from, from + PAGE).map((test) => testElement(test, opened.includes(test))))
    more.hidden = list.childElementCount === matches.length
    shownCount.textContent = describeShown(list.childElementCount, matches.length)
    if (from > 0) list.children[from]?.querySelector('summary')?.focus()
  }
  const refresh = (): void => {
    matches = matching(data.tests, status, search.value)
    list.replaceChildren()
    addPage()
  }
  const more = button({ class: 'chip' }, addPage, 'Show more')
  const filter = statusFilter(data, (chosen) => {
    status = chosen
    refresh()
  })
  search.addEventListener('input', refresh)
  refresh()
  const toolbar = element('div', { class: 'toolbar', role: 'search' }, filter, search)
  return element('main', {}, toolbar, list, element('div', { class: 'end' }, shownCount, more))
}

function statusFilter(
  { counts, tests }: PageData,
  onChoice: (status: Status | undefined) => void,
): HTMLElement {
  const choices = [{ status: undefined, text: `All ${grouped(tests.length)}` }, ...counts]
  const chips = choices.map(({ status, text }, index) => {
    const choose = (): void => {
      press(chips, index)
      onChoice(status)
    }
    return button({ class: 'chip', ...(status && { 'data-status': status }) }, choose, text)
  })
  press(chips, 0)
  return element('div', { class: 'filter', role: 'group', 'aria-label': 'Status' }, ...chips)
}

function matching(tests: readonly PageTest[], status: Status | undefined, query: string): PageTest[] {
  const words = query.toLowerCase().split(/\s+/)
  return tests.filter((test) => {
    if (status !== undefined && test.status !== status) return false
    const text = [test.id, test.cause, ...test.tags].join(' ').toLowerCase()
    return words.every((word) => text.includes(word))
  })
}

function describeShown(shown: number, matches: number): string {
  if (matches === 0) return 'No test matches.'
  return shown < matches ? `${grouped(shown)} of ${counted(matches, 'test')}` : counted(matches, 'test')
}
