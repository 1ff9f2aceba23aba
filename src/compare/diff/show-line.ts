import { isUtf8 } from 'node:buffer'
import { visibleLine, visibleText } from '../../base/display.js'
import { bytesOf, type Line } from '../lines/line.js'
import { type LinePair, sameGap } from '../lines/line-pair.js'

const NON_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g
const LOOKS_BLANK = /(?! )[\p{Zs}\p{Default_Ignorable_Code_Point}]/gu
const PLAIN = /^[ -~]*$/

/** The line as its file has it. */
export function asWritten(line: Line): Buffer {
  return bytesOf(line.original ?? line)
}

/**
 * The bytes as text, with invalid bytes and invisible characters escaped. `blanks` also makes tabs and
 * trailing spaces visible.
 */
export function visibleBytes(bytes: Buffer, blanks: boolean = false): string {
  const raw = bytes.toString('latin1')
  const text = PLAIN.test(raw) ? raw : speltOut(raw, blanks)
  return blanks ? text.replace(/(?<! ) +$/, (spaces) => '·'.repeat(spaces.length)) : text
}

function speltOut(latin1: string, tabs: boolean): string {
  const text = latin1.replace(NON_ASCII, (sequence) => {
    const bytes = Buffer.from(sequence, 'latin1')
    return isUtf8(bytes) ? bytes.toString() : bytes.toString('hex').replace(/../g, '\\x$&')
  })
  return (tabs ? visibleLine(text) : visibleText(text).replaceAll('\n', '\\n')).replace(
    LOOKS_BLANK,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  )
}

/** At most about `width` bytes around `focus`, with an ellipsis at each cut. */
export function clipped(bytes: Buffer, focus: number, width: number, blanks: boolean = false): string {
  if (bytes.length <= width) return visibleBytes(bytes, blanks)
  const start = characterStart(bytes, Math.max(0, Math.min(focus - (width >> 2), bytes.length - width)))
  const end = characterStart(bytes, start + width)
  return `${start > 0 ? '…' : ''}${visibleBytes(bytes.subarray(start, end), blanks)}${end < bytes.length ? '…' : ''}`
}

function characterStart(bytes: Buffer, offset: number): number {
  let at = offset
  while (at > 0 && at > offset - 3 && ((bytes[at] ?? 0) & 0xc0) === 0x80) at--
  return at
}

/** The offset, in each line as its file has it, of the first difference that fails. */
export function focusOf(pair: LinePair): { expected: number; actual: number } {
  const { expected, actual, expectedLine: line, actualLine } = pair
  const shared = Math.min(expected.count, actual.count)
  const padded = line.reading === 'numeric'
  let index = 0
  while (index < shared && sameGap(expected, actual, index, padded) && pair.toleranceUsedAt(index) <= 1)
    index++
  const inNumber = index < shared && sameGap(expected, actual, index, padded)
  let e = inNumber ? expected.from(index) : expected.gapStart(index)
  let a = inNumber ? actual.from(index) : actual.gapStart(index)
  for (; e < line.end && a < actualLine.end && line.bytes[e] === actualLine.bytes[a]; e++) a++
  return { expected: writtenOffset(line, e), actual: writtenOffset(actualLine, a) }
}

/** Finds an offset in the original line by the text around it, because masks and quoting shift the offsets. */
function writtenOffset(line: Line, at: number): number {
  if (!line.original) return at - line.start
  const before = /[!-~]*$/.exec(line.bytes.toString('latin1', Math.max(line.start, at - 12), at))?.[0] ?? ''
  const after = /^[ -~]*/.exec(line.bytes.toString('latin1', at, Math.min(line.end, at + 12)))?.[0] ?? ''
  const found = before + after === '' ? -1 : asWritten(line).indexOf(before + after)
  return found < 0 ? at - line.start : found + before.length
}

/** Whether the difference would be hard to see without marks for blanks. */
export function differsInBlanks(expected: Buffer, actual: Buffer): boolean {
  const tabsAndTail = (bytes: Buffer): string => {
    let end = bytes.length
    while (bytes[end - 1] === 0x20) end--
    return `${bytes.length - end} ${bytes.includes(0x09) && bytes.toString('latin1').replace(/[^\t]+/g, '.')}`
  }
  return tabsAndTail(expected) !== tabsAndTail(actual)
}
