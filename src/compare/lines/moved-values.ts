import { SPACE, TAB } from '../numbers/characters.js'
import type { NumberRow } from '../numbers/number-row.js'
import { decode, type Line, type LineSource, lengthOf } from './line.js'

const LONGEST_HEADING = 1 << 12
/**
 * Headings are looked for in this many lines from the top. The last one found applies to the rest of the
 * file.
 */
export const HEADING_LINES = 500

interface WordRange {
  readonly start: number
  readonly end: number
}

/**
 * Padding beside a number is ignored, unless it shows which column the number is in. So that `changesColumn`
 * can check that, this sets `heading` on each line that may have empty cells.
 */
export function withHeadings(
  source: LineSource,
): LineSource & { readonly needsEveryLine: (linesRead: number) => boolean } {
  let heading: string | undefined
  let columns = 0
  let hasEmptyCells = false
  const next = (): Line | undefined => {
    const line = source()
    if (!line || lengthOf(line) > LONGEST_HEADING) return line
    const isNearTop = line.number <= HEADING_LINES
    const text = isNearTop || hasEmptyCells ? decode(line).text : undefined
    if (isNearTop && text !== undefined && !/\d/.test(text) && /\p{L}|^\s*$/u.test(text)) {
      heading = isHeading(text) ? text : undefined
      columns = namesIn(text).length
    } else if (heading?.includes('\t')) line.heading = heading
    else if (heading !== undefined && text !== undefined && wordsIn(text).length < columns) {
      line.heading = heading
      hasEmptyCells = true
    }
    return line
  }
  const needsEveryLine = (linesRead: number): boolean =>
    hasEmptyCells || (heading !== undefined && linesRead < HEADING_LINES)
  return Object.assign(next, { needsEveryLine })
}

function isHeading(text: string): boolean {
  return text.includes('\t') ? !text.includes('\t\t') : !/[,;|]/.test(text) && namesIn(text).length > 1
}

function matchesIn(text: string, pattern: RegExp): WordRange[] {
  return [...text.matchAll(pattern)].map(({ index, 0: word }) => ({ start: index, end: index + word.length }))
}

function namesIn(heading: string): WordRange[] {
  return matchesIn(heading, /\S+(?: \S+)*/g)
}

function wordsIn(text: string): WordRange[] {
  return matchesIn(text, /\S+/g)
}

/**
 * Whether a value has moved to another column, in two lines that differ only in padding and numbers. `row`
 * holds the numbers of `line`, which is the oracle's.
 */
export function changesColumn(line: Line, row: NumberRow, actualLine: Line): boolean {
  if (row.count === 0) return false
  const expected = line.original ?? line
  const actual = actualLine.original ?? actualLine
  const { heading } = expected
  if (heading !== undefined && !heading.includes('\t'))
    return movesUnderAnotherName(heading, expected, actual)
  if (line.reading !== 'numeric') return false
  const { bytes } = row
  const mayBeTabbed = heading !== undefined || bytes[row.from(0) - 1] === TAB || bytes[row.to(0)] === TAB
  return (mayBeTabbed || actual.bytes[actual.start] === TAB) && movesAcrossTabs(heading, expected, actual)
}

/**
 * Whether a value has moved to another cell. Tabs count as cell separators if both lines have equally many,
 * or if neither has more than the heading.
 */
function movesAcrossTabs(heading: string | undefined, expected: Line, actual: Line): boolean {
  const [left, right] = [tabCells(expected), tabCells(actual)]
  if (left.tabs === 0 || right.tabs === 0 || left.filled.length !== right.filled.length) return false
  if (left.filled.every((cell, at) => cell === right.filled[at])) return false
  return left.tabs === right.tabs || Math.max(left.tabs, right.tabs) < (heading?.split('\t').length ?? 0)
}

function tabCells({ bytes, start, end }: Line): { tabs: number; filled: number[] } {
  const filled: number[] = []
  let tabs = 0
  for (let at = start, last = -1; at < end; at++) {
    if (bytes[at] === TAB) tabs++
    else if (last !== tabs && bytes[at] !== SPACE) {
      filled.push(tabs)
      last = tabs
    }
  }
  return { tabs, filled }
}

/**
 * Whether one word has moved from under one column name to under another, while the rest of the row stayed in
 * place.
 */
function movesUnderAnotherName(heading: string, expected: Line, actual: Line): boolean {
  const [left, right] = [wordsIn(decode(expected).text), wordsIn(decode(actual).text)]
  if (left.length !== right.length) return false
  const [moved, ...others] = [...left.keys()].filter(
    (at) => left[at]?.start !== right[at]?.start && left[at]?.end !== right[at]?.end,
  )
  if (moved === undefined || others.length > 0) return false
  const names = namesIn(heading)
  const [before, after] = [left[moved] as WordRange, right[moved] as WordRange].map((word) =>
    names.filter((name) => name.start < word.end && word.start < name.end),
  )
  return before?.length === 1 && after?.length === 1 && before[0] !== after[0]
}
