import { grouped } from '../../../base/display.js'
import type { HeatMap, HeatMapAxis } from '../../../compare/index.js'
import { type ElementChild, element, ring } from './element.js'
import { type Colour, TOP_LEVEL } from './heat-map-colours.js'

const SVG = 'http://www.w3.org/2000/svg'

export interface PanelContent {
  readonly title: string
  readonly keys?: readonly ElementChild[]
  readonly colours: readonly Colour[]
  /** An SVG path, whose unit is one cell. */
  readonly outline?: string
  readonly scale: {
    readonly colourOf: (level: number) => Colour
    readonly firstLevel: number
    readonly labels: readonly string[]
  }
}

interface Panel {
  readonly node: HTMLElement
  readonly mark: (row: number, column: number) => void
}

/** A grid in space has y upwards. Any other array is drawn as it would be printed. */
export function runsUpwards({ rows }: HeatMap): boolean {
  return /^[yz]$/i.test(rows.name ?? '')
}

export function heatMapPanel(
  map: HeatMap,
  { title, keys = [], colours, outline, scale }: PanelContent,
  onPoint: (row: number, column: number) => void,
): Panel {
  const { rows, columns } = map
  const marker = ring()
  const field = element(
    'div',
    { class: 'field' },
    canvasOf(colours, columns.cells),
    outline && outlineElement(map, outline),
    marker.node,
  )
  field.classList.toggle('upwards', runsUpwards(map))
  field.style.aspectRatio = String(Math.min(3, Math.max(0.9, columns.length / rows.length)))
  field.addEventListener('pointermove', ({ clientX, clientY }) => {
    const { left, top, width, height } = field.getBoundingClientRect()
    const cell = (share: number, { cells }: HeatMapAxis): number =>
      Math.max(0, Math.min(cells - 1, Math.floor(share * cells)))
    const down = (clientY - top) / height
    onPoint(cell(runsUpwards(map) ? 1 - down : down, rows), cell((clientX - left) / width, columns))
  })
  const levels = Array.from({ length: TOP_LEVEL + 1 - scale.firstLevel }, (_, at) => scale.firstLevel + at)
  const node = element(
    'div',
    { class: 'map' },
    element('p', { class: 'legend' }, element('b', {}, title), ...keys),
    axisElement(rows, 'row', runsUpwards(map) ? 'axis down upwards' : 'axis down'),
    field,
    axisElement(columns, 'column', 'axis across'),
    element(
      'div',
      { class: 'scale' },
      canvasOf(
        levels.map((level) => scale.colourOf(level)),
        levels.length,
      ),
      element('p', {}, ...scale.labels.map((label) => element('span', {}, label))),
    ),
  )
  return {
    node,
    mark: (row, column) => marker.moveTo((column + 0.5) / columns.cells, (row + 0.5) / rows.cells),
  }
}

function axisElement({ name, length }: HeatMapAxis, otherwise: string, kind: string): HTMLElement {
  const [first, last] = [element('span', {}, '0'), element('span', {}, grouped(length - 1))]
  return element(
    'div',
    { class: kind },
    first,
    element('i', { class: name?.length === 1 ? 'letter' : 'word' }, name ?? otherwise),
    last,
  )
}

function canvasOf(colours: readonly Colour[], width: number): HTMLCanvasElement {
  const canvas = element('canvas', { width: String(width), height: String(colours.length / width) })
  canvas.getContext('2d')?.putImageData(new ImageData(Uint8ClampedArray.from(colours.flat()), width), 0, 0)
  return canvas
}

function outlineElement({ rows, columns }: HeatMap, outline: string): SVGElement {
  const [svg, path] = [document.createElementNS(SVG, 'svg'), document.createElementNS(SVG, 'path')]
  svg.setAttribute('viewBox', `0 0 ${columns.cells} ${rows.cells}`)
  svg.setAttribute('preserveAspectRatio', 'none')
  path.setAttribute('d', outline)
  svg.append(path)
  return svg
}
