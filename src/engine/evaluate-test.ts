import { relativePath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { describePointer, isLfsPointer, pointerInputs } from '../oracle/lfs-pointers.js'
import { writesOracle } from '../report/verdict.js'
import type { Capture } from '../run/capture.js'
import type { TestCase } from '../suite/test-case.js'
import { compareOutputs, differs, withNewOracle, writtenMembers } from './compare-outputs.js'
import type { TestContext } from './test-context.js'
import type { Evaluation, TestError } from './test-result.js'
import { applyWritePolicy, type DecidedOutput, withObstacle } from './write-policy.js'

/**
 * Gives each output of a test its status, or gives the error that makes them all untrustworthy. It writes no
 * oracle.
 */
export async function evaluateTest(
  test: TestCase,
  capture: Capture,
  context: TestContext,
): Promise<Evaluation> {
  for (const { follows } of test.locked ? [] : test.outputs) if (follows) await context.whenDone(follows.id)
  const { comparator, regen, suite } = context
  const earlyError = changedOracle(test, context) ?? capture.fault ?? clashingOutputs(test, capture)
  if (earlyError) return earlyError
  const shared = { comparator, regen, ...capture.commandContext }
  try {
    for (const spec of test.outputs.filter(({ kind }) => kind === 'glob')) {
      context.files.clearUnstamped(spec, writtenMembers(spec, capture.capturedOutputs))
    }
    const comparedOutputs = await compareOutputs(test.outputs, capture.capturedOutputs, shared)
    const decidedOutputs = applyWritePolicy(
      test,
      comparedOutputs.map((compared) => withObstacle(test, compared, context.guards, context)),
      context,
    )
    for (const [at, decided] of decidedOutputs.entries()) {
      if (writesOracle(decided)) decidedOutputs[at] = await withNewOracle(decided, shared)
    }
    return pointerError(test, decidedOutputs, suite.root) ?? decidedOutputs
  } catch (error) {
    return { kind: 'rules', message: plainCause(error) }
  }
}

export function oracleChanged(oracle: string, root: string): string {
  return `the oracle ${relativePath(root, oracle)} changed while the tests ran, by a command or by another run; restore it, and give it a path that no command writes`
}

function changedOracle(test: TestCase, { watch, suite }: TestContext): TestError | undefined {
  const [oracle] = watch.changed(test)
  return oracle === undefined
    ? undefined
    : { kind: 'environment', message: oracleChanged(oracle, suite.root) }
}

/** In one folder of oracles, `rows.bad` cannot be both an oracle and the failure file of `rows`. */
function clashingOutputs({ outputs }: TestCase, { capturedOutputs }: Capture): TestError | undefined {
  for (const spec of outputs.filter(({ kind }) => kind === 'glob')) {
    const written = writtenMembers(spec, capturedOutputs)
    const clash = [...written].find(
      (name) => /\.(bad|diffs)$/.test(name) && written.has(name.replace(/\.\w+$/, '')),
    )
    if (clash === undefined) continue
    const message = `the oracle of ${clash} would also be a failure file of ${clash.replace(/\.\w+$/, '')}; narrow the glob, and give ${clash} an output of its own`
    return { kind: 'rules', message }
  }
  return undefined
}

/**
 * A Git LFS pointer in place of an oracle or input is an error, so that no output is accepted or recorded because
 * of it.
 */
function pointerError(
  test: TestCase,
  decidedOutputs: readonly DecidedOutput[],
  root: string,
): TestError | undefined {
  if (decidedOutputs.every(({ status }) => status === 'passed')) return undefined
  const failed = decidedOutputs.filter((decided) => differs(decided) && !writesOracle(decided))
  const oracle = failed.find(({ expected }) => expected && isLfsPointer(expected))?.paths.oracle
  const alternative = failed.flatMap(({ spec }) => spec.alternatives ?? []).find(isLfsPointer)?.path
  const pointer = oracle ?? alternative ?? pointerInputs(test)[0]
  if (pointer === undefined || test.allow.includes('lfs-pointer')) return undefined
  return { kind: 'environment', message: describePointer(pointer, root) }
}
