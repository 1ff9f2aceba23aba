import { plainCause } from '../../base/system-error.js'
import type { Comparison } from '../../compare/index.js'
import { quoteWord } from '../../process/fill-command.js'
import { withAdditions } from './additions.js'
import { failureSummary, firstFailure } from './first-failure.js'
import type { OutputProblem, TestProblem } from './problems.js'
import type { PlannedSeries } from './propose-rules.js'
import { inlineRules } from './rules-as-yaml.js'
import { idsOf } from './series.js'

/** A file that is unstable in more places than this is probably a checkpoint, so the fix is to drop the whole file. */
const MOST_PROBLEMS = 20

interface Verification {
  readonly testProblems: readonly TestProblem[]
  /** Whether the new rules would let a test pass that must fail. */
  readonly hidesFailure: boolean
}

/** Tries the new rules on the runs with the real comparison. Sound runs must pass, and the others must still fail. */
export async function verify(planned: PlannedSeries): Promise<Verification> {
  const { series, problems, added } = planned
  const withProblems = (found: readonly OutputProblem[], hidesFailure: boolean = false): Verification => ({
    testProblems: found.map((problem) => testProblemOf(planned, problem)),
    hidesFailure,
  })
  if (problems.some(({ kind }) => kind === 'error')) return withProblems(problems)
  const rules = withAdditions(series.spec.rules, added)
  let failure: Comparison | undefined
  try {
    failure = await firstFailure(series, rules)
  } catch (error) {
    series.context.signal?.throwIfAborted()
    return withProblems(
      [...problems, { kind: 'error', message: `the new rules cannot apply: ${plainCause(error)}` }],
      true,
    )
  }
  if (problems.length > 0) return withProblems(problems, failure === undefined)
  if (failure)
    return withProblems([
      { kind: 'unstable', message: `no narrow rule was found: ${failureSummary(failure)}` },
    ])
  const reference = series.oracle ?? series.samples[0]?.content
  const whenSlow = await firstFailure({ ...series, oracle: reference, samples: series.slowed }, rules).catch(
    () => undefined,
  )
  return withProblems(
    whenSlow ? [{ kind: 'note', message: `a slowed run fails: ${failureSummary(whenSlow)}` }] : [],
  )
}

function testProblemOf(planned: PlannedSeries, problem: OutputProblem): TestProblem {
  const { series } = planned
  const [first = '', ...others] = idsOf(series)
  const id = others.length > 0 ? first.replace(/:[^:]*$/, '') : first
  return { ...problem, id, output: series.name, fix: fixFor(planned, problem) }
}

function fixFor(
  { series, configOutput, problems }: PlannedSeries,
  { kind, toSkip, hidesMore }: OutputProblem,
): string | undefined {
  const canRemove = kind === 'unstable' && configOutput.key !== undefined && series.spec.kind === 'file'
  if (canRemove && (!toSkip || problems.length > MOST_PROBLEMS)) {
    return `delete "${configOutput.key}" from "outputs", or record with: --ignore ${quoteWord(series.name, 'sh')}`
  }
  const caveat = hidesMore ? ' # also hides values that did not move' : ''
  return toSkip && `add to its "compare": ${inlineRules(toSkip)}${caveat}`
}
