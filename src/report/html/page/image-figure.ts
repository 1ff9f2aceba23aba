import { grouped } from '../../../base/display.js'
import type { Images, Picture } from '../../../compare/index.js'
import { button, type ElementChild, element, press, ring } from './element.js'

/** Below this width, single pixels are worth seeing as squares. */
const WIDEST_PIXELATED = 300

/** Shows the images side by side, or one at a time in the same place, where switching reveals a small change. */
export function imagesElement({ expected, actual, difference, worst }: Images): HTMLElement {
  const views = [
    imageElement('Oracle', expected, [size(expected)], image(expected.png, 'The oracle')),
    imageElement('Output', actual, [size(actual)], image(actual.png, 'The output')),
  ]
  if (difference) {
    const marker = ring()
    if (worst) marker.moveTo((worst.x + 0.5) / expected.width, (worst.y + 0.5) / expected.height)
    const keys = [
      element('span', { class: 'key key-failing' }, 'beyond tolerance'),
      element('span', { class: 'key key-tolerated' }, 'within'),
    ]
    const layers = [
      image(expected.png, '', 'faded'),
      image(difference, 'The pixels that differ'),
      worst && marker.node,
    ]
    views.push(imageElement('Difference', expected, keys, ...layers))
  }
  const panels = element('div', { class: 'panels' })
  const show = (index: number): void => {
    const shown = index === 0 ? views : views.slice(index - 1, index)
    panels.className = `panels ${['one', 'two', 'three'][shown.length - 1]}`
    panels.replaceChildren(...shown)
    press(tabs, index)
  }
  const names = ['Side by side', 'Oracle', 'Output', 'Difference'].slice(0, views.length + 1)
  const tabs = names.map((name, index) => button({ class: 'chip' }, () => show(index), name))
  show(0)
  const note =
    worst && `The ring marks the pixel that moved most: x ${grouped(worst.x)}, y ${grouped(worst.y)}.`
  return element(
    'figure',
    { class: 'plot images' },
    element('div', { class: 'columns', role: 'group', 'aria-label': 'View' }, 'View', ...tabs),
    panels,
    note && element('figcaption', {}, note),
  )
}

function size({ width, height }: Picture): HTMLElement {
  return element('span', {}, `${grouped(width)} × ${grouped(height)}`)
}

function image(png: string, alt: string, kind: string = ''): HTMLElement {
  return element('img', { src: `data:image/png;base64,${png}`, alt, class: kind })
}

function imageElement(
  title: string,
  { width, height }: Picture,
  keys: readonly ElementChild[],
  ...layers: readonly ElementChild[]
): HTMLElement {
  const field = element('div', { class: width <= WIDEST_PIXELATED ? 'field pixelated' : 'field' }, ...layers)
  const ratio = Math.min(20, Math.max(0.05, width / height))
  field.style.aspectRatio = String(ratio)
  field.style.maxWidth = `${36 * ratio}rem`
  return element('div', {}, element('p', { class: 'legend' }, element('b', {}, title), ...keys), field)
}
