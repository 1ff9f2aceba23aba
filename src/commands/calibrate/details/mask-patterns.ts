import { escapeRegex } from '../../../base/escape-regex.js'
import { loosePattern } from '../line-pattern.js'
import { WORKERS } from './labels.js'
import type { TokenRow } from './row.js'
import type { Token } from './tokens.js'

const MOST_LABEL_WORDS = 4
const AMOUNT = '[\\d.]+'
const ANY_AMOUNT = '[\\d.eE+-]+'

/**
 * What a mask is for. One mask should serve all rows of a table, and in an output that holds only details it must
 * leave the words checked.
 */
export type MaskUse = 'for a line' | 'for a table' | 'keeps words'

/** Regular expressions that could hide the tokens `from` to `to` in these rows of one kind, the most readable first. */
export function maskPatterns(rows: readonly TokenRow[], from: number, to: number, use: MaskUse): string[] {
  const [{ gaps, tokens }] = rows as [TokenRow]
  const indices = tokens.map((_, index) => index).slice(from, to + 1)
  const shapeAt = (index: number): string => shapeOf(rows.flatMap((row) => row.tokens[index] ?? []))
  const isPadded = (index: number): boolean => rows.some((row) => /^\s\s/.test(row.gaps[index] ?? ''))
  const isWord = (index: number): boolean =>
    tokens[index]?.type === 'number' && rows.every((row) => /^(?:\s|$)/.test(row.gaps[index + 1] ?? ''))
  const value = (isAnchored: boolean): string => {
    const pieces = indices.map((index) => {
      const shape = isAnchored && isWord(index) ? '\\S+' : shapeAt(index)
      return index === from ? shape : between(gaps[index] ?? '') + shape
    })
    const [first = '', ...rest] = pieces
    const repeats = rest.length > 1 && rest.every((piece) => piece === rest[0])
    return (
      (repeats ? `${first}(${rest[0]}){${rest.length}}` : pieces.join('')) + (isPadded(to + 1) ? '\\s*' : '')
    )
  }
  const [before = '', after = ''] = [gaps[from]?.split('\0').at(-1), gaps[to + 1]?.split('\0')[0]]
  const words = before.trim().split(/(?<=\s)(?=\S)/)
  const labels = [words.slice(-MOST_LABEL_WORDS).join(''), before.trim()]
    .filter((label) => /\p{L}/u.test(label))
    .map((label) => `${loosePattern(label.replace(/^[^\p{L}]+/u, ''))}\\s*`)
  const unit = /^[^\p{L}]*\p{L}\S*/u.exec(after)?.[0].trimStart()
  const ending = unit && (/^\s/.test(after) ? '\\s*' : '') + loosePattern(unit)
  const workers = new RegExp(`^.*?(?:${WORKERS.source})`, 'i').exec(after)?.[0]
  const plural =
    workers && tokens[to]?.type === 'number' ? `${loosePattern(workers.replace(/e?s$/, ''))}\\w*` : ''
  const start = gaps
    .slice(0, from + 1)
    .map((gap) => (/\S/.test(gap) ? between(gap) : '\\s+'))
    .join('\\S+')
  const lead = start.replace(/^\\s\+/, '\\s*').replace(/\\s[+*]$/, '')
  const shortLead = lead.replace(/(?:\\s\+\\S\+){2,}/g, (run) => `(?:\\s+\\S+){${run.length / 6}}`)
  const hasPlural = new Set(rows.map((row) => row.gaps[to + 1]?.trim())).size > 1
  const tail = hasPlural ? plural : ''
  const space = /^\s+$/.test(before) ? '\\s+' : '\\s*'
  const inPlace = (behind: string): string => `(?<=^${behind})${space}${value(true)}${tail}`
  const byLabel = labels.map((label) => label + value(true) + tail)
  const byUnit = ending ? [`\\s*${value(false)}${tail || ending}`] : []
  const byColumn = inPlace(shortLead.replace(/^(?:\\s\*)?\p{L}[^\\]*\\s\*/u, '\\s*\\p{L}\\D*'))
  const atStart = `^${between(gaps[0] ?? '')}${value(true)}${to === tokens.length - 1 ? `${between(after)}$` : ''}`
  return [
    ...(use === 'keeps words' ? [inPlace(shortLead)] : []),
    ...(use === 'for a table' ? [...byUnit, ...(from > 0 ? [byColumn] : [])] : []),
    ...byLabel,
    ...byUnit,
    ...(ending ? labels.map((label) => label + value(true) + (tail || ending)) : []),
    ...(from === 0 ? [atStart] : []),
    inPlace(shortLead),
  ].map((pattern) => pattern.replace(/(?:\\s\*){2,}/g, '\\s*'))
}

function between(gap: string): string {
  if (gap.trim() === '') return gap === '' ? '' : '\\s+'
  return `${/^\s/.test(gap) ? '\\s*' : ''}${loosePattern(gap.trim())}\\s*`
}

/** A regular expression for any value like these. */
function shapeOf(tokens: readonly Token[]): string {
  const [{ type, text }] = tokens as [Token]
  if (type === 'uuid') return '[\\dA-Fa-f-]{36}'
  if (type === 'address') return '0x[\\dA-Fa-f]+'
  if (type === 'temporary') return '[\\w.-]+'
  if (type === 'date') return dateShape(text)
  // Unless the format is fixed, a later run may print the value with an exponent.
  const isFixed = new Set(tokens.map((token) => /\.(\d*)(?![\deE])/.exec(token.text)?.[1]?.length)).size === 1
  const amount = isFixed && !tokens.some((token) => /\d[eE]|^[-+]/.test(token.text)) ? AMOUNT : ANY_AMOUNT
  if (type === 'number') return amount
  const forms = new Set(
    tokens.map((token) =>
      token.text.includes(':')
        ? '[\\d:.]+'
        : token.text.replace(/[\d.]+(?:[eE][-+]?\d+)?|\s+/g, (piece) =>
            piece.trim() ? amount : piece.length > 1 ? '\\s+' : ' ',
          ),
    ),
  )
  const [form = ''] = forms
  const isCompound = /\d\s*\p{L}+,?\s*\d/u.test(text)
  return forms.size === 1 && !isCompound ? form : `(${amount} ?\\p{L}+,? *)+`
}

function dateShape(date: string): string {
  return date.replace(/\d+:[\d :.]*\d(?! *\d)|\d+(?:st|nd|rd|th)\b|\d+|\p{L}+|\s+|./gu, (piece) => {
    if (/^\d+:/.test(piece)) return '\\d+:[\\d :.]*\\d'
    if (/^\d+$/.test(piece)) return piece.length > 4 ? `\\d{${piece.length}}` : '\\d+'
    if (/^\d/.test(piece)) return '\\w+'
    if (/^(?:\p{L}{3,}|[AP]M)$/u.test(piece)) return '\\p{L}+'
    return piece.trim() === '' ? '\\s+' : escapeRegex(piece)
  })
}
