import { compare } from '../../../compare/compare.js'
import type { Comparison } from '../../../compare/comparison.js'
import { comparesNumbers } from '../../../compare/rules/rule-queries.js'
import type { Rules } from '../../../compare/rules/rules.js'
import { type Addition, withAdditions } from '../additions.js'
import type { PreparedSeries } from '../prepare-series.js'
import { type OutputProblem, summaryOf } from '../problems.js'
import { distinctContents, type Series } from '../series.js'
import { lineNoise } from './line-noise.js'
import type { Noise } from './noise.js'
import { survey } from './survey.js'
import { variableNoise } from './variable-noise.js'

/** The tolerances that one series needs to pass, and what in it must go on failing. */
export type RulesAndProblems = Pick<Noise, 'additions' | 'problems'>

/** The first failure among the real comparisons of each distinct run with the oracle, or where there is none with the first run. */
export async function firstFailure(series: Series, rules: Rules): Promise<Comparison | undefined> {
  const runs = distinctContents(series)
  for (const run of runs) {
    const { comparison } = await compare(series.oracle ?? runs[0] ?? run, run, rules, series.context)
    if (!comparison.equal) return comparison
  }
  return undefined
}

/** `rules` already hide the details of the run. `findOddText` names the text that varies, so that the rest can be measured. */
export async function findTolerances(
  series: PreparedSeries,
  rules: Rules,
  findVaryingText: () => Promise<readonly OutputProblem[]>,
): Promise<RulesAndProblems> {
  const { filter } = series.spec.rules
  const failure = await firstFailure(series.original, { ...rules, filter })
  if (!failure) return { additions: [], problems: [] }
  const between = await firstFailure({ ...series.original, oracle: undefined }, { ...rules, filter })
  const varying = between ? await findVaryingText() : []
  const rest = withAdditions(rules, skipsOf(varying))
  const noise = await noiseOf(series, rest)
  if (typeof noise !== 'object') {
    const whole: OutputProblem = between
      ? { kind: 'unstable', message: noise ?? `it does not repeat: ${summaryOf(between)}` }
      : { kind: 'differs', message: summaryOf(failure) }
    return { additions: [], problems: varying.length > 0 ? varying : [whole] }
  }
  const problems = [...varying, ...noise.problems]
  if (noise.isOffOracle) {
    const explained = withAdditions(rest, [...skipsOf(noise.problems), ...noise.additions])
    const beyondNoise =
      (await firstFailure(series, explained).catch(() => undefined)) ?? (problems[0] ? undefined : failure)
    const changes: OutputProblem[] = beyondNoise ? [{ kind: 'differs', message: summaryOf(beyondNoise) }] : []
    return { additions: [], problems: [...problems, ...changes] }
  }
  const isOnlySpelling = between && problems.length + noise.additions.length === 0 && !comparesNumbers(rules)
  const spelling: Addition = { rules: { tolerance: 0 }, why: 'equal values are written in different ways' }
  return { additions: isOnlySpelling ? [spelling] : noise.additions, problems }
}

function skipsOf(problems: readonly OutputProblem[]): Addition[] {
  return problems.flatMap(({ toSkip }) => (toSkip ? { rules: toSkip, why: '' } : []))
}

/** Where more than the values of numbers varies, it gives the place, if the format has one. */
async function noiseOf(series: PreparedSeries, rules: Rules): Promise<Noise | string | undefined> {
  if (series.form === 'opaque') return undefined
  if (series.form === 'variables') return variableNoise(series, rules)
  const measure = async (tried: Rules): Promise<Noise | string> => {
    const found = await survey(series, tried)
    return found.mismatch ?? lineNoise(found, tried)
  }
  const faultsOf = (noise: Noise | string): number =>
    typeof noise === 'string' ? Number.POSITIVE_INFINITY : noise.problems.length
  const inOrder = await measure(rules)
  if (faultsOf(inOrder) === 0 || rules.unordered) return inOrder
  const sorted = await measure({ ...rules, unordered: true })
  if (typeof sorted === 'string' || (faultsOf(sorted) > 0 && typeof inOrder !== 'string')) return inOrder
  const order: Addition = { rules: { unordered: true }, why: 'the same lines come in different orders' }
  return { ...sorted, additions: [order, ...sorted.additions] }
}
