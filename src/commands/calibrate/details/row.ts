import type { Tokenised } from './tokens.js'

/** Lines with numbers that follow each other, with at most a ruled line between. */
export interface RowBlock {
  /** The lines of words just above it. */
  readonly headings: readonly string[]
  /** Whether no blank line lies between it and the last of them. */
  readonly followsHeading: boolean
  readonly rows: TokenRow[]
  /** How many tokens its first line has. */
  width?: number
  endsInBlankLine?: boolean
}

/** A line of text, or a value of JSON or a variable written as one. */
export interface TokenRow extends Tokenised {
  /** The same for lines that differ only in their tokens. */
  readonly kind: string
  /** The key of `fields` that names it. */
  readonly field?: string
  /** For each token, the name of its column. */
  readonly cells?: readonly (string | undefined)[]
  readonly isUnderTimingTitle?: boolean
  readonly isInSection?: boolean
  readonly block?: RowBlock
}

export interface TokenRows {
  readonly byKind: Map<string, TokenRow[]>
  /** How often each kind occurs, including the rows that were not kept. */
  readonly counts: Map<string, number>
}
