import { figure, type Rules, type Tolerances } from '../../../compare/index.js'
import type { Addition } from '../additions.js'
import type { OutputProblem } from '../problems.js'
import { withMargin } from './limits.js'

/**
 * The tolerances for the differences between runs that rounding explains, and the problems that it does not
 * explain.
 */
export interface Noise {
  readonly additions: readonly Addition[]
  readonly problems: readonly OutputProblem[]
  /** Whether the oracle lies further from the runs than their noise explains. */
  readonly isOffOracle: boolean
}

/** How far some values move, in the unit of each tolerance. */
export interface NoiseAmounts {
  readonly relative?: number
  readonly absolute?: number
  readonly ofPeak?: number
}

export interface NoiseTolerance {
  readonly tolerances: Tolerances
  readonly why: string
}

export function toleranceFor({ relative, absolute, ofPeak }: NoiseAmounts): NoiseTolerance {
  const moves = [
    relative && `${figure(relative)} of its size`,
    absolute && `${figure(absolute)} near zero`,
    ofPeak && `${figure(ofPeak)} of its peak`,
  ]
  return {
    tolerances: {
      ...(relative && { relTolerance: withMargin(relative) }),
      ...(absolute && { tolerance: withMargin(absolute) }),
      ...(ofPeak && { peakTolerance: withMargin(ofPeak) }),
    },
    why: `moved by ${moves.filter(Boolean).join(', and ')}`,
  }
}

/** Adds the `outer` tolerances to those of a field or section, which would otherwise replace them. */
export function withOuterTolerances(outer: Tolerances, own: Tolerances): Tolerances {
  const keys = ['relTolerance', 'tolerance', 'lastDigit', 'peakTolerance', 'ulps'] as const
  const entries = keys.map((key) => [key, Math.max(outer[key] ?? 0, own[key] ?? 0)] as const)
  const exactIntegers = own.exactIntegers ?? outer.exactIntegers
  return {
    ...Object.fromEntries(entries.filter(([, value]) => value > 0)),
    ...(exactIntegers && { exactIntegers }),
  }
}

/** If more variables than this are noisy, and they are the majority, one general tolerance is easier to read. */
const MOST_SCOPES = 12

export function isWidespread(moved: number, all: number): boolean {
  return moved > MOST_SCOPES && moved * 2 >= all
}

export function generalAddition({ tolerances, why }: NoiseTolerance, present: Rules): Addition {
  return { rules: { ...tolerances, exactIntegers: present.exactIntegers ?? true }, why }
}

export function maxOf<Item>(items: readonly Item[], amountOf: (item: Item) => number): number {
  return items.reduce((largest, item) => Math.max(largest, amountOf(item)), 0)
}
