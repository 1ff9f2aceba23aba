import type { Warning } from '../base/warning.js'

/** The verdict on one output and its explanation. Plain JSON of bounded size. */
export interface Comparison {
  readonly equal: boolean
  /** How the two sides were read. */
  readonly as: 'bytes' | 'text' | 'numeric' | 'table' | 'json' | 'checker' | 'comparator'
  /** One line on how much differs, such as "3 of 120 values differ". Absent when equal. */
  readonly summary?: string
  /** Present only when the evidence is clear. */
  readonly cause?: Cause
  /** Numbers compared by value, and how many of them failed. */
  readonly values?: { readonly compared: number; readonly differing: number }
  readonly first?: Difference
  /** The number furthest beyond its bound. */
  readonly worst?: Difference
  /** The smallest value of each rule that would pass, the other rules staying as they are. */
  readonly suggestion?: { readonly tolerance?: number; readonly relTolerance?: number }
  /** When equal under a tolerance: the largest share of it that a value used, from 0 to 1. */
  readonly toleranceUsed?: number
  readonly binary?: { readonly expectedSize: number; readonly actualSize: number; readonly offset: number }
  /** The start of the unified diff: hunks only, with invisible characters spelt out. */
  readonly diff?: string
  /** Whether `diff` leaves differences out. */
  readonly diffTruncated?: boolean
  /** Equal for two comparisons only when they fail by the same change. */
  readonly signature?: string
  /** The columns of a numeric table that failed, worst first. */
  readonly plots?: readonly Plot[]
  /** What these rules may leave unchecked. They do not change `equal`. */
  readonly warnings?: readonly Warning[]
}

export interface Cause {
  readonly kind:
    | 'columns-swapped'
    | 'sign-flipped'
    | 'scaled'
    | 'shifted'
    | 'nan'
    | 'overflow'
    | 'cut-short'
    | 'reordered'
    | 'whitespace'
    | 'final-newline'
    | 'encoding'
    | 'timestamps'
    | 'invalid-json'
  /** One line, such as "the sign of column energy is flipped". */
  readonly message: string
}

export interface Difference {
  /** The 1-based line in the oracle. */
  readonly line?: number
  /** A column's name or 1-based number. */
  readonly column?: string
  /** A JSON Pointer. */
  readonly path?: string
  /** As printed. Absent when that side has nothing there. */
  readonly expected?: string
  readonly actual?: string
  /** Absent unless both sides are numbers and the error is finite. */
  readonly absoluteError?: number
  readonly relativeError?: number
}

/** One column as parallel arrays, thinned so that the worst point stays. `null` is NaN or an infinity. */
export interface Plot {
  readonly column: string
  /** How many rows there were before thinning. */
  readonly rows: number
  /** The oracle's line for each point, ascending. */
  readonly lines: readonly number[]
  readonly expected: readonly (number | null)[]
  readonly actual: readonly (number | null)[]
  /** The error allowed at each point. */
  readonly bound: readonly (number | null)[]
}
