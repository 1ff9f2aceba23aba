import { visibleLine } from '../../base/display.js'
import type { HeatMap, HeatMapAxis, Images } from '../../compare/index.js'

const MOST_CELLS = 256
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/

/** A report may come from anywhere, so a map whose sizes do not fit together is left out. */
export function describeHeatMaps(maps: readonly HeatMap[] = []): HeatMap[] {
  return maps.filter(isDrawable).map((map) => ({
    ...map,
    variable: visibleLine(map.variable),
    slice: shown(map.slice),
    unit: shown(map.unit),
    rows: { ...map.rows, name: shown(map.rows.name) },
    columns: { ...map.columns, name: shown(map.columns.name) },
    worst: {
      expected: shown(map.worst.expected),
      actual: shown(map.worst.actual),
      absoluteError: map.worst.absoluteError,
    },
  }))
}

export function describeImages(images: Images | undefined): Images | undefined {
  if (!images) return undefined
  const { expected, actual, difference = '' } = images
  return [expected.png, actual.png, difference].every(isBase64) ? images : undefined
}

function shown(text: string | undefined): string | undefined {
  return text && visibleLine(text)
}

function isBase64(text: string): boolean {
  return text.length % 4 === 0 && BASE64.test(text)
}

function isDrawable({ rows, columns, expected, actual, error, failing }: HeatMap): boolean {
  const fits = ({ length, cells, worst }: HeatMapAxis): boolean =>
    Number.isInteger(cells) &&
    cells >= 1 &&
    cells <= Math.min(length, MOST_CELLS) &&
    worst >= 0 &&
    worst < length
  const isWhole = (levels: string): boolean =>
    isBase64(levels) && Buffer.byteLength(levels, 'base64') === rows.cells * columns.cells
  return fits(rows) && fits(columns) && [expected, actual, error].every(isWhole) && isBase64(failing)
}
