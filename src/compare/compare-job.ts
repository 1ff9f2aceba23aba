import type { Content } from '../base/content.js'
import type { Pauser } from './pauser.js'
import type { Rules } from './rules/rules.js'

/** The inputs of one comparison, as each format receives them. */
export interface CompareJob {
  readonly expected: Content
  readonly actual: Content
  readonly rules: Rules
  /** The oracle's path, where it has one. */
  readonly name?: string
  readonly pauser: Pauser
}
