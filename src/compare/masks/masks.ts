import type { Mask } from '../rules/rules.js'
import { userPattern } from '../rules/user-pattern.js'
import { type FindSpans, type LabelledSpan, NO_DECLINATION, NOT_AN_ANGLE, spansOf } from './spans.js'

import { timestampFinder, timestampsIn } from './timestamps.js'

export type BuiltInMask = Extract<Mask, string>

export const BUILT_IN_MASKS: readonly BuiltInMask[] = ['timestamp', 'duration', 'uuid', 'address', 'ansi']

// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal codes are made of them
const ANSI = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|\([A-Z0-2])/g
const UUID = /(?<![\da-z])[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}(?![\da-z])/gi
/** Shorter hexadecimal numbers are more often flags, colours and results. */
const ADDRESS = /\b0x[\da-f]{7,16}(?!\w|\.[\da-f])/gi

const AMOUNT = '(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][-+]?\\d+)?'
const SECONDS = `${AMOUNT} ?(?:[nuµμm]?s|[nuµμm]?secs?|(?:nano|micro|milli)?seconds?)`
/** Avoids other units: a lone m is metres, s^-1 and s/m are not times, and "min" near "max" is a minimum. */
const DURATION = new RegExp(
  `(?<![\\w.]|\\d:)(?:${[
    `(?:\\d+h ?)?(?:\\d+m(?:in)? {0,2})?${SECONDS}`,
    '\\d+h ?\\d+m(?:in)?',
    `${AMOUNT}(?:h| ?(?:hrs?|hours?|minutes?))`,
    `${AMOUNT} ?mins?(?<![Mm]ax.{0,200})(?!.{0,200}[Mm]ax| *:? *[-+]?\\.?\\d)`,
    `(?<!\\d[-/]\\d+ )${NOT_AN_ANGLE}0?\\d:[0-5]\\d:[0-5]\\d(?:\\.\\d+)?(?!\\.\\d)${NO_DECLINATION}`,
  ].join('|')})(?![\\w/^⁻²]|\\*\\*|[-:]\\d| *=)`,
  'g',
)

function matchesOf(pattern: RegExp, label: string): FindSpans {
  const labelOf = (): string => label
  return (text) => spansOf(pattern, text, labelOf)
}

function finderOf(mask: Exclude<Mask, 'ansi'>, index: number): FindSpans {
  if (mask === 'timestamp') return timestampFinder()
  if (typeof mask === 'string')
    return matchesOf({ duration: DURATION, uuid: UUID, address: ADDRESS }[mask], mask)
  return 'regex' in mask
    ? matchesOf(userPattern(mask.regex, 'g'), `regex${index}`)
    : timestampsIn(mask.timestamp)
}

export function withoutAnsi(text: string): string {
  return text.replace(ANSI, '')
}

/**
 * The text that replaces what a mask hides. It is wrapped in NUL characters, which a program does not print
 * in text.
 */
export function maskPlaceholder(label: string): string {
  return `\0${label}\0`
}

/** A span, with the entry of `masks` that found it. */
interface MaskedSpan extends LabelledSpan {
  readonly mask: Mask
}

/**
 * Makes a function that finds, in order, what the masks hide in a line without colour codes. All masks look
 * at the original text, so none can match another's placeholder. Where two spans overlap, the earlier one is
 * kept.
 */
export function maskedSpans(masks: readonly Mask[]): (text: string) => MaskedSpan[] {
  const finders = masks
    .filter((mask) => mask !== 'ansi')
    .map((mask, index) => ({ mask, find: finderOf(mask, index) }))
  return (text) => {
    const spans: MaskedSpan[] = []
    for (const { mask, find } of finders) {
      for (const { start, end, label } of find(text)) spans.push({ start, end, label, mask })
    }
    return spans.length > 1 ? withoutOverlaps(spans) : spans
  }
}

function withoutOverlaps(spans: MaskedSpan[]): MaskedSpan[] {
  const kept: MaskedSpan[] = []
  for (const span of spans.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (span.start >= (kept.at(-1)?.end ?? 0)) kept.push(span)
  }
  return kept
}

/** Makes a function that replaces what the masks hide in a line by placeholders. */
export function masker(
  masks: readonly Mask[],
  placeholderFor: (label: string) => string = maskPlaceholder,
): (text: string) => string {
  const spansIn = maskedSpans(masks)
  const stripsAnsi = masks.includes('ansi')
  return (coloured) => {
    const text = stripsAnsi ? withoutAnsi(coloured) : coloured
    let masked = ''
    let done = 0
    for (const { start, end, label } of spansIn(text)) {
      masked += text.slice(done, start) + placeholderFor(label)
      done = end
    }
    return masked + text.slice(done)
  }
}

/**
 * Whether exact text also hides the blanks before such a span. Times are often right-aligned, so those blanks
 * vary with their width.
 */
export function hidesPadding(label: string): boolean {
  return label === 'timestamp' || label === 'date' || label === 'time' || label === 'duration'
}

/** Like `masker`, but also removes the blanks before a span for which `hidesPadding` is true. */
export function textMasker(masks: readonly Mask[]): (text: string) => string {
  const mask = masker(masks)
  return (text) => {
    const masked = mask(text)
    if (!masked.includes(' \0')) return masked
    return masked.replace(/(?<! ) +(?=\0(\w+)\0)/g, (blanks, label) => (hidesPadding(label) ? '' : blanks))
  }
}

/**
 * The fewest built-in masks that make two lines equal, or undefined if no masks do. `equal` compares the
 * masked lines, by default as exact text.
 */
export function masksThatEqualise(
  expected: string,
  actual: string,
  equal: (expected: string, actual: string) => boolean = (a, b) => a === b,
): BuiltInMask[] | undefined {
  const suffice = (masks: readonly BuiltInMask[]): boolean => {
    const mask = textMasker(masks)
    return equal(mask(expected), mask(actual))
  }
  let needed = [...BUILT_IN_MASKS]
  if (!suffice(needed)) return undefined
  for (const mask of BUILT_IN_MASKS.toReversed()) {
    const others = needed.filter((other) => other !== mask)
    if (suffice(others)) needed = others
  }
  return needed
}
