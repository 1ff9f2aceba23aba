import type { DateRange } from './current-date.js'

/** A piece of a line that may differ between runs. */
export interface Token {
  readonly type: 'date' | 'uuid' | 'address' | 'temporary' | 'duration' | 'size' | 'number'
  readonly text: string
  readonly start: number
  /** The amount, in seconds for a duration. It is NaN for a token that is not an amount. */
  readonly value: number
}

/** A line split into tokens. `gaps[i]` is the text before token i, and the last gap is the text after all tokens. */
export interface Tokenised {
  readonly text: string
  readonly tokens: readonly Token[]
  readonly gaps: readonly string[]
}

const AMOUNT = '(?:\\d+\\.?\\d*|\\.\\d+)(?:[eEdD][-+]?\\d+)?'
const SECONDS = '(?:[muµμn]?s|[muµμn]?secs?|(?:milli|micro|nano)?seconds?)'
const LONGER = '(?:d|days?|h|hrs?|hours?|m|mins?|minutes?)'
const PATTERNS: Readonly<Record<Exclude<Token['type'], 'date'>, string>> = {
  uuid: '[\\da-f]{8}-[\\da-f]{4}-[1467][\\da-f]{3}-[\\da-f]{4}-[\\da-f]{12}\\b',
  address: '0x[\\da-f]{7,16}\\b(?!\\.[\\da-f])',
  temporary: '(?<=/(?:tmp|T)/)[\\w.-]+',
  duration: `(?:(?:\\d+ ?${LONGER},? *)*${AMOUNT} {0,2}${SECONDS}|${AMOUNT} ?(?:minutes?|hours?)|\\d+(?::\\d\\d){1,2}(?:\\.\\d+)?)(?![\\w/^]|-\\d| *=)`,
  size: `${AMOUNT} ?(?:[kMGT]i?(?:B|bytes?)|bytes)(?![\\w/])`,
  number: `[-+]?${AMOUNT}`,
}
const TYPES = Object.keys(PATTERNS) as (keyof typeof PATTERNS)[]
const TOKEN = new RegExp(`(?<!\\w)(?:${TYPES.map((type) => `(${PATTERNS[type]})`).join('|')})`, 'gi')
const PART = new RegExp(`(${AMOUNT}) *(\\p{L}+)`, 'gu')
const UNIT_SECONDS: readonly (readonly [RegExp, number])[] = [
  [/^(?:ms|milli)/i, 1e-3],
  [/^(?:[uµμ]s|micro)/i, 1e-6],
  [/^n/i, 1e-9],
  [/^m/i, 60],
  [/^h/i, 3600],
  [/^d/i, 86_400],
]

export function tokenise(text: string, dates: readonly DateRange[]): Tokenised {
  const tokens: Token[] = []
  let done = 0
  const readUpTo = (end: number): void => {
    for (const match of text.slice(done, end).matchAll(TOKEN)) {
      const type = TYPES.find((_, group) => match[group + 1] !== undefined) ?? 'number'
      tokens.push({ type, text: match[0], start: done + match.index, value: amountOf(type, match[0]) })
    }
  }
  for (const [start, end] of dates.toSorted((a, b) => a[0] - b[0] || b[1] - a[1])) {
    if (start < done) continue
    readUpTo(start)
    tokens.push({ type: 'date', text: text.slice(start, end), start, value: Number.NaN })
    done = end
  }
  readUpTo(text.length)
  const ends = [0, ...tokens.map(endOf)]
  return { text, tokens, gaps: ends.map((from, index) => text.slice(from, tokens[index]?.start)) }
}

export function endOf({ start, text }: Token): number {
  return start + text.length
}

function amountOf(type: Token['type'], text: string): number {
  const number = (digits: string): number => Number.parseFloat(digits.replace(/(?<=[\d.])d(?=[-+]?\d)/i, 'e'))
  if (type === 'number' || type === 'size') return number(text)
  if (type !== 'duration') return Number.NaN
  if (text.includes(':')) return text.split(':').reduce((total, part) => total * 60 + Number(part), 0)
  return [...text.matchAll(PART)].reduce(
    (total, [, amount = '', unit = '']) =>
      total + number(amount) * (UNIT_SECONDS.find(([name]) => name.test(unit))?.[1] ?? 1),
    0,
  )
}
