import type { HeatMap, Images, Plot } from '../../compare/index.js'
import type { Report, Status } from '../report.js'
import type { DiffRow } from '../view/diff-rows.js'
import type { StatusCount } from '../view/report-view.js'
import type { WarningGroup } from '../warnings.js'

/** What the page shows, already worded. Every string has its invisible characters spelt out. */
export interface PageData {
  readonly result: Report['result']
  /** Such as "3 of 120 tests failed". */
  readonly title: string
  readonly facts: readonly string[]
  readonly counts: readonly StatusCount[]
  /** Gravest first, with tests that fail alike side by side. */
  readonly tests: readonly PageTest[]
  /** Why the run fails, whatever its tests did. */
  readonly runFailures: readonly string[]
  readonly warnings: readonly WarningGroup[]
}

export interface PageTest {
  readonly id: string
  readonly status: Status
  readonly duration: string
  readonly cause: string
  readonly tags: readonly string[]
  /** True for the first of the tests that fail alike, and for a test whose oracle was replaced. */
  readonly isWorthOpening: boolean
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
  /** What a checker or comparator said. */
  readonly message?: string
  readonly diffRows?: readonly DiffRow[]
  /** Says where the rest is, when the rows are only the start of the diff. */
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
