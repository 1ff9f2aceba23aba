import { posix, resolve } from 'node:path'
import { relativePath } from '../base/paths.js'
import { statOrNothing } from '../base/stat.js'
import { plainCause } from '../base/system-error.js'
import type { Warning } from '../base/warning.js'
import { isLfsPointer, LFS_FIX, pointerInputs } from '../oracle/lfs-pointers.js'
import { writesOracle } from '../report/verdict.js'
import type { Capture } from '../run/capture.js'
import { withoutPlatform } from '../suite/file-names.js'
import type { TestCase } from '../suite/test-case.js'
import { warning } from '../suite/warning-codes.js'
import { compareOutputs, differs, withNewOracle, writtenMembers } from './compare-outputs.js'
import type { TestContext } from './test-context.js'
import type { Evaluation, TestError } from './test-result.js'
import { applyWritePolicy, type DecidedOutput } from './write-policy.js'

/** A checkout writes its files one after another, in no useful order. */
const SAME_MOMENT_MS = 2000

/** Decides what becomes of each output of a test that ran, or says why none can be trusted. It writes no oracle. */
export async function evaluateTest(
  test: TestCase,
  capture: Capture,
  context: TestContext,
): Promise<Evaluation> {
  for (const { follows } of test.locked ? [] : test.outputs) if (follows) await context.whenDone(follows.id)
  const { comparator, regen, suite } = context
  const problem = changedOracle(test, context) ?? capture.fault ?? clashingOutputs(test, capture)
  if (problem) return problem
  const shared = { ...capture.commandContext, comparator, regen }
  try {
    for (const spec of test.outputs.filter(({ kind }) => kind === 'glob')) {
      context.files.clearUnstamped(spec, writtenMembers(spec, capture.capturedOutputs))
    }
    const comparedOutputs = await compareOutputs(test.outputs, capture.capturedOutputs, shared)
    const decisions = applyWritePolicy(
      test,
      comparedOutputs.map((compared) => context.guard(test, compared)),
      context,
    )
    for (const [at, decision] of decisions.entries()) {
      if (writesOracle(decision)) decisions[at] = await withNewOracle(decision, shared)
    }
    return pointerProblem(test, decisions, suite.root) ?? decisions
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

/** A difference from a pointer is no regression to accept, and the output for a pointer is no oracle. */
function pointerProblem(
  test: TestCase,
  decisions: readonly DecidedOutput[],
  root: string,
): TestError | undefined {
  if (decisions.every(({ status }) => status === 'passed')) return undefined
  const failed = decisions.filter((decision) => differs(decision) && !writesOracle(decision))
  const oracle = failed.find(({ expected }) => expected && isLfsPointer(expected))?.paths.oracle
  const alternative = failed.flatMap(({ spec }) => spec.alternatives ?? []).find(isLfsPointer)?.path
  const pointer = oracle ?? alternative ?? pointerInputs(test)[0]
  if (pointer === undefined || test.allow.includes('lfs-pointer')) return undefined
  return { kind: 'environment', message: describePointer(pointer, root) }
}

function describePointer(path: string, root: string): string {
  return `${relativePath(root, path)} is a Git LFS pointer, not the file itself; ${LFS_FIX}`
}

/** What a test's files leave in doubt, whatever its verdict. */
export function fileWarnings(
  test: TestCase,
  capture: Capture,
  evaluation: Evaluation,
  root: string,
): Warning[] {
  const decisions = 'kind' in evaluation ? [] : evaluation
  const oracles = decisions.filter(
    ({ status, expected }) => status === 'passed' && expected && isLfsPointer(expected),
  )
  const isNamed = 'kind' in evaluation && evaluation.message.endsWith(LFS_FIX)
  const pointers = isNamed ? [] : [...pointerInputs(test), ...oracles.map(({ paths }) => paths.oracle)]
  return [
    ...pointers.map((path) => warning('lfs-pointer', describePointer(path, root))),
    ...platformNames(test, capture),
    ...(test.isCompareOnly ? staleResults(test, capture, root) : []),
  ]
}

function platformNames({ outputs }: TestCase, { capturedOutputs }: Capture): Warning[] {
  return outputs.flatMap((spec) => {
    const written = spec.kind === 'glob' ? writtenMembers(spec, capturedOutputs) : new Set<string>()
    return [...written]
      .filter((name) => withoutPlatform(name) !== name && written.has(withoutPlatform(name)))
      .map((name) =>
        warning(
          'platform-name',
          `if ${name} is no longer written, its oracle will pass for one platform's version of ${withoutPlatform(name)}. Narrow the glob, and give ${name} an output of its own`,
        ),
      )
  })
}

/** The time of an input folder says nothing, as the job itself may write there. */
function staleResults({ input, isFolder }: TestCase, { capturedOutputs }: Capture, root: string): Warning[] {
  const changedAt = input === undefined || isFolder ? undefined : statOrNothing(input)?.mtimeMs
  if (input === undefined || changedAt === undefined) return []
  return capturedOutputs
    .map(({ spec, member }) => posix.join(spec.name, member ?? ''))
    .filter((name) => (statOrNothing(resolve(root, name))?.mtimeMs ?? changedAt) < changedAt - SAME_MOMENT_MS)
    .map((name) =>
      warning(
        'stale-result',
        `the result ${name} is older than its input ${relativePath(root, input)}. Run the job again`,
      ),
    )
}
