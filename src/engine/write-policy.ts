import type { OutputResult } from '../report/report.js'
import type { TestCase } from '../suite/test-case.js'
import { type ComparedOutput, differs } from './compare-outputs.js'

export interface WritePolicy {
  readonly regen?: boolean
  readonly force?: boolean
  readonly ci: boolean
}

export interface DecidedOutput extends ComparedOutput {
  readonly status: Exclude<OutputResult['status'], 'error'>
}

/** What becomes of each output of one test. Nothing else in a run allows an oracle to be written. */
export function applyWritePolicy(
  test: Pick<TestCase, 'locked' | 'knownFailure'>,
  comparedOutputs: readonly ComparedOutput[],
  policy: WritePolicy,
): DecidedOutput[] {
  const isOurs = ({ spec, obstacle }: ComparedOutput): boolean =>
    !test.locked && !spec.follows && !spec.inline && obstacle === undefined
  // The output of a known failure is known to be wrong.
  const mayReplace = (compared: ComparedOutput): boolean =>
    policy.regen === true && !test.knownFailure && isOurs(compared)
  // One output that regresses casts doubt on the others of that run.
  const regresses = comparedOutputs.some((compared) => differs(compared) && !mayReplace(compared))

  const statusOf = (compared: ComparedOutput): DecidedOutput['status'] => {
    if (!compared.outcome)
      return isOurs(compared) && !regresses && (policy.regen || !policy.ci) ? 'generated' : 'missing'
    // An output that passes by an alternative, or by being empty, is not what its oracle should hold.
    const isForced = policy.force && compared.expected && compared.alternative === undefined
    if (mayReplace(compared) && !regresses && (differs(compared) || isForced)) return 'updated'
    return differs(compared) ? 'failed' : 'passed'
  }
  return comparedOutputs.map((compared) => ({ ...compared, status: statusOf(compared) }))
}
