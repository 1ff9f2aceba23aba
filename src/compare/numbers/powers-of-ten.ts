import { ANY_SPACE, anyCharacterOf, GAP, SIGN } from './pattern-parts.js'

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻'
export const SUPERSCRIPT = `${anyCharacterOf('⁺⁻')}?${anyCharacterOf(SUPERSCRIPTS.slice(0, 10))}{1,4}`
export const RAISED = ` ?(?:\\^|\\*\\*|<sup>) ?[({]? ?`
export const TIMES = `(?:[x*X]|\\\\times|\\\\cdot|&times;|${anyCharacterOf('×·⋅∙⨯✕∗')})`
const EXPONENT = `${SIGN}?\\d{1,4}(?!\\d|\\.\\d)`
/** In "E11 0.5" and "e2 = 0.5", the letter and digits are a label. */
const NO_VALUE_NEXT = '(?!\\w| *[=:]| +[-+]?\\.?\\d)'

const MULTIPLES: Readonly<Record<string, number>> = {
  ...{ k: 3, K: 3, M: 6, B: 9, G: 9, T: 12, bn: 9, Mio: 6, Mrd: 9 },
  ...{ thousand: 3, million: 6, billion: 9, trillion: 12 },
}

/** Forms such as 300.5K and 0.5M, which are more often kelvins and molarities than thousands and millions. */
export const LIKELY_UNIT = '(?:\\d{3}\\.\\d{1,2}K|\\d{4}K|(?<![\\d.,])0\\.\\d{1,2}M)'

/** A power of ten that follows a number: e+08, E 06, × 10³, *^8, (+8), k or million. */
export const POWER = `(?:${[
  `[eEdD]${EXPONENT}`,
  `[eEdD](?: {1,2}|\\x1f|[-+] {1,2})${EXPONENT}(?!\\w)`,
  `${ANY_SPACE}{1,2}[eEdD] ?(?:${SIGN} ?|0)\\d{1,3}(?!\\w|\\.\\d)`,
  `${ANY_SPACE}(?:e\\d|E\\d\\d)\\d{0,2}${NO_VALUE_NEXT}`,
  `${GAP}(?:${TIMES}${GAP}|(?<!\\d))10(?:${RAISED}${EXPONENT}|${SUPERSCRIPT})`,
  `${GAP}${TIMES}${GAP}(?:10(?=${SIGN})|1(?:\\.0*)?[eE])${EXPONENT}`,
  `(?:\`[\\d.]*)?\\*\\^${EXPONENT}`,
  `${anyCharacterOf('⏨')}${EXPONENT}`,
  '[([][-+]\\d{1,3}[)\\]]',
  `(?<![.,]\\d{3,})[kKMBGT](?![\\w/])(?<!${LIKELY_UNIT})`,
  `${GAP}(?:thousand|[mb]illion|trillion|bn|Mio|Mrd)\\b`,
].join('|')})`

/** A quick pattern that matches every line with a detached power of ten, but not a plain 1.5e+08. */
export const POWER_HINT = [
  `[\\d.)\\]}]${GAP}(?:[*^\\\\&\`]|${anyCharacterOf('×·⋅∙⨯✕∗⏨')}|[xX]${GAP}1|10[ ^*<\\xc2\\xe2\\xb2\\xb3\\xb9]|thou|[mb]illi|trilli|bn|Mio|Mrd)`,
  `[\\d.](?:[kKMBGT](?![\\w/])|[([][-+]\\d|[eEdD](?:[ \\x1f\\xe2]|[-+] )|${ANY_SPACE}{1,2}[eEdD][-+ \\d\\xe2])`,
  `[)\\]}](?:${GAP}[eEdD][-+ \\d\\xe2]|[kKMBGT([])`,
].join('|')

/** What may stand between a number and its power of ten: an uncertainty, or the rest of a bracket. */
export const BEFORE_POWER = `(?:${[
  '(?: ?[([][\\d.,]{1,20}[)\\]]){1,3}',
  '[^()[\\]\\x1f]{0,80}[)\\]]',
  `${GAP}(?:\\+/?-|\\\\pm|${anyCharacterOf('±')})${GAP}[\\d.,]{1,40}(?![\\d.,]|[eEdD][-+]?\\d)`,
  '(?:[_^]\\{[-+][\\d.,]{1,20}\\}){2}',
].join('|')})`

/** The exponent that a match of POWER stands for. */
export function exponentOf(power: string | undefined): number {
  if (power === undefined) return 0
  const bytes = Buffer.from(power, 'latin1')
  const text = (bytes.toString().includes('\ufffd') ? power : bytes.toString()).trim()
  const written = text
    .replace(/10(?=[⁺⁻⁰¹²³⁴-⁹])/, '^')
    .replace(/[⁰¹²³⁴-⁹⁻]/g, (raised) => '0123456789-'.charAt(SUPERSCRIPTS.indexOf(raised)))
  const [, minus, digits] = /([-−–]?) *(\d+)[)\]]?$/.exec(written) ?? []
  return MULTIPLES[text] ?? (minus ? -Number(digits) : Number(digits))
}
