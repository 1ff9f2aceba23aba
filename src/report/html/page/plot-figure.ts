import { counted, grouped } from '../../../base/display.js'
import type { PagePlot } from '../page-data.js'
import { type Charts, drawCharts } from './charts.js'
import { button, element, press } from './element.js'
import { compact, type DrawnPoint, pointsOf, worstOf } from './plot-points.js'

/** Shows one column at a time, starting with the worst. */
export function plotElement(plots: readonly PagePlot[]): HTMLElement {
  let shown: ShownColumn | undefined
  const show = (plot: PagePlot, index: number): void => {
    shown?.remove()
    shown = columnElement(plot)
    figure.append(shown.node)
    press(tabs, index)
  }
  const tabs = plots.map((plot, index) => button({ class: 'chip' }, () => show(plot, index), plot.column))
  const noun = plots[0]?.axis === undefined ? 'Column' : 'Variable'
  const choice = element('div', { class: 'columns', role: 'group', 'aria-label': noun }, noun, ...tabs)
  const figure = element('figure', { class: 'plot' }, choice)
  if (plots[0]) show(plots[0], 0)
  return figure
}

interface ShownColumn {
  readonly node: HTMLElement
  readonly remove: () => void
}

function columnElement(plot: PagePlot): ShownColumn {
  const points = pointsOf(plot)
  const worst = worstOf(points, plot.worstLine)
  const { axis = 'line' } = plot
  const boxes = { values: element('div', { class: 'chart' }), errors: element('div', { class: 'chart' }) }
  const label = `${plot.axis === undefined ? 'Column' : 'Variable'} ${plot.column}: oracle against output, and error against tolerance. Arrow keys step through the points.`
  const panels = element(
    'div',
    { class: 'panels', tabindex: '0', role: 'group', 'aria-label': label },
    panel(boxes.values, `Value by ${axis}`, { oracle: 'oracle', output: 'output' }),
    panel(boxes.errors, `Error by ${axis}`, { band: 'tolerance', within: 'within', beyond: 'beyond' }),
  )
  const readout = element('p', { class: 'readout', 'aria-live': 'polite' })
  const thinned = `${grouped(points.length)} of ${counted(plot.rows, plot.axis === undefined ? 'row' : 'value')} drawn, the worst among them`
  const caption = element('figcaption', {}, readout, plot.rows > points.length && element('p', {}, thinned))
  let charts: Charts | undefined
  let selected = -1
  const select = (index: number = worst): void => {
    const point = points[index]
    if (!point || index === selected) return
    selected = index
    readout.replaceChildren(...describePoint(point, axis, index === worst))
    charts?.select(index)
  }
  select()
  panels.addEventListener('keydown', (event) => {
    const moves = {
      ArrowLeft: selected - 1,
      ArrowRight: selected + 1,
      Home: 0,
      End: points.length - 1,
      Escape: worst,
    }
    if (!Object.hasOwn(moves, event.key)) return
    event.preventDefault()
    select(moves[event.key as keyof typeof moves])
  })
  // A chart needs its box's width, which is known only once the box is laid out.
  const layout = new ResizeObserver(() => {
    if (panels.clientWidth === 0) return
    layout.disconnect()
    charts = drawCharts(boxes, points, select)
    charts.select(selected)
  })
  layout.observe(panels)
  const node = element('div', {}, panels, caption)
  const remove = (): void => {
    layout.disconnect()
    charts?.destroy()
    node.remove()
  }
  return { node, remove }
}

function panel(box: HTMLElement, title: string, keys: Readonly<Record<string, string>>): HTMLElement {
  const legend = Object.entries(keys).map(([kind, text]) =>
    element('span', { class: `key key-${kind}` }, text),
  )
  return element('div', {}, element('p', { class: 'legend' }, element('b', {}, title), ...legend), box)
}

function describePoint(point: DrawnPoint, axis: string, isWorst: boolean): (Node | string)[] {
  const figure = (name: string, value: number | null, digits: number): HTMLElement => {
    const text = value === null || !Number.isFinite(value) ? 'not finite' : compact(value, digits)
    return element('span', {}, `${name} `, element('code', {}, text))
  }
  return [
    element(
      'b',
      {},
      `${isWorst ? `Worst: ${axis}` : axis.replace(/^./, (first) => first.toUpperCase())} ${grouped(point.line)}`,
    ),
    figure('oracle', point.expected, 17),
    figure('output', point.actual, 17),
    figure('error', point.error, 3),
    figure('allowed', point.bound, 3),
  ].flatMap((part) => [part, ' '])
}
