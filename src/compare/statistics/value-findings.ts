import { counted, grouped } from '../../base/display.js'
import { adviseOnNoise, adviseOnSigns, type Passes } from '../advice/advise.js'
import type { AdvisedTolerances } from '../advice/widen-rules.js'
import { divergence, nanCause, patternCause } from '../causes/value-causes.js'
import type { Cause, Comparison } from '../comparison.js'
import { figure } from '../explanation/explain.js'
import type { Rules } from '../rules/rules.js'
import type { ValueStatistics } from './value-statistics.js'

/** A larger relative change may still get advice, but is not called rounding noise. */
const LARGEST_ROUNDING = 1e-4

/** A phrase such as "3 of 120 values differ". */
export function shareDiffering(part: number, whole: number, noun: string): string {
  return `${grouped(part)} of ${counted(whole, noun)} ${part === 1 ? 'differs' : 'differ'}`
}

/** A phrase such as "1 line is missing". */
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
  const noise = await adviseOnNoise(statistics, rules, passes)
  if (noise && isRounding(noise.amounts, statistics)) {
    return { cause: noiseCause(noise.amounts), suggestion, advice: noise.lines }
  }
  const cause = divergence(statistics)
  return { cause, suggestion, advice: cause || !noise ? [] : noise.lines }
}

function isRounding(
  { relTolerance = 0, lastDigit }: AdvisedTolerances,
  { failedVariables }: ValueStatistics,
): boolean {
  const hasManyDigits = failedVariables.every(({ sizes, peak }) => sizes.unit <= LARGEST_ROUNDING * peak)
  return relTolerance < LARGEST_ROUNDING && (lastDigit === undefined || hasManyDigits)
}

/** Only the user knows whether a small number is noise, or a result in a large unit. */
function noiseCause({ tolerance }: AdvisedTolerances): Cause {
  const proviso = tolerance === undefined ? '' : `, if values below ${figure(tolerance)} mean zero`
  return { kind: 'noise', message: `only rounding noise differs${proviso}` }
}

/**
 * The cause of the change in the values, for a failure in which a little text, such as a heading, has changed
 * too.
 */
export function causeBesideText(statistics: ValueStatistics, textChanges: number): Cause | undefined {
  const cause = textChanges <= 2 ? (patternCause(statistics) ?? divergence(statistics)) : undefined
  const isUncertain = !cause || cause.kind === 'columns-swapped'
  return (
    nanCause(statistics) ??
    (isUncertain ? undefined : { ...cause, message: `${cause.message}; text differs too` })
  )
}
