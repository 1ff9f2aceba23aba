import { type Decimal, toNumber } from '../tolerance/decimal.js'
import { POINT, sameBytes } from './characters.js'
import { DECIMAL_PIECE_HINT, NOTATIONS, type Notation } from './notations.js'
import { INTEGER, type LargerPeaks, NEGATED, NumberRow } from './number-row.js'
import { pushWritten } from './read-number.js'
import { mayHaveNumberSuffix } from './suffixes.js'

/**
 * A number that the scanner may have split into pieces, as it splits 1,234.5 into 1 and 234.5. The pieces are
 * the row's numbers `first` to `last`.
 */
interface LargerNumber {
  readonly notation: Notation
  readonly first: number
  readonly last: number
  readonly value: Decimal | 'incalculable'
}

/** What has been found in one line so far. Each property is computed when it is first needed. */
interface LargerNumberCache {
  /** Whether a number with a decimal point may be a piece in this line. */
  mayHaveDecimalPieces: boolean | undefined
  /** For each number of the row, the larger numbers that it may be a piece of. */
  byPiece: readonly (readonly LargerNumber[] | undefined)[] | undefined
}

/** The expected and the actual larger number, each in a row of its own, and the peak for `peak-tolerance`. */
type LargerPair = readonly [expected: NumberRow, actual: NumberRow, peak: number] | 'incalculable'

const ANY_HINT = new RegExp(NOTATIONS.map(({ hint }) => hint.source).join('|'))
const NONE: readonly never[] = []

/**
 * The larger numbers, such as 1,5 or 2.4680(7)e+08, that number `index` of two lines may be a piece of. Each
 * is returned only once, for the first of its pieces that differs.
 */
export function largerPairsAt(expected: NumberRow, actual: NumberRow, index: number): readonly LargerPair[] {
  if (standsAlone(expected, index) || sameSpelling(expected, actual, index) || !mayBePiece(expected, index))
    return NONE
  const candidates = largerNumbersAt(expected, index)
  if (!candidates) return NONE
  return candidates.flatMap((larger): LargerPair[] => {
    const partner = largerNumbersAt(actual, index)?.find(
      ({ notation, first, last }) =>
        notation === larger.notation && first === larger.first && last === larger.last,
    )
    if (!partner) return []
    for (let earlier = larger.first; earlier < index; earlier++) {
      if (!sameSpelling(expected, actual, earlier)) return []
    }
    if (larger.value === 'incalculable' || partner.value === 'incalculable') return ['incalculable']
    const output = rowOf(partner.value)
    if (actual.flags(index) & NEGATED) output.negate(0)
    return [[rowOf(larger.value), output, expected.largerPeaks?.[index]?.get(larger.notation) ?? 0]]
  })
}

/** Updates `peaks` with the larger numbers that number `index` may be a piece of. */
export function withLargerPeaks(
  peaks: LargerPeaks | undefined,
  row: NumberRow,
  index: number,
): LargerPeaks | undefined {
  const larger = !standsAlone(row, index) && mayBePiece(row, index) && largerNumbersAt(row, index)
  if (!larger) return peaks
  const raised: LargerPeaks = peaks ?? new Map()
  for (const { notation, value } of larger) {
    const size = value === 'incalculable' ? 0 : Math.abs(toNumber(value))
    if (Number.isFinite(size) && size > (raised.get(notation) ?? 0)) raised.set(notation, size)
  }
  return raised
}

/** Whether the scanner has already seen that the number cannot be a piece of a larger one, as is true of most. */
export function standsAlone(row: NumberRow, index: number): boolean {
  return row.neighbours === 'none' || (row.neighbours === 'separators' && !(row.flags(index) & INTEGER))
}

function mayBePiece(row: NumberRow, index: number): boolean {
  if (row.flags(index) & INTEGER) return true
  let at = row.from(index)
  while (at < row.to(index) && row.bytes[at] !== POINT) at++
  if (at === row.to(index)) return true
  const cache = cacheOf(row)
  cache.mayHaveDecimalPieces ??= mayHaveNumberSuffix(row) && DECIMAL_PIECE_HINT.test(textOf(row))
  return cache.mayHaveDecimalPieces
}

function sameSpelling(a: NumberRow, b: NumberRow, index: number): boolean {
  const length = a.to(index) - a.from(index)
  return (
    length === b.to(index) - b.from(index) &&
    sameBytes(a.bytes, a.from(index), b.bytes, b.from(index), length)
  )
}

function textOf(row: NumberRow): string {
  const text = row.bytes.toString('latin1', row.start, row.end)
  return row.breaksAreCommas ? text.replace('\x1f', ',') : text
}

function cacheOf(row: NumberRow): LargerNumberCache {
  row.largerNumbers ??= {
    pointedPieces: undefined,
    byPiece: undefined,
  }
  return row.largerNumbers as LargerNumberCache
}

function largerNumbersAt(row: NumberRow, index: number): readonly LargerNumber[] | undefined {
  const cache = cacheOf(row)
  cache.byPiece ??= findLargerNumbers(row)
  return cache.byPiece[index]
}

function findLargerNumbers(row: NumberRow): readonly LargerNumber[][] {
  const text = textOf(row)
  if (!ANY_HINT.test(text)) return NONE
  const found: LargerNumber[][] = []
  for (const notation of NOTATIONS) {
    const { hint, pattern, read } = notation
    if (!hint.test(text)) continue
    let first = 0
    pattern.lastIndex = 0
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const value = read(match.groups ?? {}, row.isOnlyNumbers)
      if (value === undefined) continue
      while (first < row.count && row.to(first) <= row.start + match.index) first++
      const end = row.start + pattern.lastIndex + (match.groups?.shared?.length ?? 0)
      let last = first - 1
      while (last + 1 < row.count && row.from(last + 1) < end) last++
      const larger = { notation, first, last, value }
      for (let index = first; index <= last; index++) found[index] = [...(found[index] ?? []), larger]
    }
  }
  return found
}

function rowOf({ coefficient, scale }: Decimal): NumberRow {
  const bytes = Buffer.from(`${coefficient}e${scale}\n`)
  const row = new NumberRow()
  row.reset(bytes, 0, bytes.length - 1)
  pushWritten(row, 0, row.end, scale === 0 ? INTEGER : 0)
  return row
}
