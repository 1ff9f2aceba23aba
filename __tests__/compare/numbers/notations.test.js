import fc from 'fast-check'
import { expect, test } from 'vitest'
import { same } from '../sides.js'
import { holds } from './holds.js'

// A value is { negative, digits, exponent }: the five digits d.dddd, times ten to the exponent.
const minus = ({ negative }) => (negative ? '-' : '')
const mantissa = ({ digits }) => (digits / 10_000).toFixed(4)
const numberOf = (value) => Number(`${minus(value)}${mantissa(value)}e${value.exponent}`)
const padded = (exponent, plus = '+') =>
  `${exponent < 0 ? '-' : plus}${String(Math.abs(exponent)).padStart(2, '0')}`
const raised = (exponent) => String(exponent).replace(/./g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[sign] ?? '⁻')
const fixed = (value) => numberOf(value).toFixed(Math.max(0, 4 - value.exponent))
const withPower = (power) => (value) => `${minus(value)}${mantissa(value)}${power(value.exponent)}`
const inBrackets = (rest) => (value) => `(${minus(value)}${mantissa(value)}${rest(value.exponent)}`
const fortran = (power) => (value) => `${minus(value)}0.${value.digits}${power(value.exponent + 1)}`
const withComma = (print) => (value) => print(value).replaceAll('.', ',')

/** Prints a count of seconds in degrees or hours, minutes and seconds. */
const sixtieths = (first, second, third) => (value) => {
  const [seconds, fraction] = fixed({ ...value, negative: false }).split('.')
  const [a, b, c] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) =>
    String(Math.floor(part)).padStart(2, '0'),
  )
  return `${value.negative ? '-' : '+'}${a}${first}${b}${second}${c}${fraction ? `.${fraction}` : ''}${third}`
}

const WITH_POINT = {
  'printf %f': fixed,
  'printf %e': withPower((power) => `e${padded(power)}`),
  'Fortran D': fortran((power) => `D${padded(power)}`),
  'Fortran with a blank for plus': fortran((power) => `E${padded(power, ' ')}`),
  'a detached exponent': withPower((power) => ` E${padded(power)}`),
  'a concise uncertainty': withPower((power) => `(7)e${padded(power)}`),
  'two uncertainties': withPower((power) => `(7)(12) × 10^${power}`),
  'plus or minus': inBrackets((power) => `+/-0.0007)e${padded(power)}`),
  'plus or minus in Unicode': inBrackets((power) => ` ± 0.0007)×10${raised(power)}`),
  'plus or minus with no bracket': withPower((power) => ` ± 0.0007 × 10^${power}`),
  'unequal errors': withPower((power) => `^{+0.2}_{-0.1} \\times 10^{${power}}`),
  'x 10^n': withPower((power) => ` x 10^${power}`),
  '*10**n': withPower((power) => `*10**${power}`),
  '·10^(n)': withPower((power) => `·10^(${power})`),
  superscripts: withPower((power) => ` × 10${raised(power)}`),
  'no times sign': withPower((power) => ` 10^${power}`),
  HTML: withPower((power) => `&times;10<sup>${power}</sup>`),
  Mathematica: withPower((power) => `*^${power}`),
  'an exponent in brackets': withPower((power) => `(${padded(power)})`),
  'degree marks': sixtieths('°', "'", '"'),
  primes: sixtieths('° ', '′ ', '″'),
  'h m s': sixtieths('h ', 'm ', 's'),
  colons: sixtieths(':', ':', ''),
}

const NOTATIONS = {
  ...WITH_POINT,
  ...Object.fromEntries(
    Object.entries(WITH_POINT).map(([name, print]) => [`${name}, comma`, withComma(print)]),
  ),
  'Fortran with no leading zero, comma': (value) =>
    `${minus(value)},${value.digits}E${padded(value.exponent + 1)}`,
  'an angle with blanks': sixtieths(' ', ' ', ''),
  'a Unicode minus': (value) => WITH_POINT['printf %e'](value).replaceAll('-', '−'),
  'a trailing minus': (value) => `${fixed({ ...value, negative: false })}${minus(value)}`,
  'groups with blanks': (value) => fixed(value).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ' '),
  'a fraction': (value) => `${minus(value)}${value.digits * 1000} / ${10 ** (7 - value.exponent)}`,
}

const LOCALES =
  'en-US en-IN de-DE de-CH de-AT fr-FR es-ES pt-BR sv-SE ru-RU pl-PL he-IL ar-EG fa-IR bn-BD ja-JP'
const STYLES = {
  decimal: {},
  scientific: { notation: 'scientific' },
  engineering: { notation: 'engineering' },
  accounting: { style: 'currency', currency: 'EUR', currencySign: 'accounting' },
  unit: { style: 'unit', unit: 'meter', signDisplay: 'always' },
}
for (const locale of LOCALES.split(' ')) {
  for (const [name, style] of Object.entries(STYLES)) {
    const format = new Intl.NumberFormat(locale, { ...style, minimumSignificantDigits: 5 })
    // Alone, the German 12.345 is also a plain number, and is read as one. A sixth digit brings a comma.
    const longer = new Intl.NumberFormat(locale, { ...style, minimumSignificantDigits: 7 })
    NOTATIONS[`${locale} ${name}`] = (value) =>
      (value.exponent > 3 && value.exponent < 6 ? longer : format).format(numberOf(value))
  }
}

const digits = fc.oneof(
  fc.integer({ min: 10_000, max: 99_999 }),
  fc.constantFrom(10_000, 90_000, 10_050, 36_000),
)
const exponent = fc.integer({ min: -5, max: 7 })
const value = fc.record({ negative: fc.boolean(), digits, exponent })
const change = fc.oneof(
  fc.constant((from) => ({ ...from, negative: !from.negative })),
  exponent.map((to) => (from) => ({ ...from, exponent: to })),
  fc.subarray([1, 10, 100, 1000, 10_000], { minLength: 1 }).map((steps) => (from) => ({
    ...from,
    digits: steps.reduce((a, b) => (a + b > 99_999 ? a : a + b), from.digits),
  })),
)
const context = fc.constantFrom(
  (text) => `x = ${text}\n`,
  (text) => `mean: ${text} (final)\n`,
  (text) => `"${text}";"ok"\n`,
  (text) => `total\t${text}\tdone\n`,
)

test('in any notation or locale, no change of sign, exponent or digits passes beyond the tolerance', () =>
  holds(
    8000,
    fc.constantFrom(...Object.keys(NOTATIONS)),
    value,
    change,
    context,
    fc.constantFrom('tolerance', 'relTolerance'),
    fc.constantFrom(0, 0.01, 0.5, 0.999),
    async (name, from, changed, inLine, rule, shareOfError) => {
      const to = changed(from)
      const error = Math.abs(numberOf(to) - numberOf(from))
      const hours = /marks|primes|h m s|colons|angle/.test(name) && Math.max(from.exponent, to.exponent) > 5
      fc.pre(error > 0 && !hours)
      const amount = (shareOfError * error) / (rule === 'tolerance' ? 1 : Math.abs(numberOf(from)))
      const [expected, actual] = [from, to].map((some) => inLine(NOTATIONS[name](some)))
      // Arabic writes "one metre" with neither digit nor sign, so both sides can be the same text.
      fc.pre(expected !== actual)
      const passes = await same(expected, actual, { [rule]: amount })
      expect(passes, `${expected}${actual}${rule}: ${amount}`).toBe(false)
    },
  ))

test.each([
  ['-0,75', '0,75', 0],
  ['9,0E+03', '9,0E+09', 0],
  ['1,50E+03', '1,5E+04', 0],
  ['1.234,5', '1.235,5', 0.01],
  ["1'234.5", "2'234.5", 1],
  ["EUR-1'000'000.00", "EUR-1'001'000.00", 999],
  ['CHF-1’000’000.00', 'CHF-1’001’000.00', 999],
  ['1\u202f234,5', '2\u202f234,5', 1],
  ['1 000 000', '2 000 000', 1],
  ['-0·75', '0·75', 0],
  ['2.4680(7)', '2.468(7)', 0],
  ['2.4680(7)e+08', '2.4680(8)e+08', 1],
  ['(1.5 2.5) × 10^8', '(1.6 2.5) × 10^8', 1],
  ['(1.5+2.5i)e8', '(1.6+2.5i)e8', 1],
  ['6.022 140 76 e23', '6.022 140 77 e23', 1],
  ['1.5E+ 6', '1.6E+ 6', 1],
  ['1.5 million', '1.6 million', 1],
  ['1.5M', '1.6M', 1],
  ['1.5f8', '1.6f8', 1],
  ['1.5[2]e8', '1.6[2]e8', 1],
  ['1.5 ⨯ 10^8', '1.6 ⨯ 10^8', 1],
  ['1.5⏨8', '1.6⏨8', 1],
  ['1.5 * 2^30', '1.6 * 2^30', 1],
  ['-0 1/2', '0 1/2', 0],
  ['10**3', '10**4', 1],
  ['10^{3}', '10^{4}', 1],
  ['10^3.5', '10^3.6', 1],
  ['2^10', '3^10', 1],
  ['10^999.5', '10^999.6', 1],
  ['1000 / 1', '1000 / 2', 1],
  ['-00 41 07.5', '+00 41 07.5', 0],
  ['-00 41.5', '00 41.5', 0],
  ['-0 deg 41 min', '0 deg 41 min', 0],
  ['-0:30.5', '0:30.5', 1],
  ['1 h 30 min', '2 h 30 min', 1],
  ['lib_version = "2.10"', 'lib_version = "2.1"', 0],
  ['fe80::1', 'fe80::2', 1],
  ['1.0 + 2.0im', '1.0 - 2.0im', 1],
  ['(1+2j)', '(1+2i)', 1],
  [Buffer.from('1.5\xd710^8', 'latin1'), Buffer.from('1.6\xd710^8', 'latin1'), 1],
  [Buffer.from('-0\xb041.5', 'latin1'), Buffer.from('0\xb041.5', 'latin1'), 0],
])('%j is not %j at a tolerance of %d', async (expected, actual, tolerance) => {
  expect(await same(expected, actual, { tolerance })).toBe(false)
})

test.each([
  ['2.4680(7)e+08', '2.4681(7)e+08', { relTolerance: 1e-3 }],
  ['2.4680(7)e+08', '2.4681(8)e+08', { tolerance: 1e4 }],
  ['0.2460E 06', '0.2461E 06', { lastDigit: 1 }],
  ['1.50 × 10^-3', '1.51 × 10^-3', { tolerance: 0.1 }],
  ['1,2345678', '1,2345679', { relTolerance: 1e-6 }],
  ['+00 41 07.5', '00 41 07.6', { tolerance: 0.1 }],
  ['-0 1 0', '0 1 -0', { tolerance: 0 }],
  ['-0,5,7', '0,5,7', { tolerance: 0 }],
  ['[1,2,3]', '[2,3,4]', { tolerance: 1 }],
  ['255 128 100', '254 129 101', { tolerance: 1 }],
  ['12 30 45', '13 30 45', { tolerance: 1 }],
  ['3,1.2e-17', '3,0', { tolerance: 1e-9 }],
  ['1.234 567', '1.235 567', { lastDigit: 1 }],
  ['E11 0.001 E22 0.002', 'E11 0.0011 E22 0.002', { tolerance: 1e-3 }],
  ['d1=0.5 d2=0.7', 'd1=0.6 d2=0.7', { tolerance: 0.1 }],
  ['1234.5 +/- 1.2e+02', '1234.6 +/- 1.2e+02', { tolerance: 0.1 }],
  ['300.1 K 12.5kB', '300.2 K 12.6kB', { tolerance: 0.1 }],
  ['N^1.9987', 'N^1.9988', { tolerance: 1e-3 }],
  ['LOG::0 LOG:2d::5', 'LOG::1.2e-17 LOG:2d::5.0', { tolerance: 1e-9 }],
  ['(a:0.25)95:0.125 3:1e-05', '(a:0.25)95:0.126 3:2e-05', { tolerance: 1e-3 }],
])('%j still matches %j under %j', async (expected, actual, rules) => {
  expect(await same(expected, actual, rules)).toBe(true)
})

test.each([
  ['-0,75', '0,75'],
  ['9,0E+03', '9,0E+09'],
  ['1,50E+03', '1,5E+04'],
])('in a table with no names, %j may be one cell, and is not %j', async (expected, actual) => {
  for (const title of ['', 'pressure\n']) {
    const sides = [expected, actual].map((row) => `${title}${row}\n1,5\n`)
    expect(await same(...sides, { as: 'table', tolerance: 0 })).toBe(false)
  }
})

test('under two names, -0,75 is two cells', async () => {
  expect(await same('a,b\n-0,75\n', 'a,b\n0,75\n', { as: 'table', tolerance: 0 })).toBe(true)
})

test.each(['numeric', 'table'])(
  'as %s, a piece makes no peak for the number that it is part of',
  async (as) => {
    const passes = (expected, actual) => same(expected, actual, { as, peakTolerance: 1e-3 })
    expect(await passes('1,5\n1,023456\n', '1,9\n1,023456\n')).toBe(false)
    expect(await passes('1.0000(1)e-08\n', '1.0001(1)e-08\n')).toBe(true)
  },
)

const signed = (part, blank = '') => `${part.startsWith('-') ? '-' : '+'}${blank}${part.replace(/^-/, '')}`
const COMPLEX = {
  Python: (re, im) => `(${re}${signed(im)}j)`,
  numpy: (re, im) => `[${re.replace(/^-?\d+$/, '$&.')} ${signed(im.replace(/^-?\d+$/, '$&.'))}j]`,
  'numpy, unpadded': (re, im) => `[${re.replace(/^-?\d+/, '$&.').replace('..', '.')}${signed(im)}j]`,
  R: (re, im) => `[1] ${re}${signed(im)}i`,
  'R, padded': (re, im) => `[1] ${re}${signed(im, ' ')}i`,
  Julia: (re, im) => `${re} ${signed(im, ' ')}im`,
  MATLAB: (re, im) => `   ${re} ${signed(im, ' ')}i   1.0000 + 0.0000i`,
  Fortran: (re, im) => ` (${Number(re).toExponential(14)},${Number(im).toExponential(14)})`,
}

test('both parts of a complex number get the tolerance, and no more', () => {
  const part = fc.oneof(
    fc.constantFrom(0, 3, -100, 1e-17, -2e-17),
    fc.integer({ min: -9999, max: 9999 }).map((n) => n / 8),
  )
  const move = fc.constantFrom(0, 1e-17, -3e-17, 1e-11, -1e-11, 1e-3, -1)
  return holds(
    1500,
    fc.constantFrom(...Object.keys(COMPLEX)),
    part,
    part,
    move,
    move,
    async (name, re, im, x, y) => {
      const [expected, actual] = [COMPLEX[name](`${re}`, `${im}`), COMPLEX[name](`${re + x}`, `${im + y}`)]
      expect(await same(expected, actual, { tolerance: 1e-9 }), `${expected} ${actual}`).toBe(
        Math.hypot(x, y) < 1e-9,
      )
    },
  )
})

test("Julia's single precision gets the tolerance", async () => {
  expect(await same('1.5f0 + 1.0f-8im', '1.5000001f0 - 2.0f-8im', { tolerance: 1e-6 })).toBe(true)
})
