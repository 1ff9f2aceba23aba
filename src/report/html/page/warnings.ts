import { counted, grouped } from '../../../base/display.js'
import type { PageData } from '../page-data.js'
import { element } from './element.js'

const MOST_OF_A_CODE = 200

/** What fails the run beside its tests, and what may have gone unchecked. */
export function warningsElement({ runFailures, warnings }: PageData): HTMLElement {
  const count = warnings.reduce((sum, { lines }) => sum + lines.length, 0)
  const groups = warnings.flatMap(({ code, lines }) => [
    element('dt', {}, element('code', {}, code)),
    element(
      'dd',
      {},
      ...lines.slice(0, MOST_OF_A_CODE).map((line) => element('p', {}, line)),
      lines.length > MOST_OF_A_CODE && element('p', {}, `and ${grouped(lines.length - MOST_OF_A_CODE)} more`),
    ),
  ])
  return element(
    'aside',
    { class: 'warnings' },
    count > 0 && element('h2', {}, counted(count, 'warning')),
    count > 0 && element('dl', {}, ...groups),
    ...runFailures.map((text) => element('p', { class: 'run-failure' }, text)),
  )
}
