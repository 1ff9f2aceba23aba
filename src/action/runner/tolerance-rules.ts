import type { Rules } from '../../compare/index.js'
import type { Inputs } from './inputs.js'

/** The rules that the inputs `tolerance` and `rel-tolerance` set. */
export function toleranceRules({
  tolerance,
  relTolerance,
}: Pick<Inputs, 'tolerance' | 'relTolerance'>): Rules {
  return {
    ...(tolerance && { tolerance: Number(tolerance) }),
    ...(relTolerance && { relTolerance: Number(relTolerance) }),
  }
}
