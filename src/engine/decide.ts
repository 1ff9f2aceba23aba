import type { OutputResult } from '../report/report.js'
import type { TestCase } from '../suite/test-case.js'
import { differs, type Judgement } from './judge.js'

export interface Policy {
  readonly regen?: boolean
  readonly force?: boolean
  readonly ci: boolean
}

export interface Decision extends Judgement {
  readonly status: Exclude<OutputResult['status'], 'error'>
}

/** What becomes of each output of one test. Nothing else in a run allows an oracle to be written. */
export function decide(
  test: Pick<TestCase, 'locked' | 'knownFailure'>,
  judgements: readonly Judgement[],
  policy: Policy,
): Decision[] {
  const isOurs = ({ spec, obstacle }: Judgement): boolean =>
    !test.locked && !spec.follows && !spec.inline && obstacle === undefined
  // The output of a known failure is known to be wrong.
  const mayReplace = (judgement: Judgement): boolean =>
    policy.regen === true && !test.knownFailure && isOurs(judgement)
  // One output that regresses casts doubt on the others of that run.
  const regresses = judgements.some((judgement) => differs(judgement) && !mayReplace(judgement))

  const statusOf = (judgement: Judgement): Decision['status'] => {
    if (!judgement.outcome)
      return isOurs(judgement) && !regresses && (policy.regen || !policy.ci) ? 'generated' : 'missing'
    // An output that passes by an alternative, or by being empty, is not what its oracle should hold.
    const isForced = policy.force && judgement.expected && judgement.alternative === undefined
    if (mayReplace(judgement) && !regresses && (differs(judgement) || isForced)) return 'updated'
    return differs(judgement) ? 'failed' : 'passed'
  }
  return judgements.map((judgement) => ({ ...judgement, status: statusOf(judgement) }))
}
