// Parts of the patterns in notations.ts, which run on a line's bytes read as Latin-1.

/** A pattern for any of these characters, in UTF-8 or in Latin-1. */
export function anyOf(characters: string): string {
  const spellings = [...characters].flatMap((character) => [
    Buffer.from(character).toString('latin1'),
    ...(character <= '\xff' ? [`(?<![\\xc2-\\xf4][\\x80-\\xbf]{0,2})${character}`] : []),
  ])
  return `(?:${spellings.join('|')})`
}

const FIXED_SPACE = anyOf('\u00a0\u2007\u2009\u202f')
export const SPACE = `(?: |${FIXED_SPACE})`
export const GAP = `${SPACE}{0,3}`
const MINUS = `(?:-|${anyOf('−–')})`
export const SIGN = `(?:\\+|${MINUS})`
export const GROUP_MARK = `(?:'|${anyOf('’ʼ')}|${FIXED_SPACE})`
export const MIDDLE_DOT = anyOf('·')
export const PLAIN = '(?:\\d{1,400}(?:\\.\\d{0,400})?|\\.\\d{1,400})'

/** Not in the middle of a name, of another number or of a list with commas. */
export const START = '(?:(?<![A-Za-z,])(?<sign>[-+])|(?<![\\w,+-]|(?<!\\.)\\.))'
export const END = '(?!\\d|\\.\\d|,[^\\s\\x1f])'
