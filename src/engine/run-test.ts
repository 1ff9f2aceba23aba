import { visibleLine } from '../base/display.js'
import { relativePath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import type { Comparator } from '../compare/index.js'
import { clearFailureFiles } from '../oracle/failure-files.js'
import { watchOracles } from '../oracle/tampering.js'
import type { TestResult } from '../report/report.js'
import { writesOracle } from '../report/verdict.js'
import type { Capture } from '../run/capture.js'
import { type Bench, withCapture } from '../run/execute.js'
import type { TestCase } from '../suite/test-case.js'
import { type Assessment, conclude, type Problem, withExpectations } from './conclude.js'
import { decide, type Policy } from './decide.js'
import { judge, requireUsable } from './judge.js'

export interface TestContext extends Policy {
  readonly bench: Bench
  readonly comparator?: Comparator
  /** Settles when the test that records a shared oracle is done with it. */
  readonly whenDone: (id: string) => Promise<unknown> | undefined
  readonly onCapture?: (test: TestCase, capture: Capture) => void
}

export function skipped(test: TestCase, root: string, cause: string): TestResult {
  return {
    id: test.id,
    status: 'skipped',
    durationMs: 0,
    cause,
    input: test.input && relativePath(root, test.input),
    outputs: [],
  }
}

/** Runs one test to its verdict, with its retries. */
export async function runTest(test: TestCase, context: TestContext): Promise<TestResult> {
  const { root, signal } = context.bench
  const early = clearOldFiles(test)
  const rewrittenOracle = watchOracles(test)
  for (let attempt = 1; !signal.aborted; attempt++) {
    const began = process.uptime()
    const result = await withCapture(test, context.bench, async (capture) => {
      const durationMs = Math.round((process.uptime() - began) * 1000)
      if (capture.interrupted) return undefined
      context.onCapture?.(test, capture)
      const assessed =
        tampering(rewrittenOracle(), root) ?? capture.fault ?? (await assess(test, capture, context))
      const mayRetry = attempt <= test.retries && !test.knownFailure
      if (signal.aborted || (mayRetry && isWorthRetrying(assessed))) return undefined
      const { status, ...verdict } = withExpectations(test, conclude(test, capture, assessed, root), attempt)
      const warnings = [
        ...early,
        ...capture.warnings.map(({ message }) => message),
        ...(verdict.warnings ?? []),
      ].map(visibleLine)
      return {
        id: test.id,
        status,
        durationMs,
        command: capture.command,
        input: test.input && relativePath(root, test.input),
        stdin: test.stdin && relativePath(root, test.stdin),
        exitCode: capture.exit?.code,
        signal: capture.exit?.signal,
        ...verdict,
        warnings: warnings.length > 0 ? warnings : undefined,
      }
    })
    if (result) return result
  }
  return skipped(test, root, 'the run was interrupted')
}

function clearOldFiles(test: TestCase): string[] {
  try {
    clearFailureFiles(test)
    return []
  } catch (error) {
    return [plainCause(error)]
  }
}

function tampering(oracle: string | undefined, root: string): Problem | undefined {
  if (oracle === undefined) return undefined
  const message = `the oracle ${relativePath(root, oracle)} changed while the test ran; restore it, and give it a path that the command does not write`
  return { kind: 'environment', message }
}

async function assess(test: TestCase, capture: Capture, context: TestContext): Promise<Assessment> {
  for (const { follows } of test.locked ? [] : test.outputs) if (follows) await context.whenDone(follows.id)
  const { comparator, regen } = context
  const shared = { ...capture.commandContext, comparator, regen }
  try {
    const decisions = decide(test, await judge(test.outputs, capture.products, shared), context)
    for (const decision of decisions.filter(writesOracle)) await requireUsable(decision, shared)
    return decisions
  } catch (error) {
    return { kind: 'rules', message: plainCause(error) }
  }
}

function isWorthRetrying(assessed: Assessment): boolean {
  return 'kind' in assessed ? assessed.kind !== 'rules' : assessed.some(({ status }) => status === 'failed')
}
