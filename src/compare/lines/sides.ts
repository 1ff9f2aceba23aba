import type { ScopedBound } from '../rules/scoped-bound.js'
import type { LineSource } from './line.js'

/** Both sides as lines, with every rule applied but the tolerances. Each can be read again and again. */
export interface LineSides {
  readonly as: 'text' | 'numeric' | 'table' | 'json'
  readonly expected: () => LineSource
  readonly actual: () => LineSource
  /** The bound of the numbers that no field or section covers. */
  readonly general: ScopedBound
}
