import type { ScopedBound } from '../rules/scoped-bound.js'
import type { LineSource } from './line.js'

/**
 * The oracle and the output as lines, with every rule applied except the tolerances. Each call reads a side
 * from its start.
 */
export interface LineSides {
  readonly as: 'text' | 'numeric' | 'table' | 'json'
  readonly expected: () => LineSource
  readonly actual: () => LineSource
  /** The bound of the numbers that no field or section covers. */
  readonly general: ScopedBound
}
