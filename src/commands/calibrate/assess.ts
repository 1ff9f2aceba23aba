import { sliceOf } from '../../base/content.js'
import { plainCause } from '../../base/system-error.js'
import { compare } from '../../compare/compare.js'
import type { Comparison } from '../../compare/comparison.js'
import { HEAD_BYTES, isBinary } from '../../compare/encoding.js'
import { describeDifference, headline } from '../../compare/explain.js'
import type { Rules } from '../../compare/rules/rules.js'
import { type Noise, noiseOf } from './noise.js'
import { distinctContents, type Series, type Trouble } from './sample.js'
import { survey } from './survey.js'

/** What one series needs, beyond the masks, to pass; or why it must not. */
export interface Assessment {
  readonly series: Series
  readonly noise?: Noise
  readonly needsUnordered?: boolean
  readonly trouble?: Trouble
}

/** The real comparison of each distinct run with the oracle, or where there is none with the first run. */
export async function comparisonsOf(series: Series, rules: Rules): Promise<Comparison[]> {
  const runs = distinctContents(series)
  const comparisons: Comparison[] = []
  for (const run of runs) {
    comparisons.push((await compare(series.oracle ?? runs[0] ?? run, run, rules, series.context)).comparison)
  }
  return comparisons
}

export function troubleIn({ samples, name }: Series, kind: Trouble['kind'], message: string): Trouble {
  const ids = [...new Set(samples.map(({ id }) => id))]
  const [first = ''] = ids
  return { kind, id: ids.length > 1 ? first.replace(/:[^:]*$/, '') : first, output: name, message }
}

export async function assess(series: Series, rules: Rules): Promise<Assessment> {
  try {
    const failures = (await comparisonsOf(series, rules)).filter(({ equal }) => !equal)
    return failures[0] ? await explainFailure(series, rules, failures[0]) : { series }
  } catch (error) {
    series.context.signal?.throwIfAborted()
    return { series, trouble: troubleIn(series, 'error', plainCause(error)) }
  }
}

async function explainFailure(series: Series, rules: Rules, failure: Comparison): Promise<Assessment> {
  const differs = async (judged: Rules): Promise<Assessment> => {
    const [beyondNoise = failure] = (await comparisonsOf(series, judged)).filter(({ equal }) => !equal)
    return { series, trouble: troubleIn(series, 'differs', summaryOf(beyondNoise)) }
  }
  const unstable = (message: string): Assessment => ({
    series,
    trouble: troubleIn(series, 'unstable', message),
  })
  if (!isReadable(series, rules)) {
    const between = (await comparisonsOf({ ...series, oracle: undefined }, rules)).find(({ equal }) => !equal)
    return between ? unstable(summaryOf(between)) : differs(rules)
  }
  const inOrder = noiseOf(await survey(series, rules))
  const needsUnordered = inOrder.instability !== undefined && !rules.unordered
  const noise = needsUnordered ? noiseOf(await survey(series, { ...rules, unordered: true })) : inOrder
  if (noise.instability !== undefined) return unstable(noise.instability)
  if (noise.isOffOracle) {
    const relTolerance =
      noise.relative > 0 ? Math.max(2 * noise.relative, rules.relTolerance ?? 0) : rules.relTolerance
    return differs({ ...rules, relTolerance, unordered: needsUnordered || rules.unordered })
  }
  return { series, noise, needsUnordered }
}

/** Whether the rules leave it to us to read the output as lines. */
export function isReadable(series: Series, { as, filter, checker }: Rules): boolean {
  const contents = [...distinctContents(series), ...(series.oracle ? [series.oracle] : [])]
  if (as === 'bytes' || filter !== undefined || checker !== undefined) return false
  return !contents.some((content) => isBinary(sliceOf(content, 0, HEAD_BYTES)))
}

export function summaryOf(comparison: Comparison): string {
  const difference = comparison.worst ?? comparison.first
  return difference ? `${headline(comparison)}; ${describeDifference(difference)}` : headline(comparison)
}
