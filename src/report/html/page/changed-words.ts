import { diffArrays } from 'diff'
import type { DiffMark } from '../../../compare/index.js'

/** A piece of a line. In a changed number, the first `agreeing` characters are those of the other side. */
export interface MarkedWord {
  readonly text: string
  readonly changed: boolean
  readonly agreeing: number
}

type MarkedSides = readonly [expected: MarkedWord[], actual: MarkedWord[]]

const WORD = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|\s+|./gisu
const NUMBER = /^[-+]?\.?\d/
const MAX_EDITS = 200

/**
 * Splits two lines into words, and marks the words that differ. With `byValue`, padding is not marked. With
 * `failing`, only the differences that the rules fail are marked.
 */
export function changedWords(
  expected: string,
  actual: string,
  byValue: boolean,
  failing?: DiffMark,
): MarkedSides {
  const left = split(expected, byValue)
  const right = split(actual, byValue)
  const partners = pairWords(left.significant, right.significant)
  const reversed = new Map([...partners].map(([from, to]) => [to, from]))
  const marked = (failures?: DiffMark): MarkedSides => [
    mark(left, right.significant, partners, failures && failsOn('expected', 'actual', failures)),
    mark(right, left.significant, reversed, failures && failsOn('actual', 'expected', failures)),
  ]
  const sides = marked(failing)
  // A line that fails always shows something, even if its failing number was cut off or spelt out.
  return sides.some((words) => words.some(({ changed }) => changed)) ? sides : marked()
}

/** Whether a word that differs from its partner fails. A number beside a letter may be part of a name. */
type Fails = (word: string, partner: string | undefined, touchesLetter: boolean) => boolean

function failsOn(
  own: 'expected' | 'actual',
  other: 'expected' | 'actual',
  { values, text }: DiffMark,
): Fails {
  const holds = (value: string, word: string): boolean => split(value, true).all.includes(word)
  return (word, partner, touchesLetter) =>
    (text === true && (touchesLetter || !NUMBER.test(word) || !NUMBER.test(partner ?? ''))) ||
    values.some((value) => holds(value[own], word) && (partner === undefined || holds(value[other], partner)))
}

interface Split {
  readonly all: readonly string[]
  readonly significant: readonly string[]
  readonly counts: (word: string) => boolean
}

function split(line: string, byValue: boolean): Split {
  const all = line.match(WORD) ?? []
  const counts = (word: string): boolean => !byValue || word.trim() !== ''
  return { all, significant: all.filter(counts), counts }
}

/** Rows of a table pair by position: a diff would take swapped columns for one column moved. */
function pairWords(left: readonly string[], right: readonly string[]): Map<number, number> {
  if (left.length === right.length) return new Map(left.map((_, index) => [index, index]))
  const partners = new Map<number, number>()
  let from = 0
  let to = 0
  for (const part of diffArrays([...left], [...right], { maxEditLength: MAX_EDITS }) ?? []) {
    if (part.removed) from += part.count
    else if (part.added) to += part.count
    else for (let step = 0; step < part.count; step++) partners.set(from++, to++)
  }
  return partners
}

function mark(
  side: Split,
  others: readonly string[],
  partners: ReadonlyMap<number, number>,
  fails: Fails | undefined,
): MarkedWord[] {
  let position = 0
  return side.all.map((text, at) => {
    if (!side.counts(text)) return { text, changed: false, agreeing: 0 }
    const other = others[partners.get(position++) ?? -1]
    const touchesLetter = /\p{L}/u.test(`${side.all[at - 1] ?? ''}${side.all[at + 1] ?? ''}`)
    const changed = other !== text && (fails?.(text, other, touchesLetter) ?? true)
    return { text, changed, agreeing: changed && other ? agreeingDigits(text, other) : 0 }
  })
}

/** Leading digits agree only between numbers of one magnitude: 1.5e3 and 1.5e9 share none. */
function agreeingDigits(a: string, b: string): number {
  if (!NUMBER.test(a) || !NUMBER.test(b) || magnitude(a) !== magnitude(b)) return 0
  let length = 0
  while (length < a.length && a[length] === b[length]) length++
  return length
}

function magnitude(number: string): string {
  const [digits = '', exponent = '0'] = number.split(/[ed]/i)
  return `${digits.split('.')[0]?.length} ${Number(exponent)}`
}
