import { isUtf8 } from 'node:buffer'
import { sameBytes } from '../numbers/characters.js'
import type { LargerPeaks } from '../numbers/number-row.js'
import type { Section } from '../rules/rules.js'
import type { ScopedBound } from '../rules/scoped-bound.js'

/**
 * Says where a line's numbers are found: nowhere (`text`), anywhere and with padding ignored (`numeric`), in
 * cells separated by CELL_BREAK (`cells`), or outside quotes (`json`).
 */
export type LineKind = 'text' | 'numeric' | 'cells' | 'json'

/** One unit of comparison: a line of text, a record of a table, or a value of a JSON document. */
export interface Line extends LineAnnotations {
  /** The line is `bytes` from `start` to `end`. The byte at `end` is always a line break. */
  readonly bytes: Buffer
  readonly start: number
  readonly end: number
  readonly number: number
  /** False for a last line with no newline. */
  readonly terminated: boolean
  readonly reading: LineKind
  /** The line as it is in the file, if a rule has rewritten it. */
  readonly original: Line | undefined
}

/**
 * What the stages of reading have found out about a line. Each property is set by the one stage that is named, in
 * the order given, and later code only reads it. The stages set it in place, because a copy of every line at every
 * stage would slow the comparison.
 */
interface LineAnnotations {
  /** The heading above a row that may have empty cells. Set by `withHeadings` on the original line. */
  heading: string | undefined
  /** The entry of `sections` that the line is in. Set by `withSections` on the original line. */
  section: Section | undefined
  /** The header of the line's table. Set by `withHeaders` for free text, and by the table reader for cells. */
  header: TableHeader | undefined
  /** A table's row before its ignored cells were emptied. Set by the table reader. */
  allCells: Line | undefined
  /** For each number, the largest magnitude in its column. Set by `withPeaks` on the oracle's lines. */
  peaks: readonly number[] | undefined
  /** The same for the larger numbers that each number may be a piece of. */
  largerPeaks: readonly (LargerPeaks | undefined)[] | undefined
  /** For each number, the bound that a field or a section gives it. Set by `LineBounds` on the oracle's lines. */
  bounds: readonly (ScopedBound | undefined)[] | undefined
  /** Where a JSON value is. JSON has none of the stages above, and makes its lines with this, `peaks` and `bounds`. */
  place: JsonPlace | undefined
}

export interface TableHeader {
  readonly names: readonly string[]
  /** The line number of the table's first row, which identifies the table. */
  readonly firstLine: number
  /** In free text, the columns in which its first row has numbers. */
  readonly numberColumns?: readonly number[]
  /** Set for two cells with no names and a comma between, as -0,75 may be one number. */
  readonly mayBeOneColumn?: boolean
  /** Set for a line of prose among a table's rows, to which no field applies. */
  readonly isRemark?: boolean
  /** Set for a row that has a word in place of its first number, and so may be a remark. */
  readonly isLabelledRow?: boolean
  /** Whether a blank line has come between the header and this line. */
  readonly interrupted?: boolean
}

interface JsonPlace {
  /** The JSON Pointer of the line's value. */
  path(): string
  /** In JSON Lines, the line of the file on which the record starts. */
  record(): number | undefined
}

/**
 * Returns the next line, or undefined at the end. Earlier lines stay valid, and a source does not need to be
 * closed.
 */
export type LineSource = () => Line | undefined

export function makeLine(
  bytes: Buffer,
  start: number,
  end: number,
  number: number,
  terminated: boolean,
  reading: LineKind,
  original?: Line,
): Line {
  return {
    bytes,
    start,
    end,
    number,
    terminated,
    reading,
    original,
    header: undefined,
    bounds: undefined,
    peaks: undefined,
    largerPeaks: undefined,
    place: undefined,
    allCells: undefined,
    section: undefined,
    heading: undefined,
  }
}

/**
 * Copies a line with changes. A spread would give the copy another hidden class in V8, and slow every loop
 * over lines.
 */
export function copyLine(line: Line, changes: Partial<Line>): Line {
  return Object.assign(makeLine(line.bytes, 0, 0, 0, true, 'text'), line, changes)
}

export function lengthOf(line: Line): number {
  return line.end - line.start
}

export function bytesOf(line: Line): Buffer {
  return line.bytes.subarray(line.start, line.end)
}

export function identicalLines(a: Line, b: Line): boolean {
  const length = lengthOf(a)
  if (length !== lengthOf(b) || a.terminated !== b.terminated || a.reading !== b.reading) return false
  return sameBytes(a.bytes, a.start, b.bytes, b.start, length)
}

/** Invalid UTF-8 is read as Latin-1, so that encoding the text again gives back the same bytes. */
export function decode(line: Line): { text: string; encoding: 'utf8' | 'latin1' } {
  const text = line.bytes.toString('utf8', line.start, line.end)
  if (!text.includes('\ufffd') || isUtf8(bytesOf(line))) return { text, encoding: 'utf8' }
  return { text: line.bytes.toString('latin1', line.start, line.end), encoding: 'latin1' }
}

/** A copy of a line with other text, which remembers the original. */
export function withText(line: Line, text: string, encoding: 'utf8' | 'latin1'): Line {
  const bytes = Buffer.from(`${text}\n`, encoding)
  return makeLine(
    bytes,
    0,
    bytes.length - 1,
    line.number,
    line.terminated,
    line.reading,
    line.original ?? line,
  )
}
