import { AssertionError } from 'node:assert'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { CompareOptions } from '../compare/index.js'
import { checkRules, explain } from '../compare/index.js'
import { clearPlace } from '../oracle/failure-files.js'
import { placeOf } from '../oracle/places.js'
import type { OutputResult } from '../report/report.js'
import { failsRun, writesOracle } from '../report/verdict.js'
import type { OutputSpec } from '../suite/test-case.js'
import { decide } from './decide.js'
import { judge, requireUsable } from './judge.js'
import { isOn } from './options.js'
import { causeOf, Recorder } from './record.js'

export interface AssertOptions extends CompareOptions {
  /** Replace the oracle if it differs. The default is true when `ORACLE_REGRESS_REGEN` is set. */
  readonly regen?: boolean
  /** A missing oracle fails instead of being generated. The default is true when `CI` is set. */
  readonly ci?: boolean
}

/**
 * Rejects with an `AssertionError` unless `actual` matches the oracle file, which then
 * has a .bad and a .diffs beside it. It works in any test runner. Remember to await it.
 *
 * @example
 * await assertMatchesOracle(solve(input), 'oracles/rod.txt', { relTolerance: 1e-9 })
 */
export async function assertMatchesOracle(
  actual: string | Uint8Array,
  oracle: string | URL,
  options: AssertOptions = {},
): Promise<void> {
  if (typeof actual !== 'string' && !ArrayBuffer.isView(actual)) {
    throw new UsageError(
      `assertMatchesOracle takes text or bytes, not ${typeof actual}. Await it, or serialise it first.`,
    )
  }
  const { regen = isOn('ORACLE_REGRESS_REGEN'), ci = isOn('CI'), comparator, signal, ...rules } = options
  const path = typeof oracle === 'string' ? resolve(oracle) : fileURLToPath(oracle)
  const spec: OutputSpec = { kind: 'stdout', name: 'output', oracle: path, rules: checkRules(rules) }
  const test = { id: shownPath(path), locked: false, knownFailure: false, backup: false }
  const content = { bytes: typeof actual === 'string' ? Buffer.from(actual) : actual }
  const context = { comparator, signal, regen }

  clearPlace(placeOf(spec))
  for (const decision of decide(test, await judge([spec], [{ spec, content }], context), { regen, ci })) {
    if (writesOracle(decision)) await requireUsable(decision, context)
    const result = new Recorder(test, process.cwd()).carryOut(decision)
    if (failsRun(result))
      throw new AssertionError({ message: describe(result), operator: 'assertMatchesOracle' })
  }
}

function describe(result: OutputResult): string {
  const { oracle, comparison, bad } = result
  return [
    ...(comparison ? [`The output does not match ${oracle}:`, ...explain(comparison)] : [causeOf(result)]),
    ...(comparison?.diff ? [comparison.diff.trimEnd()] : []),
    ...(bad ? [`The output is in ${bad}.`] : []),
    'To make it the oracle, rerun with ORACLE_REGRESS_REGEN=1.',
  ].join('\n')
}
