import type { Cause } from '../comparison.js'
import type { Line } from '../lines/line.js'
import { RETURN, SPACE } from '../numbers/characters.js'
import type { CauseFinder } from './cause-finder.js'

/** A pair of 32-bit hashes. They are good enough to name a cause, and no verdict depends on them. */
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

/** Finds that the changed lines are the same once all blanks and line breaks are removed. */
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

/** This message does not advise `unordered`, which would let a line move under another heading. */
export const REORDERED_INDENTED: Cause = {
  kind: 'reordered',
  message:
    'the same lines come in another order, in text whose headings or indentation may tie them to their places',
}

/**
 * Finds that the same lines come in another order. It adds up their hashes, so it works for files of any
 * size.
 */
export function reorderedFinder(): CauseFinder {
  const balance = new Digest()

  function addHash(line: Line | undefined, sign: number): void {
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
      addHash(expected, 1)
      addHash(actual, -1)
    },
    cause: () => (balance.equals(new Digest()) ? REORDERED : undefined),
  }
}

/** Mixes the bits of a hash. Otherwise two lines that exchanged their last characters would give the same sum. */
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
