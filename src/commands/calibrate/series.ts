import type { Content } from '../../base/content.js'
import type { CompareContext } from '../../compare/index.js'
import type { OutputSpec } from '../../suite/test-case.js'

/** One output of one run of the test `id`. */
export interface OutputSample {
  readonly id: string
  /** Runs with equal output share one object, so contents can be compared by identity. */
  readonly content: Content
  readonly seconds: number
}

/** The outputs of all runs that are compared with one oracle. */
export interface Series {
  readonly spec: OutputSpec
  readonly name: string
  readonly oraclePath: string
  readonly oracle?: Content
  readonly samples: readonly OutputSample[]
  /** The outputs of runs that were slowed by repeated pauses. They reveal timers, and need not pass. */
  readonly slowed: readonly OutputSample[]
  readonly context: CompareContext
}

export function distinctContents({ samples }: Series): Content[] {
  return [...new Set(samples.map(({ content }) => content))]
}

export function idsOf({ samples }: Series): string[] {
  return [...new Set(samples.map(({ id }) => id))]
}
