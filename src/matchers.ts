import type { AssertionError } from 'node:assert'
import { dirname, resolve } from 'node:path'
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
}

/**
 * A matcher for `expect.extend` in Vitest and Jest. The runner's `-u` replaces oracles that differ.
 *
 * @example
 * expect.extend({ toMatchOracle })
 * await expect(solve(input)).toMatchOracle('oracles/rod.json', { relTolerance: 1e-9 })
 */
export async function toMatchOracle(
  this: unknown,
  received: unknown,
  oracle: string | URL,
  options: AssertOptions = {},
): Promise<MatcherResult> {
  const { isNot, testPath = '', snapshotState } = (this ?? {}) as RunnerState
  if (isNot) throw new UsageError('toMatchOracle cannot follow .not, as a missing oracle would then pass.')
  const update = snapshotState?._updateSnapshot
  const path = typeof oracle === 'string' && oracle !== '' ? resolve(dirname(testPath), oracle) : oracle
  const withFlags = ({ regen, ci, ...rest }: AssertOptions): AssertOptions => ({
    ...rest,
    regen: regen ?? (update === 'all' || undefined),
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
      message: () => message.replace(/ORACLE_REGRESS_REGEN=1\.$/, '-u.'),
      actual,
      expected,
    }
  }
}
