import { sizeOf, sliceOf } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { plainCause } from '../base/system-error.js'
import { mostInformativeFirst } from '../compare/index.js'
import type { ErrorKind, OutputResult, TestResult } from '../report/report.js'
import { STATUSES, writesOracle } from '../report/verdict.js'
import type { Capture } from '../run/capture.js'
import type { TestCase } from '../suite/test-case.js'
import type { TestContext } from './test-context.js'
import type { DecidedOutput } from './write-policy.js'
import { causeOf, ResultWriter } from './write-results.js'

const KEPT_STDOUT_BYTES = 16_384

/** Why a test ended in an error, so that its outputs have no verdict. */
export interface TestError {
  readonly kind: ErrorKind
  readonly message: string
}

/** The status of each output of a test, or the error that ended the test. */
export type Evaluation = readonly DecidedOutput[] | TestError

type TestVerdict = Omit<TestResult, 'id' | 'durationMs'>

/** Writes a test's oracles or failure files, and gives its status and cause. */
export async function finishTest(
  test: TestCase,
  capture: Capture,
  evaluation: Evaluation,
  { suite, files, watch }: TestContext,
): Promise<TestVerdict> {
  const writer = new ResultWriter(test, { root: suite.root, files, watch })
  const { warnings } = writer
  const inError = ({ kind, message }: TestError, outputs: readonly OutputResult[]): TestVerdict => {
    const errFile = writer.keepStderr(test.errFile, capture.stderr)
    return {
      status: 'error',
      cause: visibleLine(message),
      error: kind,
      stderr: capture.stderrTail,
      stdout: keptStdout(test, capture),
      errFile,
      outputs,
      warnings,
    }
  }
  if ('kind' in evaluation) return inError(evaluation, writer.keepPartial(capture))

  const outputs: OutputResult[] = []
  try {
    for (const decided of evaluation) outputs.push(writer.save(decided))
    for (const decided of evaluation.filter(writesOracle)) await writer.remarkOnNewOracle(decided)
  } catch (error) {
    return inError({ kind: 'environment', message: plainCause(error) }, outputs)
  }
  const code = capture.exit?.code
  if (test.exit === 'any' && code && evaluation.some(writesOracle)) {
    warnings.push(`the program exited with status ${code}; check that the oracle is not an error message`)
  }
  const status =
    STATUSES.find((candidate) => outputs.some((output) => output.status === candidate)) ?? 'passed'
  return { status, cause: status === 'passed' ? undefined : summarise(outputs, status), outputs, warnings }
}

/**
 * The end of a test's stdout, for the report, where no .bad file holds it. That is so when only files or the exit
 * status are checked.
 */
function keptStdout({ outputs, stderr }: TestCase, { stdout }: Capture): string | undefined {
  const isKeptElsewhere = stderr === 'merge' || outputs.some(({ kind }) => kind === 'stdout')
  const size = isKeptElsewhere ? 0 : sizeOf(stdout)
  if (size === 0) return undefined
  const text = sliceOf(stdout, Math.max(0, size - KEPT_STDOUT_BYTES), KEPT_STDOUT_BYTES)
    .toString()
    .trimEnd()
  return size > KEPT_STDOUT_BYTES ? text.replace(/^.*\n/, '') : text
}

function summarise(outputs: readonly OutputResult[], status: TestResult['status']): string | undefined {
  const alike = mostInformativeFirst(outputs.filter((output) => output.status === status))
  // An oracle that may not be written is named first, as it is why the others were not written either.
  const first = alike.find(({ obstacle }) => obstacle !== undefined) ?? alike[0]
  if (!first) return undefined
  const cause = causeOf(first)
  const named = outputs.length > 1 && !cause.includes(first.name) ? `${first.name}: ${cause}` : cause
  return visibleLine(alike.length > 1 ? `${named} (and ${alike.length - 1} more)` : named)
}

/** Applies `retries` and `known-failures`. A fault of the rules or the machine is never a known failure. */
export function withExpectations(
  test: TestCase,
  verdict: TestVerdict,
  attempt: number,
  hasFailed: boolean,
): TestVerdict {
  const { status, error } = verdict
  if (
    test.knownFailure &&
    (status === 'failed' || (status === 'error' && error !== 'rules' && error !== 'environment'))
  ) {
    return { ...verdict, status: 'known-failure' }
  }
  if (attempt === 1) return verdict
  const flaky = status === 'passed' || (hasFailed && writesOracle(verdict))
  return { ...verdict, attempts: attempt, flaky: flaky || undefined }
}
