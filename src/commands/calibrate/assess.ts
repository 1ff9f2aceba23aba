import { compare } from '../../compare/compare.js'
import type { Comparison } from '../../compare/comparison.js'
import { comparesNumbers } from '../../compare/rules/kinds.js'
import type { Rules } from '../../compare/rules/rules.js'
import { type Addition, withAdditions } from './additions.js'
import { lineNoise } from './noise/line-noise.js'
import type { Noise } from './noise/noise.js'
import { survey } from './noise/survey.js'
import { variableNoise } from './noise/variable-noise.js'
import type { Readable } from './readable.js'
import { distinctContents, type Series } from './series.js'
import { type Finding, summaryOf } from './troubles.js'

/** The tolerances that one series needs to pass, and what in it must go on failing. */
export type Assessment = Pick<Noise, 'additions' | 'findings'>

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
export async function assess(
  series: Readable,
  rules: Rules,
  findOddText: () => Promise<readonly Finding[]>,
): Promise<Assessment> {
  const { filter } = series.spec.rules
  const failure = await firstFailure(series.original, { ...rules, filter })
  if (!failure) return { additions: [], findings: [] }
  const between = await firstFailure({ ...series.original, oracle: undefined }, { ...rules, filter })
  const odd = between ? await findOddText() : []
  const rest = withAdditions(rules, skipsOf(odd))
  const noise = await noiseOf(series, rest)
  if (typeof noise !== 'object') {
    const whole: Finding = between
      ? { kind: 'unstable', message: noise ?? `it does not repeat: ${summaryOf(between)}` }
      : { kind: 'differs', message: summaryOf(failure) }
    return { additions: [], findings: odd.length > 0 ? odd : [whole] }
  }
  const findings = [...odd, ...noise.findings]
  if (noise.isOffOracle) {
    const explained = withAdditions(rest, [...skipsOf(noise.findings), ...noise.additions])
    const beyondNoise =
      (await firstFailure(series, explained).catch(() => undefined)) ?? (findings[0] ? undefined : failure)
    const changes: Finding[] = beyondNoise ? [{ kind: 'differs', message: summaryOf(beyondNoise) }] : []
    return { additions: [], findings: [...findings, ...changes] }
  }
  const isOnlySpelling = between && findings.length + noise.additions.length === 0 && !comparesNumbers(rules)
  const spelling: Addition = { rules: { tolerance: 0 }, why: 'equal values are written in different ways' }
  return { additions: isOnlySpelling ? [spelling] : noise.additions, findings }
}

function skipsOf(findings: readonly Finding[]): Addition[] {
  return findings.flatMap(({ toSkip }) => (toSkip ? { rules: toSkip, why: '' } : []))
}

/** Where more than the values of numbers varies, it gives the place, if the format has one. */
async function noiseOf(series: Readable, rules: Rules): Promise<Noise | string | undefined> {
  if (series.form === 'opaque') return undefined
  if (series.form === 'variables') return variableNoise(series, rules)
  const measure = async (tried: Rules): Promise<Noise | string> => {
    const found = await survey(series, tried)
    return found.mismatch ?? lineNoise(found, tried)
  }
  const faultsOf = (noise: Noise | string): number =>
    typeof noise === 'string' ? Number.POSITIVE_INFINITY : noise.findings.length
  const inOrder = await measure(rules)
  if (faultsOf(inOrder) === 0 || rules.unordered) return inOrder
  const sorted = await measure({ ...rules, unordered: true })
  if (typeof sorted === 'string' || (faultsOf(sorted) > 0 && typeof inOrder !== 'string')) return inOrder
  const order: Addition = { rules: { unordered: true }, why: 'the same lines come in different orders' }
  return { ...sorted, additions: [order, ...sorted.additions] }
}
