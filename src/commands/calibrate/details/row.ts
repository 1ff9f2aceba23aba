import type { Tokenised } from './tokens.js'

/** Consecutive lines with numbers, such as a table. Ruled lines may lie between them. */
export interface RowBlock {
  /** The lines of words just above the block. */
  readonly headings: readonly string[]
  /** Whether the block follows its last heading with no blank line between. */
  readonly followsHeading: boolean
  readonly rows: TokenRow[]
  /** How many tokens its first line has. */
  width?: number
  endsInBlankLine?: boolean
}

/** A line of text split into tokens. A JSON value or a variable is written as a line of the form "name: value". */
export interface TokenRow extends Tokenised {
  /** A key that is the same for rows that differ only in their tokens. */
  readonly kind: string
  /** The key of `fields` that names the JSON value or variable. */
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
