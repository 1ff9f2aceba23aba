import { byteAt, COLON, isAlphanumeric, isBlank, isSign, POINT, SLASH } from './characters.js'
import { INTEGER, type NumberRow } from './number-row.js'

const NETWORK_ADDRESS = /^[\da-f]{1,4}(?::[\da-f]{0,4}){2,}(?![\w.])/i
/** The end of a log prefix such as LOG:2d::15. It looks like an IPv6 address, but the 15 is a result. */
const LOG_PREFIX_END = /^\w{1,3}::\d+$/
const VERSION = /^(?:(?:\w*_)?version_*["']?[ \t:=]+["']?|ver\. ?)\d[\w.]*/i
const MONTH =
  /^(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?(?: +\d\d?(?: [\d:]{8}(?: [A-Z]{3,4})?)?)?,? +(?:19|20)\d\d(?![\w]|\.\d)/i
const DATE_OR_VERSION_STARTS = new Set(
  'jan feb mar apr may jun jul aug sep oct nov dec ver'
    .split(' ')
    .map((word) => firstThreeLetters(Buffer.from(word), 0)),
)

const VER = firstThreeLetters(Buffer.from('ver'), 0)

/** Three letters in lower case, packed into one integer for a quick comparison. */
function firstThreeLetters(bytes: Buffer, at: number): number {
  return (byteAt(bytes, at) << 16) | (byteAt(bytes, at + 1) << 8) | byteAt(bytes, at + 2) | 0x202020
}

/** The text from `from` on, as far as any pattern needs to look. */
export function textAhead(row: NumberRow, from: number, length: number = 64): string {
  return row.bytes.toString('latin1', from, Math.min(from + length, row.end))
}

/** Where a name ends. A name is a run of letters and digits, whose parts may be joined by - + . or /. */
export function endOfName(bytes: Buffer, from: number, colonsJoin: boolean = false): number {
  for (let at = from; ; at++) {
    const byte = byteAt(bytes, at)
    if (isAlphanumeric(byte) || (byte >= 0x80 && byte < 0xc0)) continue
    const joins = isSign(byte) || byte === POINT || byte === SLASH || (colonsJoin && byte === COLON)
    if (!joins || !isAlphanumeric(byteAt(bytes, at + 1))) return at
  }
}

/** The length of the IPv6 or hardware address at `from`, or 0. */
export function networkAddressLength(row: NumberRow, from: number): number {
  const address = NETWORK_ADDRESS.exec(textAhead(row, from))?.[0] ?? ''
  const afterName = row.bytes[from - 1] === COLON && isAlphanumeric(byteAt(row.bytes, from - 2))
  return afterName && LOG_PREFIX_END.test(address) ? 0 : address.length
}

/** Skips the name at `from`, with any digits that belong to it, as in "version 2.1" and "28 Jan 2015". */
export function skipName(row: NumberRow, from: number): number {
  const end = endOfName(row.bytes, from)
  if (row.bytes[end] === COLON && end - from <= 4)
    return Math.max(end, from + networkAddressLength(row, from))
  if (
    !DATE_OR_VERSION_STARTS.has(firstThreeLetters(row.bytes, from)) &&
    !mayEndInVersion(row.bytes, from, end)
  )
    return end
  const text = textAhead(row, from)
  const date = MONTH.exec(text)
  if (date && followsDay(row, from)) row.pop()
  return Math.max(end, from + ((date ?? VERSION.exec(text))?.[0].length ?? 0))
}

function mayEndInVersion(bytes: Buffer, from: number, end: number): boolean {
  return (
    end - from > 7 && (firstThreeLetters(bytes, end - 7) === VER || firstThreeLetters(bytes, end - 9) === VER)
  )
}

function followsDay(row: NumberRow, month: number): boolean {
  const last = row.count - 1
  if (last < 0 || row.to(last) !== month - 1 || !isBlank(byteAt(row.bytes, month - 1))) return false
  return row.flags(last) === INTEGER && row.to(last) - row.from(last) <= 2
}
