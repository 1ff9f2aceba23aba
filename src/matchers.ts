import type { AssertionError } from 'node:assert'
import { dirname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { loneSurrogateProblem } from './base/lone-surrogate.js'
import { isPath } from './base/path-or-url.js'
import { isRecord } from './base/value-kind.js'
import { type AssertOptions, assertMatchesOracle, UsageError, type Value } from './index.js'

/** For TypeScript: extend the runner's `Matchers` interface with this one. */
export interface OracleMatchers {
  /** Compares the value with an oracle file, whose path is relative to the test file. Await it. */
  toMatchOracle(oracle: string | URL, options?: AssertOptions): Promise<void>
}

export interface MatcherResult {
  pass: boolean
  message: () => string
  actual?: unknown
  expected?: unknown
}

interface RunnerState {
  readonly isNot?: boolean
  readonly testPath?: string
  /** Neither runner has a public way to learn of its update flag. */
  readonly snapshotState?: { readonly _updateSnapshot?: 'all' | 'new' | 'none' }
  /** Vitest's running test. */
  readonly task?: {
    readonly concurrent?: boolean
    readonly context?: { onTestFinished(hook: () => Promise<void>): void }
  }
  /** Jest's running test, in its later versions. */
  readonly currentTestIdentity?: () => { readonly errors?: Error[] } | undefined
  /** Jest fails the test that ends next with these errors. */
  readonly suppressedErrors?: Error[]
  readonly currentConcurrentTestName?: () => string | undefined
}

const NOT_AWAITED = 'The test ended before toMatchOracle did. Put "await" before "expect".'
const SHARED_ORACLE =
  'An earlier check uses this oracle too, and only the first may replace it. If their outputs should differ, give each its own oracle.'

/** The oracles that each run of a test file has used. The runner makes one `snapshotState` for each such run. */
const usedOracles = new WeakMap<object, Set<string>>()

/**
 * A matcher for `expect.extend` in Vitest and Jest. The runner's `-u` replaces oracles that differ.
 *
 * @example
 * expect.extend({ toMatchOracle })
 * await expect(solve(input)).toMatchOracle('oracles/rod.json', { relTolerance: 1e-9 })
 */
export function toMatchOracle(
  this: unknown,
  received: unknown,
  oracle: string | URL,
  options: AssertOptions = {},
): Promise<MatcherResult> {
  const state = (this ?? {}) as RunnerState
  // This is thrown at once, because `expect.not.toMatchOracle` inside `toEqual` does not wait for a promise.
  if (state.isNot)
    throw new UsageError('toMatchOracle cannot follow .not, as a missing oracle would then pass.')
  const problem = loneSurrogateProblem(received, 'The output')
  if (problem) throw new UsageError(problem)
  return requireAwait(state, match(state, received, oracle, options))
}

async function match(
  { testPath = '', snapshotState }: RunnerState,
  received: unknown,
  oracle: string | URL,
  options: AssertOptions,
): Promise<MatcherResult> {
  const update = snapshotState?._updateSnapshot
  const path = isPath(oracle) ? resolve(dirname(testPath), String(oracle)) : oracle
  // If every check could replace a shared oracle, all would pass under -u, and only the last output would be kept.
  const isShared = snapshotState !== undefined && !claim(snapshotState, path)
  const withFlags = ({ regen, ci, ...rest }: AssertOptions): AssertOptions => ({
    ...rest,
    regen: regen ?? (isShared ? false : update === 'all' || undefined),
    ci: ci ?? (update === 'none' || undefined),
  })
  try {
    await assertMatchesOracle(received as Value, path, isRecord(options) ? withFlags(options) : options)
    return { pass: true, message: () => 'The output matches its oracle.' }
  } catch (error) {
    if ((error as AssertionError | undefined)?.operator !== 'assertMatchesOracle') throw error
    const { message, actual, expected } = error as AssertionError
    return {
      pass: false,
      message: () =>
        message.replace(/(To make it .* )ORACLE_REGRESS_REGEN=1\.$/, isShared ? SHARED_ORACLE : '$1-u.'),
      actual,
      expected,
    }
  }
}

/** Whether this is the first use of the oracle in this run of a test file. */
function claim(run: object, oracle: string | URL): boolean {
  const used = usedOracles.get(run) ?? new Set()
  usedOracles.set(run, used)
  const key = isPath(oracle) ? pathToFileURL(String(oracle)).href : String(oracle)
  const isFirst = !used.has(key)
  used.add(key)
  return isFirst
}

/** Fails a test that ends before its comparison, as both runners would otherwise drop the verdict. */
async function requireAwait(state: RunnerState, comparison: Promise<MatcherResult>): Promise<MatcherResult> {
  const error = new UsageError(NOT_AWAITED)
  let hasEnded = false
  try {
    state.task?.context?.onTestFinished(async () => {
      if (hasEnded) return
      await Promise.allSettled([comparison])
      // Among concurrent tests, Vitest may have named a test other than the caller.
      if (!state.task?.concurrent) throw error
    })
  } catch {
    // Vitest takes no more hooks once the test's last ones are running.
  }
  const errors = jestTestErrors(state)
  errors?.push(error)
  try {
    return await comparison
  } finally {
    hasEnded = true
    if (errors?.includes(error)) errors.splice(errors.indexOf(error), 1)
  }
}

/** The list whose errors fail the running test of Jest when it ends. */
function jestTestErrors(state: RunnerState): Error[] | undefined {
  if (state.currentTestIdentity) return state.currentTestIdentity()?.errors
  // Earlier versions have one list for all tests, so a concurrent test could get another's error.
  const isSerial = state.currentConcurrentTestName && state.currentConcurrentTestName() === undefined
  return isSerial ? state.suppressedErrors : undefined
}
