import type { Rules } from '../../rules/rules.js'
import type { ByteSource } from './byte-source.js'
import type { Variable } from './variable.js'

/** A group in the file and its attributes. The group with the empty path is the file itself. */
export interface VariableGroup {
  readonly path: string
  readonly attributes: readonly Variable[]
}

/** What a reader finds in content. The order of its lists does not matter. */
export interface ArrayFile {
  readonly variables: readonly Variable[]
  readonly groups?: readonly VariableGroup[]
  /** The names of things in the file that are never compared, such as "@history". `audit` shows them. */
  readonly bookkeeping?: readonly string[]
  close?(): void
}

/**
 * Lists the variables of a file without reading their values. It is called for both sides before either is
 * closed. It throws an `Unreadable` if the content is damaged, has another format, or uses a feature that is not
 * supported.
 */
export type Reader = (source: ByteSource, rules: Rules) => ArrayFile | Promise<ArrayFile>
