import { confirmNumber } from './boundaries.js'
import {
  byteAt,
  CELL_BREAK,
  COMMA,
  isBlank,
  isDigit,
  isLetter,
  POINT,
  SPACE,
  signLength,
} from './characters.js'
import { skipName, textAhead } from './names.js'
import type { NumberRow } from './number-row.js'
import { LONGEST_NUMBER, readNonFinite, readNumber, startsNumber } from './read-number.js'

const ESCAPE = 0x1b
const COLOUR_CODE = /^.\[[\d;?]*[a-z]/i

/** Finds the numbers in the row's line. A line break must follow the line, to stop the scan. */
export function scanNumbers(row: NumberRow): void {
  const { bytes, end } = row
  let at = row.start
  row.neighbours = 'separators'
  while (at < end) {
    const byte = bytes[at] as number
    if (isBlank(byte)) at++
    else if (
      isDigit(bytes[at + signLength(byte)] as number) ||
      (startsNumber(bytes, at) && !endsRunOfDots(row, at))
    ) {
      const from = at
      at = readNumber(row, from)
      // Most numbers have a fraction and a blank or comma after them, and need no look at their surroundings.
      const next = bytes[at] as number
      if (at - from > LONGEST_NUMBER) row.pop()
      else if ((next > SPACE && next !== COMMA) || row.scale(row.count - 1) >= 0) at = confirmNumber(row)
    } else if (byte === COMMA || byte === CELL_BREAK) {
      row.isOnlyNumbers = false
      if (byte === COMMA && !isDigit(byteAt(bytes, at - 1))) row.neighbours = 'any'
      at++
    } else at = readOther(row, at)
  }
}

/** Whether the dot ends a run of dots, as in "energy.....1.5", and so is not a decimal point. */
function endsRunOfDots(row: NumberRow, at: number): boolean {
  return row.bytes[at] === POINT && at > row.start && row.bytes[at - 1] === POINT
}

function readOther(row: NumberRow, at: number): number {
  const end = readNonFinite(row, at)
  if (end > at) return end
  row.isOnlyNumbers = false
  row.neighbours = 'any'
  const byte = byteAt(row.bytes, at)
  if (isLetter(byte)) return skipName(row, at)
  return at + (byte === ESCAPE ? (COLOUR_CODE.exec(textAhead(row, at))?.[0].length ?? 1) : 1)
}
