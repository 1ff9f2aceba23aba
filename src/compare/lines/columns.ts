import { CELL_BREAK, isBlank, isDigit, isSign, POINT } from '../numbers/characters.js'
import { Row } from '../numbers/row.js'
import { decode, type Header, type Line, type LineSource, lengthOf } from './line.js'
import { scan } from './pair.js'

export interface Columns {
  /** The 1-based column of each number. */
  readonly numbers: readonly number[]
  /** The header's names, if the line has as many columns as it does. */
  readonly names: readonly string[] | undefined
}

/** In free text, each number is a column, and so is each word and each empty cell between two commas. */
const OTHER_COLUMN = /(?<=[\s,;])(?=[^\s,;]{0,40}[a-z\d\x80-\xff])[^\s,;]+(?=[\s,;])|[,;](?= *[,;])/gi

export function columnsOf(line: Line, row: Row): Columns {
  const { numbers, width } = countColumns(line, row)
  const names = line.header?.names
  return { numbers, names: line.reading === 'cells' || names?.length === width ? names : undefined }
}

function countColumns(line: Line, row: Row): { numbers: number[]; width: number } {
  const numbers: number[] = []
  const cells = line.reading === 'cells'
  let column = cells ? 1 : 0
  for (let index = 0; index <= row.count; index++) {
    column += cells ? cellBreaksIn(row, index) : wordsIn(row, index)
    if (index < row.count) numbers.push(cells ? column : ++column)
  }
  return { numbers, width: column }
}

function cellBreaksIn(row: Row, gap: number): number {
  let count = 0
  for (let at = row.gapStart(gap); at < row.gapEnd(gap); at++) if (row.bytes[at] === CELL_BREAK) count++
  return count
}

function wordsIn(row: Row, gap: number): number {
  if (row.bare || (row.gapEnd(gap) - row.gapStart(gap) <= 1 && gap < row.count)) return 0
  const text = `${gap === 0 ? ' ' : ''}${row.gap(gap)}${gap === row.count ? ' ' : ''}`
  return text.match(OTHER_COLUMN)?.length ?? 0
}

export function columnName({ numbers, names }: Columns, index: number): string {
  const column = numbers[index] ?? 0
  return names?.[column - 1] || String(column)
}

export function columnNameOf(line: Line, row: Row, index: number): string {
  return row.bare && !line.header ? String(index + 1) : columnName(columnsOf(line, row), index)
}

const LONGEST_HEADER = 1 << 16
const NAME_BREAKS = [/\s*[,;\t]\s*/, /\s{2,}/, /\s+/]

/**
 * Gives each line of free text the header above it: a line of words, one for each column.
 * A header holds until the next line that has words and no number.
 */
export function withHeaders(source: LineSource, wanted: readonly string[]): LineSource {
  const row = new Row()
  let candidates: string[] = []
  let header: Header | undefined
  return () => {
    const line = source()
    if (!line) return undefined
    if (candidates.length > 0 || !startsLikeNumber(line)) {
      if (scan(line, row).count === 0) {
        const text = lengthOf(line) > LONGEST_HEADER ? '' : decode(line).text
        if (/\p{L}/u.test(text)) candidates = [text, ...candidates.slice(0, 2)]
      } else if (candidates.length > 0) {
        header = fittingHeader(candidates, countColumns(line, row).width, row.count, wanted)
        candidates = []
      }
    }
    line.header = header
    return line
  }
}

function startsLikeNumber({ bytes, start }: Line): boolean {
  let at = start
  while (isBlank(bytes[at] as number)) at++
  if (isSign(bytes[at] as number)) at++
  return isDigit(bytes[bytes[at] === POINT ? at + 1 : at] as number)
}

/** `candidates` come nearest first. A title or a row of units may fit too, so names in `fields` decide. */
function fittingHeader(
  candidates: readonly string[],
  width: number,
  numbers: number,
  wanted: readonly string[],
): Header | undefined {
  const fitting = candidates
    .map((text) => text.replace(/^\s*[#%!]+/, '').trim())
    .flatMap((text) => NAME_BREAKS.map((pattern) => text.split(pattern)))
    .filter((names) => names.length === width)
    .map((names) => names.map((name) => name.replace(/^"(.*)"$/, '$1')))
  const names =
    fitting.find((some) => some.some((name) => wanted.includes(name))) ??
    fitting.find((some) => numbers * 2 > width && !/^[([]/.test(some.at(-1) ?? ''))
  return names && { names }
}
