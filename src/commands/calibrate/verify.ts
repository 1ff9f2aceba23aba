import { plainCause } from '../../base/system-error.js'
import type { Comparison } from '../../compare/comparison.js'
import { quoteWord } from '../../process/fill-command.js'
import { withAdditions } from './additions.js'
import { firstFailure } from './assess.js'
import type { Outcome } from './propose.js'
import { idsOf } from './series.js'
import { type Finding, summaryOf, type Trouble } from './troubles.js'
import { inlineRules } from './write-rules.js'

/** A file that is unstable in more places than this is likely a checkpoint, and is named once as a whole. */
const MOST_FINDINGS = 20

export interface Verdict {
  readonly troubles: readonly Trouble[]
  /** Whether the new rules would let a test pass that must fail. */
  readonly hidesFailure: boolean
}

/** Tries the new rules on the runs with the real comparison. Sound runs must pass, and the others must still fail. */
export async function verify(outcome: Outcome): Promise<Verdict> {
  const { series, findings, added } = outcome
  const troubled = (found: readonly Finding[], hidesFailure: boolean = false): Verdict => ({
    troubles: found.map((finding) => troubleOf(outcome, finding)),
    hidesFailure,
  })
  if (findings.some(({ kind }) => kind === 'error')) return troubled(findings)
  const rules = withAdditions(series.spec.rules, added)
  let failure: Comparison | undefined
  try {
    failure = await firstFailure(series, rules)
  } catch (error) {
    series.context.signal?.throwIfAborted()
    return troubled(
      [...findings, { kind: 'error', message: `the new rules cannot apply: ${plainCause(error)}` }],
      true,
    )
  }
  if (findings.length > 0) return troubled(findings, failure === undefined)
  if (failure)
    return troubled([{ kind: 'unstable', message: `no narrow rule was found: ${summaryOf(failure)}` }])
  const reference = series.oracle ?? series.samples[0]?.content
  const whenSlow = await firstFailure({ ...series, oracle: reference, samples: series.slowed }, rules).catch(
    () => undefined,
  )
  return troubled(whenSlow ? [{ kind: 'note', message: `a slowed run fails: ${summaryOf(whenSlow)}` }] : [])
}

function troubleOf(outcome: Outcome, finding: Finding): Trouble {
  const { series } = outcome
  const [first = '', ...others] = idsOf(series)
  const id = others.length > 0 ? first.replace(/:[^:]*$/, '') : first
  return { ...finding, id, output: series.name, mend: mendOf(outcome, finding) }
}

function mendOf(
  { series, target, findings }: Outcome,
  { kind, toSkip, hidesMore }: Finding,
): string | undefined {
  const canRemove = kind === 'unstable' && target.key !== undefined && series.spec.kind === 'file'
  if (canRemove && (!toSkip || findings.length > MOST_FINDINGS)) {
    return `delete "${target.key}" from "outputs", or record with: --ignore ${quoteWord(series.name, 'sh')}`
  }
  const caveat = hidesMore ? ' # also hides values that did not move' : ''
  return toSkip && `add to its "compare": ${inlineRules(toSkip)}${caveat}`
}
