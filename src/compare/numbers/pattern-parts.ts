// Parts of the patterns in notations.ts, which run on a line's bytes read as Latin-1.

/** A pattern for any of these characters, in UTF-8 or in Latin-1. */
export function anyCharacterOf(characters: string): string {
  const spellings = [...characters].flatMap((character) => [
    Buffer.from(character).toString('latin1'),
    ...(character <= '\xff' ? [`(?<![\\xc2-\\xf4][\\x80-\\xbf]{0,2})${character}`] : []),
  ])
  return `(?:${spellings.join('|')})`
}

const FIXED_SPACE = anyCharacterOf('\u00a0\u2007\u2009\u202f')
export const ANY_SPACE = `(?: |${FIXED_SPACE})`
export const GAP = `${ANY_SPACE}{0,3}`
const MINUS = `(?:-|${anyCharacterOf('−–')})`
export const SIGN = `(?:\\+|${MINUS})`
export const GROUP_MARK = `(?:'|${anyCharacterOf('’ʼ')}|${FIXED_SPACE})`
export const MIDDLE_DOT = anyCharacterOf('·')
export const PLAIN_NUMBER = '(?:\\d{1,400}(?:\\.\\d{0,400})?|\\.\\d{1,400})'

/** A number does not start in the middle of a name, of another number or of a list with commas. */
export const NUMBER_START = '(?:(?<![A-Za-z,])(?<sign>[-+])|(?<![\\w,+-]|(?<!\\.)\\.))'
export const NUMBER_END = '(?!\\d|\\.\\d|,[^\\s\\x1f])'
