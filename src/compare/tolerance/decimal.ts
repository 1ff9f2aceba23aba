/** A number with no rounding: `coefficient` x 10^`scale`. */
export interface Decimal {
  readonly coefficient: bigint
  readonly scale: number
  /** The number's magnitude is below 10^`ceiling`. */
  readonly ceiling: number
}

const WRITTEN = /^([-+]?) *(\d*)\.?(\d*)[edqf]?([-+]?\d+)?$/i
const LARGEST_POWER = 300
const POWERS = Float64Array.from({ length: LARGEST_POWER + 1 }, (_, power) => Number(`1e${power}`))

/** `amount` x 10^`scale`. The result is correctly rounded if `amount` is exact and `scale` is from -22 to 22. */
export function timesPowerOfTen(amount: number, scale: number): number {
  if (scale < -LARGEST_POWER || scale > LARGEST_POWER) return amount === 0 ? 0 : amount * 10 ** scale
  return scale < 0 ? amount / (POWERS[-scale] as number) : amount * (POWERS[scale] as number)
}

/** Splits a finite number, written in any form that the scanner reads, into its sign, digits and scale. */
export function digitsOf(written: string): { sign: string; digits: string; scale: number } {
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = WRITTEN.exec(written) ?? []
  return { sign, digits: whole + fraction, scale: Number(exponent) - fraction.length }
}

export function decimal(written: string): Decimal {
  const { sign, digits, scale } = digitsOf(written)
  return { coefficient: BigInt(sign + digits), scale, ceiling: scale + digits.length }
}

export function negated(value: Decimal): Decimal {
  return { ...value, coefficient: -value.coefficient }
}

export function magnitude(value: Decimal): Decimal {
  return value.coefficient < 0n ? negated(value) : value
}

export function decimalProduct(a: Decimal, b: Decimal): Decimal {
  return {
    coefficient: a.coefficient * b.coefficient,
    scale: a.scale + b.scale,
    ceiling: a.ceiling + b.ceiling,
  }
}

/**
 * Adds a few terms. The result has the exact sign and at least 20 correct digits. Terms too small to matter
 * are left out, so that 1e999999999 + 1 does not need a billion digits.
 */
export function decimalSum(terms: readonly Decimal[]): Decimal {
  const largestFirst = terms.filter((term) => term.coefficient !== 0n).sort((a, b) => b.ceiling - a.ceiling)
  let total: Decimal = { coefficient: 0n, scale: 0, ceiling: 0 }
  for (const term of largestFirst) {
    if (total.coefficient === 0n) total = term
    else if (term.ceiling < total.scale - 21) break
    else total = added(total, term)
  }
  return total
}

function added(a: Decimal, b: Decimal): Decimal {
  const scale = Math.min(a.scale, b.scale)
  const aligned = (term: Decimal): bigint => term.coefficient * 10n ** BigInt(term.scale - scale)
  return { coefficient: aligned(a) + aligned(b), scale, ceiling: Math.max(a.ceiling, b.ceiling) + 1 }
}

export function toNumber({ coefficient, scale }: Decimal): number {
  return Number(`${coefficient}e${scale}`)
}

/** `a / b` as a double, even where `a` and `b` are themselves too large or too small for one. */
export function decimalQuotient(a: Decimal, b: Decimal): number {
  return toNumber({ ...a, scale: a.scale - b.ceiling }) / toNumber({ ...b, scale: b.scale - b.ceiling })
}

/** Numbers that lie further apart than this many powers of ten are too costly to divide exactly. */
const WIDEST_DIVISION = 20_000

/** The whole multiple of a positive `period` that is nearest to the sum of `terms`, or 0 if that is too costly. */
export function nearestMultiple(terms: readonly Decimal[], period: Decimal): Decimal {
  const total = decimalSum(terms)
  const scale = Math.min(total.scale, period.scale)
  if (total.coefficient === 0n || Math.max(total.ceiling, period.ceiling) - scale > WIDEST_DIVISION)
    return decimal('0')
  const inUnits = (value: Decimal): bigint => value.coefficient * 10n ** BigInt(value.scale - scale)
  const step = inUnits(period)
  const times = (2n * inUnits(magnitude(total)) + step) / (2n * step)
  return decimalProduct(decimal(String(total.coefficient < 0n ? -times : times)), period)
}
