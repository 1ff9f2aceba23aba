import { isBlank, QUOTE, sameBytes } from '../numbers/characters.js'
import { NumberRow } from '../numbers/number-row.js'
import { readNonFinite, readNumber, startsNumber } from '../numbers/read-number.js'
import { scanNumbers } from '../numbers/scanner.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import { negatedToleranceUsed, printedToleranceUsed } from '../tolerance/printed.js'
import { identicalLines, type Line, lengthOf } from './line.js'
import { changesColumn } from './moved-values.js'

const BACKSLASH = 0x5c

export function scanLine(line: Line, row: NumberRow = new NumberRow()): NumberRow {
  row.reset(line.bytes, line.start, line.end)
  if (line.reading === 'numeric' || line.reading === 'cells') scanNumbers(row)
  else if (line.reading === 'json') scanJson(row)
  if (line.reading !== 'numeric') row.isOnlyNumbers = false
  row.largerPeaks = line.largerPeaks
  if (line.header?.mayBeOneColumn) {
    row.neighbours = 'any'
    row.breaksAreCommas = true
  }
  return row
}

const LONG_LINE = 1 << 16
const longRows = new WeakMap<Line, NumberRow>()

/** A failing line is scanned by several parts of the explanation, so the scan of a long line is cached. */
function scanOnce(line: Line, spare: NumberRow): NumberRow {
  if (lengthOf(line) < LONG_LINE) return scanLine(line, spare)
  const row = longRows.get(line) ?? scanLine(line)
  longRows.set(line, row)
  return row
}

function scanJson(row: NumberRow): void {
  const { bytes, end } = row
  for (let at = row.start; at < end; ) {
    if (bytes[at] === QUOTE) {
      for (at++; at < end && bytes[at] !== QUOTE; ) at += bytes[at] === BACKSLASH ? 2 : 1
      at++
    } else at = startsNumber(bytes, at) ? readNumber(row, at) : Math.max(at + 1, readNonFinite(row, at))
  }
}

/**
 * A line of the oracle and a line of the output, with the numbers of each. To save allocations, one pair is
 * reused: `load` replaces its lines.
 */
export class LinePair {
  expectedLine!: Line
  actualLine!: Line
  expected!: NumberRow
  actual!: NumberRow
  private readonly spare = { expected: new NumberRow(), actual: new NumberRow() }

  /** `general` is the bound of the numbers that no field or section covers. */
  constructor(readonly general: ScopedBound) {}

  load(expected: Line, actual: Line): this {
    return this.use(
      expected,
      scanOnce(expected, this.spare.expected),
      actual,
      scanOnce(actual, this.spare.actual),
    )
  }

  /** As `load`, for lines that are already scanned. */
  use(expected: Line, expectedRow: NumberRow, actual: Line, actualRow: NumberRow): this {
    this.expectedLine = expected
    this.actualLine = actual
    this.expected = expectedRow
    this.actual = actualRow
    return this
  }

  /** Whether the lines differ in nothing but the values of their numbers. */
  alike(): boolean {
    const { expectedLine: line, actualLine } = this
    if (line.reading !== actualLine.reading || line.terminated !== actualLine.terminated) return false
    return (
      sameText(this.expected, this.actual, line.reading === 'numeric') &&
      !changesColumn(line, this.expected, actualLine)
    )
  }

  bound(index: number): ScopedBound {
    return this.expectedLine.bounds?.[index] ?? this.general
  }

  peak(index: number): number {
    return this.expectedLine.peaks?.[index] ?? 0
  }

  toleranceUsedAt(index: number): number {
    const bound = this.bound(index)
    const measure = bound.negated ? negatedToleranceUsed : printedToleranceUsed
    return measure(this.expected, this.actual, index, bound, this.peak(index))
  }

  /** The largest fraction of its tolerance that a number uses. It is above 1 if the lines differ. */
  toleranceUsed(): number {
    if (!this.alike()) return Number.POSITIVE_INFINITY
    let largestUsed = 0
    for (let index = 0; index < this.expected.count && largestUsed <= 1; index++) {
      largestUsed = Math.max(largestUsed, this.toleranceUsedAt(index))
    }
    return largestUsed
  }
}

/** Whether two lines pass without a look at their numbers. In a negated column, even an identical number fails. */
export function isUnchangedLine(expected: Line, actual: Line): boolean {
  return identicalLines(expected, actual) && !expected.bounds?.some((bound) => bound?.negated)
}

/** Whether two lines are equal under the rules. */
export type LinesEqual = (expected: Line, actual: Line) => boolean

/** The function has a `LinePair` of its own, so a call never changes a pair that the caller is using. */
export function lineEquality(general: ScopedBound): LinesEqual {
  const pair = new LinePair(general)
  return (expected, actual) =>
    isUnchangedLine(expected, actual) ||
    (expected.reading !== 'text' && pair.load(expected, actual).toleranceUsed() <= 1)
}

export function sameText(a: NumberRow, b: NumberRow, ignorePadding: boolean): boolean {
  if (a.count !== b.count) return false
  if (a.isOnlyNumbers && b.isOnlyNumbers) return true
  for (let index = 0; index <= a.count; index++) if (!sameGap(a, b, index, ignorePadding)) return false
  return true
}

/**
 * Compares the text before number `index`. Padding means the blanks at either end of that text, and repeated
 * blanks inside it.
 */
export function sameGap(a: NumberRow, b: NumberRow, index: number, ignorePadding: boolean): boolean {
  let i = a.gapStart(index)
  let j = b.gapStart(index)
  const aEnd = a.gapEnd(index)
  const bEnd = b.gapEnd(index)
  if (aEnd - i === bEnd - j && sameBytes(a.bytes, i, b.bytes, j, aEnd - i)) return true
  if (!ignorePadding) return false
  for (let first = true; ; first = false) {
    const nextI = afterBlanks(a.bytes, i, aEnd)
    const nextJ = afterBlanks(b.bytes, j, bEnd)
    if (nextI === aEnd || nextJ === bEnd) return nextI === aEnd && nextJ === bEnd
    if (a.bytes[nextI] !== b.bytes[nextJ] || (!first && nextI > i !== nextJ > j)) return false
    i = nextI + 1
    j = nextJ + 1
  }
}

function afterBlanks(bytes: Buffer, from: number, end: number): number {
  let at = from
  while (at < end && isBlank(bytes[at] as number)) at++
  return at
}

/** A line without its numbers and padding. Two lines that differ only in their numbers have the same shape. */
export function lineShape(line: Line, row: NumberRow): string {
  if (row.isOnlyNumbers) return `${row.count}`
  const gaps = Array.from({ length: row.count + 1 }, (_, index) => row.gap(index))
  const text = gaps.join('\n')
  if (line.reading !== 'numeric') return `${line.reading} ${text}`
  return `numeric ${text.replace(/[ \t]+/g, ' ').replace(/ ?\n ?|^ | $/g, (edge) => edge.replaceAll(' ', ''))}`
}
