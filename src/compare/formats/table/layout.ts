import { NO_VALUE_CELL } from '../../lines/columns.js'
import { bytesOf, decode, type Line, type LineSource, lengthOf } from '../../lines/line.js'
import { scanLine } from '../../lines/line-pair.js'
import { CELL_BREAK } from '../../numbers/characters.js'
import { readRecords, type Separator } from './records.js'

export interface TableLayout {
  readonly separator: Separator
  /** How many cells most records have. */
  readonly width: number
  /** The header's cells. Empty when there is no header. */
  readonly names: readonly string[]
  /** How many records stand above the data: titles, then the header if there is one. */
  readonly headingRecords: number
  /** Set for two cells with a comma between them and no header, since -0,75 may then be one number. */
  readonly mayBeOneColumn: boolean
}

/** In a tie the earlier separator wins, so that 1,5;2,5 has two cells and not three. */
const SEPARATORS: readonly Separator[] = ['\t', ';', ',', '|', ' ']
const SAMPLE_LINES = 500
const SAMPLE_BYTES = 1 << 18
const NUMBER = /^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?|nan|inf(?:inity)?)$/i
/** Matches a cell such as 12.5ms or (1.0 2.0), which is data and not a name in a header. */
const MEASUREMENT = /^[-+([]*\d*\.\d/
const DECIMAL_COMMA = /^[-+]?\d+,\d+(?:[ed][-+]?\d+)?\p{L}*$/iu
const OTHER_COMMA = /(?<!\d),|,(?!\d)/

export const BETWEEN_CELLS = String.fromCharCode(CELL_BREAK)

export function recordCells(record: Line): string[] {
  return decode(record).text.split(BETWEEN_CELLS)
}

/** As `recordCells`, but decoded as Latin-1, so that the cells can be written back byte for byte. */
export function rawCells(record: Line): string[] {
  return bytesOf(record).toString('latin1').split(BETWEEN_CELLS)
}

/** Whether the cells are all different words, with no number and no missing value such as NA among them. */
export function areColumnNames(record: Line): boolean {
  return areDifferentWords(recordCells(record)) && scanLine(record).count === 0
}

/** The names in a comment such as "# t,x" that could be the header of a table of this width. */
export function namesInComment(record: Line, width: number): string[] | undefined {
  const cells = recordCells(record)
  if (!isComment(cells)) return undefined
  const names = withoutCommentMark(cells, width)
  return names.length === width && areDifferentWords(names) && scanLine(record).count === 0
    ? names
    : undefined
}

function areDifferentWords(cells: readonly string[]): boolean {
  const areWords = cells.every((cell) => /^\p{L}/u.test(cell) && !NO_VALUE_CELL.test(cell))
  return areWords && new Set(cells).size === cells.length
}

/** Finds a table's layout from its first lines. `isWanted` says whether `fields` names a column. */
export function findLayout(source: LineSource, isWanted: (name: string) => boolean): TableLayout {
  const sample = sampleOf(source)
  const separators = hasOnlyDecimalCommas(sample) ? SEPARATORS.filter((one) => one !== ',') : SEPARATORS
  const readings = separators.map((separator) => {
    let next = 0
    const records = sampleOf(readRecords(() => sample[next++], separator)).map(recordCells)
    return { separator, records, ...commonWidth(records, 2) }
  })
  const best = readings.reduce((a, b) => (b.votes > a.votes ? b : a))
  const blanks = readings.at(-1) ?? best
  const agreed =
    best.votes >= Math.min(2, best.records.length) || (best.votes === 1 && best.records.length === 2)
  const { separator, records, width } = agreed ? best : { ...blanks, ...commonWidth(blanks.records, 1) }
  const heading = findHeading(records, width, separator, isWanted)
  const mayBeOneColumn = separator === ',' && width === 2 && heading.names.length === 0
  return { separator, width, ...heading, mayBeOneColumn }
}

/** In rows such as "1,5 -0,75", splitting at the commas would tear each number apart and hide changes to it. */
function hasOnlyDecimalCommas(sample: readonly Line[]): boolean {
  const rows = sample.map((line) => decode(line).text).filter((text) => !text.startsWith('#'))
  return (
    !rows.some((text) => OTHER_COMMA.test(text)) &&
    rows.some((text) => text.split(/[\s|]+/).filter((word) => DECIMAL_COMMA.test(word)).length > 1)
  )
}

function sampleOf(source: LineSource): Line[] {
  const lines: Line[] = []
  for (let bytes = 0; lines.length < SAMPLE_LINES && (bytes < SAMPLE_BYTES || lines.length < 2); ) {
    const line = source()
    if (!line) break
    lines.push(line)
    bytes += lengthOf(line)
  }
  return lines
}

export function isComment(cells: readonly string[]): boolean {
  return cells[0]?.startsWith('#') ?? false
}

function commonWidth(records: readonly string[][], least: number): { width: number; votes: number } {
  const votesByWidth = new Map<number, number>()
  let best = { width: 1, votes: 0 }
  for (const cells of records.filter((some) => some.length >= least && !isComment(some))) {
    const votes = (votesByWidth.get(cells.length) ?? 0) + 1
    votesByWidth.set(cells.length, votes)
    if (votes >= best.votes) best = { width: cells.length, votes }
  }
  return best
}

/**
 * Finds the header. A title or a row of units can be as wide as the header, so the names in `fields` decide
 * among them.
 */
function findHeading(
  records: readonly string[][],
  width: number,
  separator: Separator,
  isWanted: (name: string) => boolean,
): Pick<TableLayout, 'names' | 'headingRecords'> {
  const hasNumber = (cells: readonly string[]): boolean =>
    cells.some((cell) => NUMBER.test(cell) || MEASUREMENT.test(cell) || DECIMAL_COMMA.test(cell))
  const firstData = records.findIndex(
    (cells) => cells.length === width && !isComment(cells) && hasNumber(cells),
  )
  const candidates = records
    .slice(0, firstData < 0 ? undefined : firstData + 1)
    .map((cells, index) => ({ names: withoutCommentMark(cells, width), headingRecords: index + 1 }))
    .filter(({ names }) => names.length === width)
  const named = candidates.find(({ names }) => names.some((name) => isWanted(name) && !NUMBER.test(name)))
  const plausible = candidates.filter(
    ({ names }) =>
      !hasNumber(names) && names.slice(1).every((name) => /^[^([]/.test(name) && !/^[-=]+$/.test(name)),
  )
  const likeliest = separator === ' ' && firstData >= 0 ? plausible.at(-1) : plausible[0]
  return named ?? likeliest ?? { names: [], headingRecords: Math.max(0, firstData) }
}

function withoutCommentMark([first = '', ...rest]: readonly string[], width: number): string[] {
  if (first === '#') return rest.length + 1 === width ? [first, ...rest] : rest
  return [first.replace(/^#\s*/, ''), ...rest]
}
