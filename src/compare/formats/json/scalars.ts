import { isUtf8 } from 'node:buffer'
import { masker } from '../../masks/masks.js'
import type { NumberRow } from '../../numbers/number-row.js'
import { LONGEST_NUMBER, readNonFinite, readNumber } from '../../numbers/read-number.js'
import type { Rules } from '../../rules/rules.js'
import type { JsonIndex } from './json-index.js'

/** Loads a number into `row`. Returns false if it is too long to read, in which case it is compared as text. */
export function loadNumber(index: JsonIndex, node: number, row: NumberRow): boolean {
  const from = index.from(node)
  const to = index.to(node)
  if (to - from > LONGEST_NUMBER) return false
  row.reset(index.bytes, from, to)
  const endsInDigit = (index.bytes[to - 1] as number) <= 0x39
  return (endsInDigit ? readNumber(row, from) : readNonFinite(row, from)) === to
}

/** Decodes a quoted string, as `JsonIndex.text` gives it, into its characters. */
export function stringOf(quoted: string): { text: string; encoding: 'utf8' | 'latin1' } {
  const bytes = Buffer.from(quoted, 'latin1')
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1'
  return { text: JSON.parse(bytes.toString(encoding)), encoding }
}

/** Makes a function that masks a quoted string. The masks see the string's characters, not its escapes. */
export function stringMasker({ masks }: Rules): (quoted: string) => string {
  if (!masks?.length) return (quoted) => quoted
  const mask = masker(masks)
  return (quoted) => {
    const { text, encoding } = stringOf(quoted)
    return Buffer.from(JSON.stringify(mask(text)), encoding).toString('latin1')
  }
}
