import { escapeRegex } from '../../base/escape-regex.js'

const LONGEST_LABEL = 48

/** A regular expression for this text, in which a run of blanks may have any width. */
export function loosePattern(text: string): string {
  return (
    escapeRegex(text)
      .replace(/(\\\.|[-=_~#]|\\\*)\1{2,}/g, '$1+')
      .replace(/\s{2,}|[^\S ]/g, '\\s+')
      // A mask leaves a marker between NUL characters, but the pattern will be matched against the unmasked line.
      .replace(/\0\w*\0/g, '.*')
  )
}

/** Patterns for the lines that start with `label`, from the shortest to the strictest. */
export function patternsStarting(label: string): string[] {
  const start = /^\s/.test(label) ? '^\\s*' : '^'
  const words = label.replace(/[\s:=|.([<]+$/, '').trim()
  const short = words.length > LONGEST_LABEL ? words.slice(0, LONGEST_LABEL).replace(/\s+\S*$/, '') : words
  const whole = start + loosePattern(label.trim())
  return short === '' ? [] : [...new Set([start + loosePattern(short), whole, `${whole}\\s*[-+.\\d]`])]
}
