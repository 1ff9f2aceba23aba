import type { Rules } from '../../rules/rules.js'
import type { ByteSource } from './byte-source.js'
import type { Variable } from './variable.js'

/** The file itself, whose path is empty, or a group in it. */
export interface VariableGroup {
  readonly path: string
  readonly attributes: readonly Variable[]
}

/** What a reader finds in content. The order of its lists does not matter. */
export interface ArrayFile {
  readonly variables: readonly Variable[]
  readonly groups?: readonly VariableGroup[]
  /** What is in the file and is never compared, such as "@history". `audit` shows these. */
  readonly bookkeeping?: readonly string[]
  close?(): void
}

/**
 * Lists the variables of one format without reading their values. Both sides are open at once.
 * Throws an `Unreadable` for content that is not whole, is of another format, or uses what is not supported.
 */
export type Reader = (source: ByteSource, rules: Rules) => ArrayFile | Promise<ArrayFile>
