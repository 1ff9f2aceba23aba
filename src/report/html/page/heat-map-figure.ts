import { grouped } from '../../../base/display.js'
import type { HeatMap } from '../../../compare/index.js'
import { button, type ElementChild, element, press } from './element.js'
import {
  cellOf,
  decodeCells,
  type HeatMapCells,
  indicesIn,
  outlineOf,
  valueAtLevel,
} from './heat-map-cells.js'
import { errorColour, NO_ERROR, NO_NUMBER, TOP_LEVEL, valueColour } from './heat-map-colours.js'
import { heatMapPanel, type PanelContent, runsUpwards } from './heat-map-panel.js'
import { compact } from './plot-points.js'

/** Shows one variable at a time, starting with the worst. */
export function heatMapsElement(maps: readonly HeatMap[]): HTMLElement {
  const [shown, slice] = [element('div', {}), element('span', { class: 'slice' })]
  const show = (map: HeatMap, index: number): void => {
    shown.replaceChildren(...variableElement(map))
    slice.replaceChildren(...(map.slice ? ['slice ', element('code', {}, `[${map.slice}]`)] : []))
    press(tabs, index)
  }
  const tabs = maps.map((map, index) => button({ class: 'chip' }, () => show(map, index), map.variable))
  const choice = element(
    'div',
    { class: 'columns', role: 'group', 'aria-label': 'Variable' },
    'Variable',
    ...tabs,
    slice,
  )
  if (maps[0]) show(maps[0], 0)
  return element('figure', { class: 'plot heat-maps' }, choice, shown)
}

function variableElement(map: HeatMap): HTMLElement[] {
  const { rows, columns } = map
  const cells = decodeCells(map)
  const worst = { row: cellOf(rows, rows.worst), column: cellOf(columns, columns.worst) }
  const readout = element('p', { class: 'readout', 'aria-live': 'polite' })
  let selected = worst
  const select = (row: number = worst.row, column: number = worst.column): void => {
    if (row < 0 || column < 0 || row >= rows.cells || column >= columns.cells) return
    selected = { row, column }
    for (const panel of panels) panel.mark(row, column)
    const parts =
      row === worst.row && column === worst.column
        ? describeWorst(map)
        : describeCell(map, cells, row, column)
    readout.replaceChildren(...parts.flatMap((part) => (part ? [part, ' '] : [])))
  }
  const panels = contentsOf(map, cells).map((content) => heatMapPanel(map, content, select))
  const label = `Heat maps of ${map.variable}: oracle, output and error. Arrow keys step through the cells.`
  const attributes = { class: 'panels three', tabindex: '0', role: 'group', 'aria-label': label }
  const group = element('div', attributes, ...panels.map(({ node }) => node))
  group.addEventListener('pointerleave', () => select())
  group.addEventListener('keydown', (event) => {
    const { row, column } = selected
    const up = runsUpwards(map) ? 1 : -1
    const moves = {
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      ArrowUp: [row + up, column],
      ArrowDown: [row - up, column],
      Escape: [],
    }
    if (!Object.hasOwn(moves, event.key)) return
    event.preventDefault()
    select(...moves[event.key as keyof typeof moves])
  })
  select()
  const size = `${grouped(rows.length)} × ${grouped(columns.length)} values`
  const isThinned = rows.length > rows.cells || columns.length > columns.cells
  const note = element('p', {}, isThinned ? `${size}; each cell shows the worst that it covers` : size)
  return [group, element('figcaption', {}, readout, note)]
}

function contentsOf(map: HeatMap, { expected, actual, error, fails }: HeatMapCells): PanelContent[] {
  const { low, high, largestError, isMagnitude, unit } = map
  const withUnit = (text: string): string => (unit ? `${text} ${unit}` : text)
  const key = (kind: string, text: string): HTMLElement => element('span', { class: `key key-${kind}` }, text)
  const labels = [valueAtLevel(0, low, high), withUnit(valueAtLevel(TOP_LEVEL, low, high))]
  const values = (title: string, levels: Uint8Array): PanelContent => ({
    title: isMagnitude ? `${title}, magnitude` : title,
    keys: [levels.includes(NO_NUMBER) && key('no-number', 'no number')],
    colours: Array.from(levels, valueColour),
    scale: { colourOf: valueColour, firstLevel: 0, labels },
  })
  const failing = fails.filter(Boolean).length
  // Where most cells fail, an outline would seem to mark the cells that pass.
  const areFew = failing <= fails.length / 2
  const outline = areFew ? outlineOf(fails, map.columns.cells) : ''
  const largest = compact(largestError, 3)
  const errorLabels = isMagnitude ? ['0', withUnit(largest)] : [`−${largest}`, '0', withUnit(`+${largest}`)]
  return [
    values('Oracle', expected),
    values('Output', actual),
    {
      title: isMagnitude ? 'Size of the error' : 'Output − oracle',
      keys: [
        outline
          ? key('outline', 'fails')
          : element('span', {}, `${Math.max(1, Math.floor((100 * failing) / fails.length))}% of cells fail`),
        fails.some((isFailing, at) => isFailing && error[at] === NO_NUMBER) && key('lost', 'no number'),
      ],
      colours: Array.from(error, (level, at) =>
        errorColour(level, fails[at] && (areFew || level === NO_NUMBER)),
      ),
      outline,
      scale: {
        colourOf: errorColour,
        firstLevel: isMagnitude ? NO_ERROR : 0,
        labels: largestError > 0 ? errorLabels : ['', '0', ''],
      },
    },
  ]
}

function named(name: string, text: string | undefined): ElementChild {
  return text !== undefined && element('span', {}, `${name} `, element('code', {}, text))
}

function describeWorst({ worst, rows, columns }: HeatMap): ElementChild[] {
  const place = `${rows.name ?? 'row'} ${grouped(rows.worst)}, ${columns.name ?? 'column'} ${grouped(columns.worst)}`
  return [
    element('b', {}, `Worst: ${place}`),
    named('oracle', worst.expected),
    named('output', worst.actual),
    named('absolute error', worst.absoluteError === undefined ? undefined : compact(worst.absoluteError, 3)),
  ]
}

/** Only the worst value is kept with all its digits. The others are read off the colour scale. */
function describeCell(
  map: HeatMap,
  { expected, actual, error, fails }: HeatMapCells,
  row: number,
  column: number,
): ElementChild[] {
  const { rows, columns, low, high, largestError } = map
  const at = row * columns.cells + column
  const about = (
    level: number = NO_NUMBER,
    from: number = low,
    to: number = high,
    sign: string = '≈',
  ): string => (level === NO_NUMBER ? 'no number' : `${sign} ${valueAtLevel(level, from, to)}`)
  const offScale = actual[at] === TOP_LEVEL ? '≳' : actual[at] === 0 ? '≲' : '≈'
  const place = `${rows.name ?? 'row'} ${indicesIn(rows, row)}, ${columns.name ?? 'column'} ${indicesIn(columns, column)}`
  return [
    element('b', {}, place),
    named('oracle', about(expected[at])),
    named('output', about(actual[at], low, high, offScale)),
    error[at] !== NO_NUMBER && named('error', about(error[at], -largestError, largestError)),
    fails[at] ? 'fails' : 'passes',
  ]
}
