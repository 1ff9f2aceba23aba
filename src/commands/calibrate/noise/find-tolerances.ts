import { comparesNumbers, loadCalibration, type Rules } from '../../../compare/index.js'
import { type Addition, withAdditions } from '../additions.js'
import { failureSummary, firstFailure } from '../first-failure.js'
import type { PreparedSeries } from '../prepare-series.js'
import type { OutputProblem } from '../problems.js'
import { distinctContents } from '../series.js'
import { lineNoise } from './line-noise.js'
import type { Noise } from './noise.js'
import { variableNoise } from './variable-noise.js'

/** The rules that a series needs in order to pass, and the problems in it that no rule should hide. */
export type RulesAndProblems = Pick<Noise, 'additions' | 'problems'>

/**
 * Finds the tolerances that a series needs. `rules` already hide the details of the run. `findVaryingText` names
 * the text that differs between runs, which is then skipped so that the numbers can be measured.
 */
export async function findTolerances(
  series: PreparedSeries,
  rules: Rules,
  findVaryingText: () => Promise<readonly OutputProblem[]>,
): Promise<RulesAndProblems> {
  const { filter } = series.spec.rules
  const failure = await firstFailure(series.original, { ...rules, filter })
  if (!failure) return { additions: [], problems: [] }
  const failureBetweenRuns = await firstFailure(
    { ...series.original, oracle: undefined },
    { ...rules, filter },
  )
  const varying = failureBetweenRuns ? await findVaryingText() : []
  const rest = withAdditions(rules, skipsOf(varying))
  const noise = await noiseOf(series, rest)
  if (typeof noise !== 'object') {
    const whole: OutputProblem = failureBetweenRuns
      ? { kind: 'unstable', message: noise ?? `it does not repeat: ${failureSummary(failureBetweenRuns)}` }
      : { kind: 'differs', message: failureSummary(failure) }
    return { additions: [], problems: varying.length > 0 ? varying : [whole] }
  }
  const problems = [...varying, ...noise.problems]
  if (noise.isOffOracle) {
    const explained = withAdditions(rest, [...skipsOf(noise.problems), ...noise.additions])
    const beyondNoise =
      (await firstFailure(series, explained).catch(() => undefined)) ?? (problems[0] ? undefined : failure)
    const changes: OutputProblem[] = beyondNoise
      ? [{ kind: 'differs', message: failureSummary(beyondNoise) }]
      : []
    return { additions: [], problems: [...problems, ...changes] }
  }
  const isOnlySpelling =
    failureBetweenRuns && problems.length + noise.additions.length === 0 && !comparesNumbers(rules)
  const spelling: Addition = { rules: { tolerance: 0 }, why: 'equal values are written in different ways' }
  return { additions: isOnlySpelling ? [spelling] : noise.additions, problems }
}

function skipsOf(problems: readonly OutputProblem[]): Addition[] {
  return problems.flatMap(({ toSkip }) => (toSkip ? { rules: toSkip, why: '' } : []))
}

/**
 * Measures the noise. If more than the values of numbers varies, it returns a description of where, or undefined
 * if the format gives none.
 */
async function noiseOf(series: PreparedSeries, rules: Rules): Promise<Noise | string | undefined> {
  if (series.form === 'opaque') return undefined
  if (series.form === 'variables') return variableNoise(series, rules)
  const { measureRuns } = await loadCalibration()
  const measure = async (tried: Rules): Promise<Noise | string> => {
    const found = await measureRuns(distinctContents(series), series.oracle, tried, series.context)
    return found.mismatch ?? lineNoise(found, tried)
  }
  const problemCount = (noise: Noise | string): number =>
    typeof noise === 'string' ? Number.POSITIVE_INFINITY : noise.problems.length
  const inOrder = await measure(rules)
  if (problemCount(inOrder) === 0 || rules.unordered) return inOrder
  const sorted = await measure({ ...rules, unordered: true })
  if (typeof sorted === 'string' || (problemCount(sorted) > 0 && typeof inOrder !== 'string')) return inOrder
  const order: Addition = { rules: { unordered: true }, why: 'the same lines come in different orders' }
  return { ...sorted, additions: [order, ...sorted.additions] }
}
