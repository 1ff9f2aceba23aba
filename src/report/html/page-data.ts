import type { DiffMark, HeatMap, Images, Plot } from '../../compare/index.js'
import type { Report, Status } from '../report.js'

/** What the page shows, already worded. Every string has its invisible characters spelt out. */
export interface PageData {
  readonly result: Report['result']
  /** "3 of 120 tests failed". */
  readonly title: string
  readonly facts: readonly string[]
  readonly counts: readonly { readonly status: Status; readonly count: number; readonly text: string }[]
  /** Gravest first, with tests that fail alike side by side. */
  readonly tests: readonly PageTest[]
  /** Why the run fails, whatever its tests did. */
  readonly runFailures: readonly string[]
  readonly warnings: readonly { readonly code: string; readonly lines: readonly string[] }[]
}

export interface PageTest {
  readonly id: string
  readonly status: Status
  readonly duration: string
  readonly cause: string
  readonly tags: readonly string[]
  /** Whether it is worth opening unasked: the first of the tests that fail alike. */
  readonly leads: boolean
  readonly warnings: readonly string[]
  readonly stderr?: string
  readonly stdout?: string
  readonly outputs: readonly PageOutput[]
  readonly facts: readonly Labelled[]
  readonly commands: readonly Labelled[]
  readonly commandsNote?: string
}

export interface PageOutput {
  readonly name: string
  readonly oracle: string
  readonly facts: readonly Labelled[]
  /** The variables of an array format, as aligned text. */
  readonly table?: string
  /** Unified hunks. */
  readonly diff?: string
  readonly diffMarks?: readonly DiffMark[]
  /** Says where the rest is, when `diff` is only the start. */
  readonly diffNote?: string
  /** Whether padding and the spelling of numbers are forgiven. */
  readonly byValue: boolean
  readonly plots: readonly PagePlot[]
  readonly heatMaps: readonly HeatMap[]
  readonly images?: Images
}

export interface PagePlot extends Plot {
  /** Set for the column that holds the output's worst value. */
  readonly worstLine?: number
}

export type Labelled = readonly [label: string, text: string]
