import type { Labelled, PageOutput, PageTest } from '../page-data.js'
import { diffElement } from './diff-table.js'
import { button, element } from './element.js'
import { heatMapsElement } from './heat-map-figure.js'
import { imagesElement } from './image-figure.js'
import { plotElement } from './plot-figure.js'

/** A test's row. Its body is built when it is first opened. */
export function testElement(test: PageTest, open: boolean): HTMLElement {
  const summary = element(
    'summary',
    {},
    element('span', { class: 'status' }, test.status.replace('-', ' ')),
    element(
      'span',
      { class: 'title' },
      element('span', { class: 'id' }, test.id),
      test.cause && element('span', { class: 'cause' }, test.cause),
      ...test.tags.map((tag) => element('span', { class: 'tag' }, tag)),
    ),
    element('span', { class: 'duration' }, test.duration),
  )
  const details = element('details', { class: 'test', 'data-status': test.status }, summary)
  const fill = (): void => {
    if (details.open && details.childElementCount === 1) details.append(bodyElement(test))
  }
  details.addEventListener('toggle', fill)
  details.open = open
  fill()
  return details
}

function bodyElement(test: PageTest): HTMLElement {
  return element(
    'div',
    { class: 'body' },
    ...test.warnings.map((warning) => element('p', { class: 'warning' }, warning)),
    test.stderr && element('pre', { class: 'stderr', tabindex: '0' }, test.stderr),
    test.stdout && element('pre', { class: 'stderr', tabindex: '0', 'aria-label': 'stdout' }, test.stdout),
    ...test.outputs.map(outputElement),
    element(
      'dl',
      { class: 'facts about' },
      ...test.facts.flatMap(([label, text]) => entry(label, element('code', {}, text))),
      ...test.commands.flatMap(([label, text]) => entry(label, commandElement(text))),
      ...(test.commandsNote ? entry('', element('span', { class: 'aside' }, test.commandsNote)) : []),
    ),
  )
}

function outputElement(output: PageOutput): HTMLElement {
  return element(
    'section',
    { class: 'output' },
    element('h2', {}, output.name, element('span', {}, ` against ${output.oracle}`)),
    output.facts.length > 0 && factsElement(output.facts),
    output.heatMaps.length > 0 && heatMapsElement(output.heatMaps),
    output.images && imagesElement(output.images),
    output.plots.length > 0 && plotElement(output.plots),
    output.table &&
      element('pre', { class: 'variables', tabindex: '0', 'aria-label': 'Variables' }, output.table),
    output.message &&
      element('pre', { class: 'stderr', tabindex: '0', 'aria-label': 'Message' }, output.message),
    output.diffRows && diffElement(output.diffRows, output.byValue),
    output.diffNote && element('p', { class: 'aside' }, output.diffNote),
  )
}

function factsElement(facts: readonly Labelled[]): HTMLElement {
  return element('dl', { class: 'facts' }, ...facts.flatMap(([label, text]) => entry(label, text)))
}

function entry(label: string, value: Node | string): HTMLElement[] {
  return [element('dt', {}, label), element('dd', {}, value)]
}

function commandElement(command: string): HTMLElement {
  const words = command
    .split(/( +)/)
    .map((word) => (word.startsWith('-') ? element('span', { class: 'flag' }, word) : word))
  const code = element('code', {}, ...words)
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(command)
      control.textContent = 'Copied'
    } catch {
      // Pages served over plain HTTP have no clipboard.
      getSelection()?.selectAllChildren(code)
      control.textContent = 'Selected'
    }
  }
  const control = button({ 'aria-live': 'polite' }, copy, 'Copy')
  control.addEventListener('blur', () => control.replaceChildren('Copy'))
  return element('div', { class: 'command' }, code, control)
}
