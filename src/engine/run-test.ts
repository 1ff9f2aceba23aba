import { visibleLine } from '../base/display.js'
import { relativePath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import type { PatternUse } from '../compare/index.js'
import type { TestResult } from '../report/report.js'
import { withCapture } from '../run/execute.js'
import type { Blocker, Readiness } from '../run/prepare-tests.js'
import type { TestCase } from '../suite/test-case.js'
import { warning } from '../suite/warning-codes.js'
import { differs } from './compare-outputs.js'
import { evaluateTest } from './evaluate-test.js'
import { fileWarnings } from './file-warnings.js'
import { ruleFindings } from './rule-warnings.js'
import type { TestContext } from './test-context.js'
import { type Evaluation, finishTest, withExpectations } from './test-result.js'

/** A test's result, with the coded warnings that it adds to the report. */
export interface FinishedTest {
  readonly result: TestResult
  readonly warnings: readonly Warning[]
  /** Which patterns each output used. Absent when the test ended before its outputs were compared. */
  readonly patterns?: readonly PatternUse[]
}

/** The result of a test that did not run. `skippedBy` is absent when the run ended early. */
export function skipped(
  test: TestCase,
  root: string,
  cause: string,
  skippedBy?: TestResult['skippedBy'],
): FinishedTest {
  const input = test.input && relativePath(root, test.input)
  return {
    result: { id: test.id, status: 'skipped', durationMs: 0, cause, skippedBy, input, outputs: [] },
    warnings: [],
  }
}

/** The result of a test that `requires` or `setup` keeps from running. `known-failures` does not excuse it. */
function blocked(
  test: TestCase,
  { status, message, command, outputTail }: Blocker,
  context: TestContext,
): FinishedTest {
  const { result } = skipped(test, context.runContext.root, visibleLine(message), 'requires')
  if (status === 'skipped') return { result, warnings: [] }
  // The failure files of an earlier run are cleared, so that `accept` does not take them for the latest.
  clearOldFiles(test, context)
  return {
    result: { ...result, status, skippedBy: undefined, error: 'environment', command, stderr: outputTail },
    warnings: [],
  }
}

/** Runs one test to its verdict, with its retries. */
export async function runTest(
  test: TestCase,
  context: TestContext,
  readiness?: Readiness,
): Promise<FinishedTest> {
  const { root, signal } = context.runContext
  if (readiness?.blocker) return blocked(test, readiness.blocker, context)
  const clearingRemarks = clearOldFiles(test, context)
  let hasFailed = false
  for (let attempt = 1; !signal.aborted; attempt++) {
    const began = process.uptime()
    const finished = await withCapture(test, context.runContext, async (capture) => {
      const durationMs = Math.round((process.uptime() - began) * 1000)
      if (capture.interrupted) return undefined
      context.onCapture?.(test, capture)
      // On a retry, skipping would hide the failure that led to it.
      const skipReason = attempt === 1 ? capture.fault?.skipReason : undefined
      if (skipReason !== undefined) return skipped(test, root, visibleLine(skipReason), 'skip-exit')
      const evaluation = await evaluateTest(test, capture, context)
      if (signal.aborted) return undefined
      if (attempt <= test.retries && !test.knownFailure && isWorthRetrying(evaluation)) {
        hasFailed ||= 'kind' in evaluation || evaluation.some(({ status }) => status === 'failed')
        return undefined
      }
      const verdictOfAttempt = await finishTest(test, capture, evaluation, context)
      const { status, ...verdict } = withExpectations(test, verdictOfAttempt, attempt, hasFailed)
      const findings = 'kind' in evaluation ? undefined : evaluation.map(ruleFindings)
      const all = [
        ...(readiness?.warnings ?? []),
        ...capture.warnings,
        ...fileWarnings(test, capture, evaluation, root),
        ...(findings ?? []).flatMap(({ warnings }) => warnings),
        ...(test.knownFailure && status === 'passed' ? [KNOWN_FAILURE_PASSES] : []),
      ]
      const warnings = withoutAllowed(all, test.allow).map((each) => ({
        ...each,
        message: visibleLine(each.message),
      }))
      const remarks = [
        ...clearingRemarks,
        ...warnings.map(({ message }) => message),
        ...(verdict.warnings ?? []),
      ]
      const result = {
        id: test.id,
        status,
        durationMs,
        command: capture.command,
        input: test.input && relativePath(root, test.input),
        stdin: test.stdin && relativePath(root, test.stdin),
        exitCode: capture.exit?.code,
        signal: capture.exit?.signal,
        ...verdict,
        warnings: remarks.length > 0 ? [...new Set(remarks.map(visibleLine))] : undefined,
      }
      return { result, warnings, patterns: findings }
    })
    if (finished) return finished
  }
  return skipped(test, root, 'the run was interrupted')
}

const KNOWN_FAILURE_PASSES = warning(
  'known-failure-passes',
  'it is listed in known-failures, but passes; take it off the list',
)

function clearOldFiles(test: TestCase, { files }: TestContext): string[] {
  try {
    files.clear(test)
    return []
  } catch (error) {
    return [plainCause(error)]
  }
}

/** A difference is retried under `regen` too, so that a one-off wrong output does not replace the oracle. */
function isWorthRetrying(evaluation: Evaluation): boolean {
  return 'kind' in evaluation ? evaluation.kind !== 'rules' : evaluation.some(differs)
}
