import { type Decimal, decimal, decimalProduct, decimalSum, negated } from '../tolerance/decimal.js'
import {
  ANY_SPACE,
  anyCharacterOf,
  GAP,
  GROUP_MARK,
  MIDDLE_DOT,
  NUMBER_END,
  NUMBER_START,
  PLAIN_NUMBER,
} from './pattern-parts.js'
import { BEFORE_POWER, exponentOf, POWER, POWER_HINT, RAISED, SUPERSCRIPT, TIMES } from './powers-of-ten.js'

/** The named groups of a match. */
type NotationParts = Readonly<Record<string, string | undefined>>

/**
 * A way to write one number that the scanner sees as several, or as a number beside text.
 * Patterns run on a line's bytes, read as Latin-1.
 */
export interface Notation {
  /** A quick pattern that most lines do not match, which spares them the full `pattern`. */
  readonly hint: RegExp
  readonly pattern: RegExp
  /** The number that a match stands for, or undefined if the match turns out not to be a number. */
  readonly read: (parts: NotationParts, onlyNumbersInLine: boolean) => Decimal | 'incalculable' | undefined
}

function digitsIn(text: string | undefined): string {
  return text?.replace(/\D/g, '') ?? ''
}

function positional({ sign = '', whole, fraction, power, sharedPower }: NotationParts): Decimal {
  const exponent = exponentOf(power) + exponentOf(sharedPower)
  return decimal(`${sign}0${digitsIn(whole)}.${digitsIn(fraction)}e${exponent}`)
}

/**
 * An optional power of ten. A power that several numbers share, as in (2.5 ± 0.1)e8, is matched by a
 * lookahead, so that the next number in the bracket can match it too.
 */
const ANY_POWER = `(?<power>${POWER})?(?:(?=(?<shared>${BEFORE_POWER}(?<sharedPower>${POWER})))|)`

/** Digits grouped in thousands, or in the Indian way: 12,34,567. */
function grouped(mark: string): string {
  return `[1-9]\\d{0,2}(?:(?:${mark}\\d\\d){1,9}${mark}\\d{3}|(?:${mark}\\d{3}){1,99})`
}

function notation(hint: RegExp, pattern: string, read: Notation['read']): Notation {
  return { hint, pattern: new RegExp(pattern, 'g'), read }
}

const FRACTION_IN_GROUPS = `(?:\\d{3}${ANY_SPACE}){1,9}\\d{1,4}`

/** 2.4680(7)e+08, 0.2460E 06, 1.5 × 10³, (2.5 ± 0.1)e8, 6.022 140 76 e23, 1.5 million */
const DETACHED_POWER = notation(
  new RegExp(POWER_HINT),
  `(?<sign>[-+])?(?<![\\w.]|\\d\\()(?=\\.?\\d)(?<whole>\\d{0,400})(?:\\.(?<fraction>${FRACTION_IN_GROUPS}(?=${BEFORE_POWER}?${POWER})|\\d{0,400}))?(?!\\d)${ANY_POWER}`,
  (parts) => (parts.power || parts.sharedPower ? positional(parts) : undefined),
)

/** The 7 of 2.4680(7), which counts in units of the last digit. */
const UNCERTAINTY = notation(
  /[\d.]\(\d/,
  `\\d(?:[.,](?<fraction>\\d{0,400}))?\\((?<digits>${PLAIN_NUMBER})\\)(?=(?:\\([\\d.]{1,20}\\)){0,2}(?<power>${POWER})?)`,
  ({ digits = '', fraction = '', power }) =>
    decimal(`${digits}e${exponentOf(power) - (digits.includes('.') ? 0 : fraction.length)}`),
)

/** 1,234.5 and 1'234.5. Swiss amounts put the sign right after a currency's code, as in CHF-1'234.5. */
const GROUPED_DIGITS = notation(
  /\d(?:[,']|[\x80-\xff]{1,3})\d{3}(?!\d)/,
  `(?:${NUMBER_START}|(?<=\\b[A-Z]{3}-))(?<whole>${grouped(`(?:,|${GROUP_MARK})`)})(?:\\.(?<fraction>\\d{0,400}))?${NUMBER_END}${ANY_POWER}`,
  positional,
)

/** -0,75 and 1.234,5 and Fortran's ,75E+03 */
const DECIMAL_COMMA = notation(
  /(?:,|\xb7)\d+(?!\d|\.\d)/,
  `${NUMBER_START}(?<whole>${grouped(`(?:[. ]|${GROUP_MARK})`)}|\\d{1,400}|(?<![^\\s\\x1f+-])(?=,\\d+[eEdD]))(?:,|${MIDDLE_DOT}(?!10(?:${RAISED}|${SUPERSCRIPT})))(?<fraction>\\d{1,400})${NUMBER_END}${ANY_POWER.replace('<power>', '<power>\\+\\d{3}(?![\\d.,])|')}`,
  positional,
)

/** 1 234 567. Among other numbers this looks like columns, so there it needs a group with a leading zero. */
const SPACED_DIGITS = notation(
  /\d 0\d\d|[^\d .+-] *[-+]?\d{1,3} \d{3}|\d \d{3}(?:\.\d*)? *[^\d .+-]/,
  `(?=(?<=(?<before>[\\d.] +))|)${NUMBER_START}(?<whole>${grouped(' ')})(?:\\.(?<fraction>\\d{0,400}))?${NUMBER_END}(?![eEdD][-+]?\\d)${ANY_POWER}(?=(?<after> +[-+]?\\.?\\d)|)`,
  (parts, onlyNumbersInLine) =>
    parts.whole?.includes(' 0') || !(onlyNumbersInLine || parts.before || parts.after)
      ? positional(parts)
      : undefined,
)

/**
 * The value of an angle or a time in the smallest unit written, because an absolute tolerance is strictest
 * there.
 */
function sexagesimal({ sign, first, second, third }: NotationParts): Decimal {
  const total = [second, third]
    .flatMap((part) => (part === undefined ? [] : [decimal(part.replace(',', '.'))]))
    .reduce(
      (larger, part) => decimalSum([decimalProduct(larger, decimal('60')), part]),
      decimal(first ?? '0'),
    )
  return sign === '-' ? negated(total) : total
}

const SIXTIETHS = '\\d\\d?(?:[.,]\\d{1,400})?(?!\\d|\\.\\d|[eEdD][-+]?\\d)'
const LARGE_UNIT = `(?:${anyCharacterOf('°º˚′’ʰᵈ')}|['dhm]|deg(?:rees?)?|days?|hrs?|hours?|min(?:utes?|s)?|ft)`
const MIDDLE_UNIT = `(?:${anyCharacterOf('′’ᵐ')}|['hm]|hrs?|hours?|(?:arc)?min(?:utes?|s)?)`
const SMALL_UNIT = `(?:${anyCharacterOf('″”ˢ')}|"|s\\b|(?:arc)?sec|in\\b)`

/** -0°41'07.5", 12h 30m, 2 min 3.5 s */
const MARKED_SIXTIETHS = notation(
  /\d ?(?:[\x80-\xff]{1,3}|['dhmf][a-z]{0,6}) *\d/,
  `${NUMBER_START}(?<first>\\d{1,9}) ?${LARGE_UNIT}${GAP}(?<second>${SIXTIETHS})(?: ?${MIDDLE_UNIT}${GAP}(?<third>${SIXTIETHS})|(?= ?(?:${MIDDLE_UNIT}|${SMALL_UNIT}))|(?<=[^\\w ] ?[\\d.,]+))`,
  sexagesimal,
)

const BREAK = '[ \\t\\x1f,;]{1,9}'
/** Only a leading zero, or a sign before two pairs of digits under 60, tells an angle from columns. */
const UNLIKE_COLUMNS = [
  '[-+]?0\\d',
  `(?:0|[-+]\\d{1,3})${BREAK}[0-5]\\d${BREAK}[0-5]\\d(?!\\d)`,
  `[-+]?\\d{1,3}${BREAK}(?:\\d\\d?${BREAK})?0\\d`,
].join('|')

/** -00 41 07.5 */
const SPACED_SIXTIETHS = notation(
  new RegExp(`(?<![\\w.+-])(?:[-+]?0\\d|(?:0|[-+]\\d{1,3})${BREAK}[0-5]\\d${BREAK}[0-5])`),
  `(?<![\\w.+-])(?=${UNLIKE_COLUMNS})(?<sign>[-+])?(?<first>\\d{1,3})${BREAK}(?<second>\\d\\d?(?:\\.\\d{1,400})?)(?:(?<!\\.\\d+)${BREAK}(?<third>${SIXTIETHS}))?(?![\\w.])`,
  sexagesimal,
)

function calculated(value: number): Decimal | 'incalculable' {
  return Number.isFinite(value) ? decimal(value.toExponential(16)) : 'incalculable'
}

/** 2^10, 10**-3.5, 10^{3}, 2⁸ */
const RAISED_NUMBER = notation(
  /[\^\xb2\xb3\xb9\x81]|\*\*|<sup>/,
  `(?<![\\w.])(?<base>${PLAIN_NUMBER})(?:${RAISED}(?<exponent>[-+]?${PLAIN_NUMBER})(?!\\d|\\.\\d|\\}_)|(?<raised>${SUPERSCRIPT}))`,
  ({ base, exponent, raised }) => calculated(Number(base) ** Number(exponent ?? exponentOf(raised))),
)

/** 22 / 7, 22//7, 22⁄7. The scanner already takes 22/7 for text. */
const FRACTION = notation(
  /\d ?(?:\/|\xe2\x81\x84|\xe2\x88\x95)/,
  `${NUMBER_START}(?<above>\\d{1,400}) ?(?://?|${anyCharacterOf('⁄∕')}) ?(?<below>[-+]?\\d{1,400})(?![\\w/]|\\.\\d)`,
  ({ sign = '', above, below }) => calculated(Number(sign + above) / Number(below)),
)

/** -0 1/2 */
const MIXED_FRACTION = notation(
  /\d \d+\/\d/,
  `${NUMBER_START}(?<whole>0) (?<above>\\d{1,3})/(?<below>\\d{1,3})(?![\\w/.])`,
  ({ sign = '', above, below }) => calculated(Number(sign + above) / Number(below)),
)

/** 1.5 * 2^30 */
const TIMES_POWER = notation(
  /\d ?(?:\^|\*\*)/,
  `(?<sign>[-+])?(?<![\\w.])(?<factor>${PLAIN_NUMBER})${GAP}${TIMES}${GAP}(?<base>2|16)${RAISED}(?<exponent>[-+]?\\d{1,4})(?!\\d|\\.\\d)`,
  ({ sign = '', factor, base, exponent }) =>
    calculated(Number(sign + factor) * Number(base) ** Number(exponent)),
)

/** 1.5p+30 is 1.5 times 2^30. Maxima's 1.5b+30 and Lisp's 1.5L+30 have powers of ten. */
const RARE_EXPONENT = notation(
  /[\d.][pPbfFlL]\+\d/,
  `(?<sign>[-+])?(?<![\\w.])(?<factor>${PLAIN_NUMBER})(?<letter>[pPbfFlL])\\+(?<exponent>\\d{1,4})(?!\\w|\\.\\d)`,
  ({ sign = '', factor, letter, exponent }) =>
    letter?.toLowerCase() === 'p'
      ? calculated(Number(sign + factor) * 2 ** Number(exponent))
      : decimal(`${sign}0${factor}e${exponent}`),
)

/**
 * Matches the lines in which a piece with a decimal point needs its larger number checked. Such a piece is
 * usually the last, and then the larger number moves only as much as the piece does. The exceptions are a
 * piece before a power, an uncertainty or a comma, a piece that is an exponent, and grouped digits with an
 * exponent.
 */
export const DECIMAL_PIECE_HINT = new RegExp(
  `${POWER_HINT}|${RARE_EXPONENT.hint.source}|\\d\\(\\d|\\.\\d{3},\\d|\\d(?:<sup>|${SUPERSCRIPT})|\\d(?:,|${GROUP_MARK})\\d{3}\\.\\d*[eEdD]`,
)

export const NOTATIONS: readonly Notation[] = [
  DETACHED_POWER,
  UNCERTAINTY,
  GROUPED_DIGITS,
  DECIMAL_COMMA,
  SPACED_DIGITS,
  MARKED_SIXTIETHS,
  SPACED_SIXTIETHS,
  RAISED_NUMBER,
  FRACTION,
  MIXED_FRACTION,
  TIMES_POWER,
  RARE_EXPONENT,
]
