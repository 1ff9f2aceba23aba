import type { Warning } from '../base/warning.js'
import type { FormatName } from './rules/rules.js'

/** The verdict on one output, with its explanation. It is plain JSON, and its size is limited. */
export interface Comparison {
  readonly equal: boolean
  /** How the two sides were read. */
  readonly as: FormatName | 'checker' | 'comparator'
  /** One line on how much differs, such as "3 of 120 values differ". Absent when equal. */
  readonly summary?: string
  /** The likely reason for the failure. It is present only when the evidence is clear. */
  readonly cause?: Cause
  /** Numbers compared by value, and how many of them failed. */
  readonly values?: { readonly compared: number; readonly differing: number }
  readonly first?: Difference
  /** The number furthest beyond its bound. */
  readonly worst?: Difference
  /**
   * The number that moved most. It is given only when the error of `worst` is far smaller, as with noise
   * around zero.
   */
  readonly largest?: Difference
  /**
   * The smallest value of each tolerance that would pass if the other rules stayed as they are. This is a
   * measurement: see `advice` for what is recommended.
   */
  readonly suggestion?: { readonly tolerance?: number; readonly relTolerance?: number }
  /** Rules that together make the comparison pass, such as "last-digit: 1". Empty where the change does not look like noise. */
  readonly advice?: readonly string[]
  /** For a pass under a tolerance, the largest fraction of its tolerance that any value used, from 0 to 1. */
  readonly toleranceUsed?: number
  readonly binary?: { readonly expectedSize: number; readonly actualSize: number; readonly offset: number }
  /** The start of the unified diff: hunks only, with invisible characters spelt out. For an array format, a table. */
  readonly diff?: string
  /** Whether `diff` leaves differences out. */
  readonly diffTruncated?: boolean
  /** Which numbers fail in the changed lines of `diff`. Their other numbers are within tolerance. */
  readonly diffMarks?: readonly DiffMark[]
  /** A hash of the change. Two comparisons have the same signature only when they fail by the same change. */
  readonly signature?: string
  /** The columns of a numeric table that failed, worst first. */
  readonly plots?: readonly Plot[]
  /** The variables of two or more dimensions that failed, worst first. */
  readonly heatMaps?: readonly HeatMap[]
  /** The pictures of a PNG image that fails. */
  readonly images?: Images
  /** Warnings about what the rules may leave unchecked. They do not change `equal`. */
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
    | 'diverges'
    | 'noise'
    | 'conflict-markers'
    | 'line-endings'
    | 'unended-section'
    | 'columns-differ'
    | 'variables-differ'
    | 'transposed'
    | 'fill-values'
    | 'unreadable'
  /** One line, such as "the sign of column energy is flipped". */
  readonly message: string
}

export interface Difference {
  /** The 1-based line in the oracle. */
  readonly line?: number
  /** A column's name or 1-based number. */
  readonly column?: string
  /** The words before a number that stands in no named column, such as "final energy". */
  readonly label?: string
  /** What the row or record starts with, such as "t = 1.2". */
  readonly row?: string
  /** A JSON Pointer. */
  readonly path?: string
  /** A variable of an array format with the value's index, such as "temperature[time=2, lat=3]". */
  readonly variable?: string
  readonly unit?: string
  /** The value as it is printed. `expected` or `actual` is absent when that side has nothing at this place. */
  readonly expected?: string
  readonly actual?: string
  /** Absent unless both sides are numbers and the error is finite. */
  readonly absoluteError?: number
  readonly relativeError?: number
}

export interface DiffMark {
  /** The index, from 0, of this line among the diff's lines that start with "-". */
  readonly removed: number
  /** Each failing number as the oracle and the output print it. */
  readonly values: readonly { readonly expected: string; readonly actual: string }[]
  /** Whether the text around the numbers differs too. */
  readonly text?: boolean
}

/** One column as parallel arrays, thinned so that the worst point stays. `null` is NaN or an infinity. */
export interface Plot {
  readonly column: string
  /** How many rows there were before thinning. */
  readonly rows: number
  /** What `lines` counts where it is not the oracle's lines, such as "index". */
  readonly axis?: string
  /** The oracle's line for each point, ascending. */
  readonly lines: readonly number[]
  readonly expected: readonly (number | null)[]
  readonly actual: readonly (number | null)[]
  /** The error allowed at each point. */
  readonly bound: readonly (number | null)[]
}

/**
 * The slice of a variable that holds its worst value, in at most 96 by 96 cells. A cell that covers several
 * values shows the worst of them.
 *
 * `expected`, `actual` and `error` are base64, with one byte for each cell, row by row. The levels 0 to 254
 * divide a range evenly, and 255 is a fill value, NaN or an infinity.
 */
export interface HeatMap {
  readonly variable: string
  /** Such as "time=2, lat=:, lon=:". Absent where the variable has just two dimensions. */
  readonly slice?: string
  readonly unit?: string
  /** Whether these are the magnitudes of complex numbers and of their errors. */
  readonly isMagnitude?: boolean
  readonly rows: HeatMapAxis
  readonly columns: HeatMapAxis
  readonly worst: Difference
  /**
   * The oracle's range, which the levels of `expected` and `actual` divide. A value outside it gets the
   * nearer end's level.
   */
  readonly low: number
  readonly high: number
  /** The levels of `error` run from -largestError to +largestError, so level 127 means no error. */
  readonly largestError: number
  readonly expected: string
  readonly actual: string
  readonly error: string
  /** Which cells fail, in base64 with one bit for each cell, starting from the lowest bit of each byte. */
  readonly failing: string
}

/** Copies of two images, shrunk where they would take more than 200 kB. */
export interface Images {
  readonly expected: Picture
  readonly actual: Picture
  /** A PNG in base64: red where pixels fail, amber where they move within the tolerance. Absent where the sizes differ. */
  readonly difference?: string
  /** The pixel that moved most, counted from the top left. */
  readonly worst?: { readonly x: number; readonly y: number }
}

export interface Picture {
  /** The size in pixels of the original image, which the copy may be smaller than. */
  readonly width: number
  readonly height: number
  /** The copy, in base64. */
  readonly png: string
}

export interface HeatMapAxis {
  readonly name?: string
  /** Index i of the variable lies in cell floor(i * cells / length). */
  readonly length: number
  readonly cells: number
  /** The index of the worst value. */
  readonly worst: number
}
