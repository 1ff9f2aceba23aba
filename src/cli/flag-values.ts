import { InvalidArgumentError } from 'commander'

const DECIMAL = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

/** Stricter than Number(), which reads "" as 0 and "0x10" as 16. */
export function nonNegativeNumber(text: string): number {
  const value = DECIMAL.test(text.trim()) ? Number(text) : Number.NaN
  if (Number.isFinite(value)) return value
  throw new InvalidArgumentError('It must be a number of 0 or more, such as 0.5 or 1e-6.')
}

export function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text)
    throw new InvalidArgumentError(`It must be a whole number of ${least} or more.`)
  }
}

export function repeatable(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text]
}
