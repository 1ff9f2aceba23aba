import type { Content } from '../../base/content.js'
import type { CompareContext } from '../../compare/index.js'
import type { OutputSpec } from '../../suite/test-case.js'

export interface OutputSample {
  readonly id: string
  /** Equal outputs are one object. */
  readonly content: Content
  readonly seconds: number
}

/** Every output of every run that is held against one oracle. */
export interface Series {
  readonly spec: OutputSpec
  readonly name: string
  readonly oraclePath: string
  readonly oracle?: Content
  readonly samples: readonly OutputSample[]
  /** From runs that were paused again and again. They are only evidence, and need not pass. */
  readonly slowed: readonly OutputSample[]
  readonly context: CompareContext
}

export function distinctContents({ samples }: Series): Content[] {
  return [...new Set(samples.map(({ content }) => content))]
}

export function idsOf({ samples }: Series): string[] {
  return [...new Set(samples.map(({ id }) => id))]
}
