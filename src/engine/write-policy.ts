import { mayBecomeOracle, protectionOf } from '../oracle/protection.js'
import type { WriteGuards } from '../oracle/write-guards.js'
import type { OutputResult } from '../report/report.js'
import type { TestCase } from '../suite/test-case.js'
import { type ComparedOutput, differs } from './compare-outputs.js'

/** The flags that say when a run writes oracles. */
export interface WritePolicy {
  readonly regen?: boolean
  readonly force?: boolean
  readonly ci: boolean
}

export interface DecidedOutput extends ComparedOutput {
  readonly status: Exclude<OutputResult['status'], 'error'>
}

/** Adds what the files around an oracle say against writing it. They are read only if a write is possible. */
export function withObstacle(
  test: TestCase,
  compared: ComparedOutput,
  guards: WriteGuards,
  { force }: WritePolicy,
): ComparedOutput {
  const { spec, paths, actual, outcome, obstacle } = compared
  if ((outcome?.comparison.equal && !force) || !mayBecomeOracle(protectionOf(test, spec, obstacle)))
    return compared
  const write = { isRemoval: !actual, mayHideAnswer: !outcome && !force }
  return { ...compared, obstacle: guards.obstacleTo(test, spec, paths.oracle, write) }
}

/** Gives each output of one test its status. Only `generated` and `updated` let a run write an oracle. */
export function applyWritePolicy(
  test: Pick<TestCase, 'locked' | 'knownFailure'>,
  comparedOutputs: readonly ComparedOutput[],
  policy: WritePolicy,
): DecidedOutput[] {
  const mayWrite = ({ spec, obstacle }: ComparedOutput): boolean =>
    mayBecomeOracle(protectionOf(test, spec, obstacle))
  // The output of a known failure is known to be wrong.
  const mayReplace = (compared: ComparedOutput): boolean =>
    policy.regen === true && !test.knownFailure && mayWrite(compared)
  // When one output regresses, the test's other outputs may be wrong too, so none is written.
  const regresses = comparedOutputs.some((compared) => differs(compared) && !mayReplace(compared))

  const statusOf = (compared: ComparedOutput): DecidedOutput['status'] => {
    if (!compared.outcome)
      return mayWrite(compared) && !regresses && (policy.regen || !policy.ci) ? 'generated' : 'missing'
    // An output that passes by matching an alternative, or by being empty, must not be forced into the oracle.
    const isForced = policy.force && compared.expected && compared.alternative === undefined
    if (mayReplace(compared) && !regresses && (differs(compared) || isForced)) return 'updated'
    return differs(compared) ? 'failed' : 'passed'
  }
  return comparedOutputs.map((compared) => ({ status: statusOf(compared), ...compared }))
}
