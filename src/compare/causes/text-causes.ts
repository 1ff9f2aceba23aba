import { counted, grouped } from '../../base/display.js'
import type { Cause } from '../comparison.js'
import { asWritten } from '../diff/show-line.js'
import { bytesOf, copyLine, decode, type Line, lengthOf, withText } from '../lines/line.js'
import { LinePair, lineEquality } from '../lines/line-pair.js'
import { type BuiltInMask, maskedSpans, masksThatEqualise, textMasker } from '../masks/masks.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import { type CauseFinder, everyChange, LONGEST_SEARCHED_LINE } from './cause-finder.js'

export function finalNewlineFinder(general: ScopedBound): CauseFinder {
  const linesEqual = lineEquality(general)
  let message = ''
  return everyChange(
    (expected, actual) => {
      message = actual.terminated
        ? 'only the final newline differs: the oracle lacks it'
        : 'only the final newline differs: the output lacks it'
      // A last line that was cut inside a number may still be within tolerance, but more than its newline is
      // missing.
      const cut = lengthOf(actual) < lengthOf(expected) && startsWith(expected, actual)
      return !cut && linesEqual(expected, copyLine(actual, { terminated: expected.terminated }))
    },
    () => ({ kind: 'final-newline', message }),
  )
}

/** Finds that the output ends early, perhaps in the middle of a line, and matches the oracle up to there. */
export function cutShortFinder(general: ScopedBound): CauseFinder {
  const pair = new LinePair(general)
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

function isStartOf(part: Line, line: Line, pair: LinePair): boolean {
  if (startsWith(line, part)) return true
  const { expected, actual } = pair.load(line, part)
  if (actual.count === 0 || actual.count >= expected.count) return false
  return Array.from({ length: actual.count - 1 }).every((_, index) => pair.toleranceUsedAt(index) <= 1)
}

const MASKED: Readonly<Record<BuiltInMask, string>> = {
  timestamp: 'timestamps',
  duration: 'durations',
  uuid: 'UUIDs',
  address: 'addresses',
  ansi: 'colour codes',
}

/** For each label of a masked span, a kind of real result that the mask would also hide. */
const LOOKALIKES: Readonly<Record<string, string>> = {
  time: 'an angle',
  duration: 'a simulated time',
  address: 'a checksum',
}

/** Finds that built-in masks, other than those `inUse`, would hide every difference. */
export function maskFinder(general: ScopedBound, inUse: readonly unknown[]): CauseFinder {
  const linesEqual = lineEquality(general)
  const needed = new Set<BuiltInMask>()
  const lookalikes = new Set<string>()
  let mask = textMasker([])
  return everyChange(
    (expected, actual) => {
      const [left, right] = [decode(expected), decode(actual)]
      const equal = (a: string, b: string): boolean =>
        linesEqual(withText(expected, a, left.encoding), withText(actual, b, right.encoding))
      if (needed.size > 0 && equal(mask(left.text), mask(right.text))) return true
      const masks = masksThatEqualise(left.text, right.text, equal) ?? []
      for (const kind of masks) needed.add(kind)
      mask = textMasker([...needed])
      for (const { label } of maskedSpans(masks)(left.text)) {
        const lookalike = LOOKALIKES[label]
        if (lookalike) lookalikes.add(lookalike)
      }
      return masks.length > 0 && !masks.some((kind) => inUse.includes(kind))
    },
    () => {
      const kinds = [...needed].map((kind) => MASKED[kind]).join(' and ')
      const caution =
        lookalikes.size > 0
          ? `, but check first that none is a result, such as ${[...lookalikes].join(' or ')}`
          : ''
      const message = `only ${kinds} differ; "masks: [${[...needed].join(', ')}]" would hide them${caution}`
      return { kind: 'timestamps', message }
    },
  )
}

/** Finds the stars that Fortran prints when a number does not fit its field. */
export function overflowFinder(): CauseFinder {
  let line: number | undefined
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0
  return {
    see({ kind, expected, actual }): void {
      if (kind !== 'changed' || line !== undefined || !asWritten(actual).includes('**')) return
      const [before, after] = [expected, actual].map((side) =>
        asWritten(side).toString('latin1', 0, LONGEST_SEARCHED_LINE),
      )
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
