import type { Outcome } from '../outcome.js'
import type { Pace } from '../pace.js'
import { identical, lengthOf } from './line.js'
import { Pair } from './pair.js'
import type { Job, Sides } from './sides.js'

/**
 * Decides in one pass that stops at the first failure. Only a failure loads the code that explains it.
 * `asNumbers` is another reading of the same text, which the explanation may draw on.
 */
export async function compareLines(
  sides: Sides,
  job: Job,
  asNumbers?: () => Promise<Sides>,
): Promise<Outcome> {
  const { pace } = job
  if (job.rules.unordered) {
    const { matchLines } = await import('../unordered/match-lines.js')
    const { strain, steps } = await matchLines(sides, pace)
    if (strain <= 1) return passed(sides, strain)
    return (await import('../diagnosis/diagnose.js')).diagnoseUnordered(sides, steps(), job)
  }
  const strain = await largestStrain(sides, pace)
  if (strain <= 1) return passed(sides, strain)
  return (await import('../diagnosis/diagnose.js')).diagnose(sides, await asNumbers?.(), job)
}

function passed({ as }: Sides, strain: number): Outcome {
  return {
    comparison: { equal: true, as, ...(strain > 0 && { toleranceUsed: Number(strain.toPrecision(4)) }) },
  }
}

async function largestStrain(sides: Sides, pace: Pace): Promise<number> {
  const [nextExpected, nextActual] = [sides.expected(), sides.actual()]
  const pair = new Pair(sides.general)
  let most = 0
  while (most <= 1) {
    const expected = nextExpected()
    const actual = nextActual()
    if (!expected || !actual) return expected || actual ? Number.POSITIVE_INFINITY : most
    if (!identical(expected, actual)) most = Math.max(most, pair.load(expected, actual).strain())
    if (pace.due(lengthOf(expected))) await pace.rest()
  }
  return most
}
