import type { Cause } from '../comparison.js'
import type { Line } from '../lines/line.js'
import { RETURN, SPACE } from '../numbers/characters.js'
import type { CauseFinder } from './cause-finder.js'

/** Two 32-bit hashes side by side. Good enough to name a cause; no verdict rests on it. */
class Digest {
  a: number = 0
  b: number = 0

  add(value: number): void {
    this.a = Math.imul(this.a ^ value, 0x01000193) + 1
    this.b = Math.imul((this.b << 5) ^ (this.b >>> 27) ^ value, 0x5bd1e995) + 1
  }

  equals(other: Digest): boolean {
    return this.a === other.a && this.b === other.b
  }
}

/** With all blanks and line breaks taken out, the lines that differ are the same. */
export function whitespaceFinder(): CauseFinder {
  const [oracle, output] = [new Digest(), new Digest()]
  let blankLinesOnly = true
  let returns = false
  let [oracleLength, outputLength] = [0, 0]
  let holds = true

  function digest(line: Line | undefined, into: Digest): number {
    let length = 0
    for (let at = line?.start ?? 0; line && at < line.end; at++) {
      const byte = line.bytes[at] as number
      if (byte === RETURN) returns = true
      if (byte === 0xc2 && line.bytes[at + 1] === 0xa0) at++
      else if (byte !== SPACE && (byte < 0x09 || byte > RETURN)) {
        into.add(byte)
        length++
      }
    }
    return length
  }

  return {
    see({ kind, expected, actual }): void {
      if (!holds || (kind === 'same' && oracleLength === outputLength)) return
      oracleLength += digest(expected, oracle)
      outputLength += digest(actual, output)
      blankLinesOnly &&= kind !== 'changed' && oracleLength + outputLength === 0
      holds = oracleLength !== outputLength || oracle.equals(output)
    },
    cause(): Cause | undefined {
      if (!holds || oracleLength !== outputLength) return undefined
      const detail = returns
        ? ': one side has line endings of a lone CR'
        : blankLinesOnly
          ? ': blank lines'
          : ''
      return { kind: 'whitespace', message: `only whitespace differs${detail}` }
    },
  }
}

export const REORDERED: Cause = {
  kind: 'reordered',
  message: 'the same lines come in another order; "unordered: true" would allow that',
}

/** Where headings or indentation give lines their meaning, `unordered` would let a line move to another parent. */
export const REORDERED_INDENTED: Cause = {
  kind: 'reordered',
  message:
    'the same lines come in another order, in text whose headings or indentation may tie them to their places',
}

/** The lines that differ are the very same lines. Sums of their hashes tell, for files of any size. */
export function reorderedFinder(): CauseFinder {
  const balance = new Digest()

  function weigh(line: Line | undefined, sign: number): void {
    if (!line) return
    const digest = new Digest()
    digest.add(line.end - line.start)
    for (let at = line.start; at < line.end; at++) digest.add(line.bytes[at] as number)
    balance.a = (balance.a + sign * scrambled(digest.a)) | 0
    balance.b = (balance.b + sign * scrambled(digest.b)) | 0
  }

  return {
    see({ kind, expected, actual }): void {
      if (kind === 'same') return
      weigh(expected, 1)
      weigh(actual, -1)
    },
    cause: () => (balance.equals(new Digest()) ? REORDERED : undefined),
  }
}

/** Without this, sums of hashes would agree for lines that have only traded their last characters. */
function scrambled(hash: number): number {
  const once = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  return Math.imul(once ^ (once >>> 13), 0xc2b2ae35) >>> 1
}

export function sameWords(a: Line, b: Line): boolean {
  const words = ({ bytes, start, end }: Line): string =>
    String(
      bytes
        .toString('latin1', start, end)
        .match(/[^\s,;\p{Cc}]+/gu)
        ?.sort(),
    )
  return Math.max(a.end - a.start, b.end - b.start) < 1 << 16 && words(a) === words(b)
}
