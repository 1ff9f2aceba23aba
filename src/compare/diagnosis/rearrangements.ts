import type { Cause } from '../comparison.js'
import type { Line } from '../lines/line.js'
import type { Pair } from '../lines/pair.js'
import { RETURN, SPACE } from '../numbers/characters.js'
import type { Clue } from './clues.js'

const MOST_KEPT_LINES = 200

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
export function whitespace(): Clue {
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

/** The lines that differ are the same lines: exactly, or, if they are few, within the tolerances. */
export function reordered(pair: Pair): Clue {
  const balance = new Digest()
  const kept: { expected: Line[]; actual: Line[] } = { expected: [], actual: [] }
  let surplus = 0

  function weigh(line: Line | undefined, sign: number, keep: Line[]): void {
    if (!line) return
    const digest = new Digest()
    for (let at = line.start; at <= line.end; at++) digest.add(at < line.end ? (line.bytes[at] as number) : 0)
    balance.a = (balance.a + sign * digest.a) | 0
    balance.b = (balance.b + sign * digest.b) | 0
    surplus += sign
    if (keep.length <= MOST_KEPT_LINES) keep.push(line)
  }

  function matchWithinTolerance(): boolean {
    if (kept.expected.length > MOST_KEPT_LINES || kept.expected.some((line) => line.end - line.start > 1000))
      return false
    return kept.expected.every((line) => {
      const partner = kept.actual.findIndex((other) => pair.equal(line, other))
      return partner >= 0 && kept.actual.splice(partner, 1).length === 1
    })
  }

  return {
    see({ kind, expected, actual }): void {
      if (kind === 'same') return
      weigh(expected, 1, kept.expected)
      weigh(actual, -1, kept.actual)
    },
    cause: () =>
      surplus === 0 && (balance.equals(new Digest()) || matchWithinTolerance())
        ? {
            kind: 'reordered',
            message: 'the same lines come in another order; "unordered: true" would allow that',
          }
        : undefined,
  }
}
