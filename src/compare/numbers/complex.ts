import { byteAt, isAlphanumeric, isBlank, isSign, POINT } from './characters.js'
import { textAhead } from './names.js'
import { INTEGER, type NumberRow } from './number-row.js'
import { pushWritten } from './read-number.js'

const IMAGINARY_PART = /^[-+] *(?:(?:\d+\.?\d*|\.\d+)(?:[ef][-+]?\d+)?|nan|inf)(?:[ij]|im)\b/i

/** Whether a signed imaginary part starts at `sign`, as in Python's 3+1e-17j. */
export function startsImaginaryPart(row: NumberRow, sign: number): boolean {
  return IMAGINARY_PART.test(textAhead(row, sign))
}

/** The length of the i, j or im at `at`, or 0 if there is none or it is part of a name. */
export function imaginaryUnitLength(bytes: Buffer, at: number): number {
  const letter = byteAt(bytes, at) | 0x20
  if (letter !== 0x69 && letter !== 0x6a) return 0
  const length = letter === 0x69 && bytes[at + 1] === 0x6d ? 2 : 1
  const next = byteAt(bytes, at + length)
  const joined = (isSign(next) || next === POINT) && isAlphanumeric(byteAt(bytes, at + length + 1))
  return isAlphanumeric(next) || joined ? 0 : length
}

/** Makes a detached sign part of the row's last number, because Julia, MATLAB and R print 3 + 4i with blanks. */
export function joinDetachedSign(row: NumberRow): void {
  const last = row.count - 1
  const { bytes } = row
  if (last === 0 || isSign(byteAt(bytes, row.from(last)))) return
  let sign = row.to(last - 1)
  while (isBlank(byteAt(bytes, sign))) sign++
  let digits = sign + 1
  while (bytes[digits] === 0x20) digits++
  if (!isSign(byteAt(bytes, sign)) || digits !== row.from(last)) return
  row.count--
  pushWritten(row, sign, row.to(last), row.flags(last) & INTEGER)
}
