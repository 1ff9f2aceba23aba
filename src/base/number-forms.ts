/** A kind of number that a user types, as a flag or as an input of the Action. */
export interface NumberForm {
  /** Completes "It must be …". */
  readonly description: string
  /** Returns undefined for text that is not such a number. */
  readonly parse: (text: string) => number | undefined
}

/** This is stricter than Number(), which reads "" as 0 and "0x10" as 16. */
const DECIMAL = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

export const NON_NEGATIVE: NumberForm = {
  description: 'a number of 0 or more, such as 0.5 or 1e-6',
  parse: (text) => (DECIMAL.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined),
}

export function wholeNumberForm(least: number): NumberForm {
  return {
    description: `a whole number of ${least} or more`,
    parse: (text) => (/^\d{1,9}$/.test(text) && Number(text) >= least ? Number(text) : undefined),
  }
}
