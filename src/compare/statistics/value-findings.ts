import { counted, grouped } from '../../base/display.js'
import { divergence, nanCause, patternCause } from '../causes/value-causes.js'
import type { Cause, Comparison } from '../comparison.js'
import type { Rules } from '../rules/rules.js'
import { adviseOnNoise, adviseOnSigns, type Passes } from './advice.js'
import type { ValueStatistics } from './value-statistics.js'

/** A change to fewer digits than this may be covered by a rule, but is not called rounding. */
const LARGEST_ROUNDING = 1e-4
const NOISE: Cause = { kind: 'noise', message: 'only rounding noise differs' }

/** "3 of 120 values differ". */
export function shareDiffering(part: number, whole: number, noun: string): string {
  return `${grouped(part)} of ${counted(whole, noun)} ${part === 1 ? 'differs' : 'differ'}`
}

/** "1 line is missing". */
export function countThatIs(count: number, noun: string, state: string, plural?: string): string {
  return `${counted(count, noun, plural)} ${count === 1 ? 'is' : 'are'} ${state}`
}

/** The cause and the advice for a failure in which nothing but the values of numbers differs. */
export async function explainValues(
  statistics: ValueStatistics,
  rules: Rules,
  passes: Passes,
): Promise<Pick<Comparison, 'cause' | 'suggestion' | 'advice'>> {
  const suggestion = statistics.suggestion()
  const pattern = nanCause(statistics) ?? patternCause(statistics)
  if (pattern) {
    const advice = pattern.kind === 'sign-flipped' ? await adviseOnSigns(statistics, rules, passes) : []
    return { cause: pattern, suggestion, advice }
  }
  const advice = await adviseOnNoise(statistics, rules, passes)
  const isRounding = statistics.failedVariables.every(
    ({ sizes, peak }) => sizes.absolute <= LARGEST_ROUNDING * peak || sizes.relative > 0.1,
  )
  if (advice.length > 0 && isRounding) return { cause: NOISE, suggestion, advice }
  const cause = divergence(statistics)
  return { cause, suggestion, advice: cause ? [] : advice }
}

/** The cause of the values' change where a few pieces of text have changed too, such as a heading. */
export function causeBesideText(statistics: ValueStatistics, textChanges: number): Cause | undefined {
  const cause = textChanges <= 2 ? (patternCause(statistics) ?? divergence(statistics)) : undefined
  const isShaken = !cause || cause.kind === 'columns-swapped'
  return (
    nanCause(statistics) ??
    (isShaken ? undefined : { ...cause, message: `${cause.message}; text differs too` })
  )
}
