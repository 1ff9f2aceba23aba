import { isUtf8 } from 'node:buffer'
import { counted, grouped } from '../../base/display.js'
import type { Cause } from '../comparison.js'
import { asWritten } from '../diff/show-line.js'
import type { Step } from '../diff/step.js'
import { altered, bytesOf, decode, type Line, lengthOf, rewritten } from '../lines/line.js'
import type { Pair } from '../lines/pair.js'
import { type BuiltInMask, masksThatEqualise, textMasker } from '../masks/masks.js'

/** Watches the steps of a failed comparison go by, and names a cause if they all bear it out. */
export interface Clue {
  readonly see: (step: Step) => void
  readonly cause: () => Cause | undefined
}

/** Longer lines are not searched for causes. */
const LONGEST = 1 << 20

/** A clue that holds while every difference is a changed line that passes `test`. */
function everyChange(test: (expected: Line, actual: Line) => boolean, cause: () => Cause | undefined): Clue {
  let holds = true
  return {
    see({ kind, expected, actual }): void {
      if (!holds || kind === 'same') return
      holds =
        kind === 'changed' &&
        lengthOf(expected) < LONGEST &&
        lengthOf(actual) < LONGEST &&
        test(expected, actual)
    },
    cause: () => (holds ? cause() : undefined),
  }
}

export function finalNewline(pair: Pair): Clue {
  let message = ''
  return everyChange(
    (expected, actual) => {
      message = actual.terminated
        ? 'only the final newline differs: the oracle lacks it'
        : 'only the final newline differs: the output lacks it'
      // A number that has lost its last digits may still be within tolerance.
      const cut = lengthOf(actual) < lengthOf(expected) && startsWith(expected, actual)
      return !cut && pair.equal(expected, altered(actual, { terminated: expected.terminated }))
    },
    () => ({ kind: 'final-newline', message }),
  )
}

/** The output ends early, perhaps in the middle of a line, and is right up to there. */
export function cutShort(pair: Pair): Clue {
  let whole = 0
  let missing = 0
  let partial = false
  let holds = true
  return {
    see({ kind, expected, actual }): void {
      if (!holds) return
      if (kind === 'missing') missing++
      else if (kind === 'extra' || missing > 0 || partial) holds = false
      else if (kind === 'same') whole++
      else {
        partial = true
        holds = !(actual.original ?? actual).terminated && isStartOf(actual, expected, pair)
      }
    },
    cause(): Cause | undefined {
      if (!holds) return undefined
      const total = counted(whole + missing, 'line')
      const place = partial
        ? `in the middle of line ${grouped(whole + 1)} of ${grouped(whole + missing + 1)}`
        : `after ${grouped(whole)} of ${total}`
      const message = whole > 0 || partial ? `it ends ${place}` : `it has none of the oracle's ${total}`
      return { kind: 'cut-short', message: `the output is cut short: ${message}` }
    },
  }
}

function startsWith(line: Line, part: Line): boolean {
  return bytesOf(line).subarray(0, lengthOf(part)).equals(bytesOf(part))
}

function isStartOf(part: Line, line: Line, pair: Pair): boolean {
  if (startsWith(line, part)) return true
  const { expected, actual } = pair.load(line, part)
  if (actual.count === 0 || actual.count >= expected.count) return false
  return Array.from({ length: actual.count - 1 }).every((_, index) => pair.strainAt(index) <= 1)
}

export function encoding(pair: Pair): Clue {
  let message = ''
  const normalised = (line: Line): Line => rewritten(line, decodedAnyhow(line).normalize(), 'utf8')
  return everyChange(
    (expected, actual) => {
      const [oracleValid, outputValid] = [isUtf8(bytesOf(expected)), isUtf8(bytesOf(actual))]
      const [legacy, modern] = oracleValid ? ['output', 'oracle'] : ['oracle', 'output']
      message =
        oracleValid === outputValid
          ? 'accents are composed on one side and decomposed on the other'
          : `the ${legacy} is Latin-1 or Windows-1252, and the ${modern} is UTF-8`
      const left = altered(normalised(expected), { bounds: expected.bounds, peaks: expected.peaks })
      return pair.equal(left, normalised(actual))
    },
    () => ({ kind: 'encoding', message: `only the encoding differs: ${message}` }),
  )
}

/** Node's own decoder reads this code page as Latin-1 in some versions. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

function decodedAnyhow(line: Line): string {
  const { text, encoding: read } = decode(line)
  return read === 'utf8'
    ? text
    : text.replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252.charAt(code.charCodeAt(0) - 0x80))
}

const MASKED: Readonly<Record<BuiltInMask, string>> = {
  timestamp: 'timestamps',
  duration: 'durations',
  uuid: 'UUIDs',
  address: 'addresses',
  ansi: 'colour codes',
}

export function maskable(pair: Pair, inUse: readonly unknown[]): Clue {
  const needed = new Set<BuiltInMask>()
  let mask = textMasker([])
  return everyChange(
    (expected, actual) => {
      const [left, right] = [decode(expected), decode(actual)]
      const equal = (a: string, b: string): boolean =>
        pair.equal(rewritten(expected, a, left.encoding), rewritten(actual, b, right.encoding))
      if (needed.size > 0 && equal(mask(left.text), mask(right.text))) return true
      const masks = masksThatEqualise(left.text, right.text, equal) ?? []
      for (const kind of masks) needed.add(kind)
      mask = textMasker([...needed])
      return masks.length > 0 && !masks.some((kind) => inUse.includes(kind))
    },
    () => {
      const kinds = [...needed].map((kind) => MASKED[kind]).join(' and ')
      const message = `only ${kinds} differ; "masks: [${[...needed].join(', ')}]" would hide them`
      return { kind: 'timestamps', message }
    },
  )
}

/** Fortran fills a field with stars when a number does not fit. */
export function overflow(): Clue {
  let line: number | undefined
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0
  return {
    see({ kind, expected, actual }): void {
      if (kind !== 'changed' || line !== undefined || !asWritten(actual).includes('**')) return
      const [before, after] = [expected, actual].map((side) => asWritten(side).toString('latin1', 0, LONGEST))
      if (before === undefined || after === undefined) return
      const sameWords = before.replace(/[^a-cf-z]+/gi, '') === after.replace(/[^a-cf-z]+/gi, '')
      const starsForDigits =
        count(after, /\*/g) > count(before, /\*/g) + 1 && count(after, /\d+/g) < count(before, /\d+/g)
      if (sameWords && starsForDigits) line = expected.number
    },
    cause: () =>
      line === undefined
        ? undefined
        : { kind: 'overflow', message: `field overflow: stars stand in place of a number on line ${line}` },
  }
}
