import { AssertionError } from 'node:assert'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as v from 'valibot'
import { isOn, isOnCiServer } from '../base/ci.js'
import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import { validate } from '../base/validate.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import type { CompareOptions } from '../compare/index.js'
import { checkRules, explain } from '../compare/index.js'
import { FailureFiles } from '../oracle/failure-files.js'
import { placeOf } from '../oracle/places.js'
import type { OutputResult } from '../report/report.js'
import { failsRun, writesOracle } from '../report/verdict.js'
import { strictFailure } from '../report/warnings.js'
import { FileRoles } from '../suite/file-roles.js'
import type { OutputSpec } from '../suite/test-case.js'
import { allowSchema } from '../suite/warning-codes.js'
import { decide } from './decide.js'
import { judge, lastOutcome, withNewOracle } from './judge.js'
import { causeOf, Recorder } from './record.js'

export interface AssertOptions extends CompareOptions {
  /** Replace the oracle if it differs. The default is true when `ORACLE_REGRESS_REGEN` is set. */
  readonly regen?: boolean
  /** A missing oracle fails instead of being generated. The default is true on a CI server. */
  readonly ci?: boolean
  /** Fail on any warning about the rules. Without it, a warning goes to `process.emitWarning`. */
  readonly strict?: boolean
  /** Codes of warnings to accept knowingly. */
  readonly allow?: string | readonly string[]
}

const flag = v.optional(v.boolean('true or false'))
const OWN_OPTIONS = v.object(
  {
    regen: flag,
    ci: flag,
    strict: flag,
    allow: v.optional(allowSchema),
    comparator: v.optional(v.function('a function')),
    signal: v.optional(v.instance(AbortSignal, 'an AbortSignal')),
  },
  'an object',
)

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
  const { allow } = validate(OWN_OPTIONS, options, () => 'Options')
  const {
    regen = isOn('ORACLE_REGRESS_REGEN'),
    ci = isOnCiServer(),
    strict,
    allow: _,
    comparator,
    signal,
    ...rules
  } = options
  const path = typeof oracle === 'string' ? resolve(oracle) : fileURLToPath(oracle)
  const spec: OutputSpec = { kind: 'stdout', name: 'output', oracle: path, rules: checkRules(rules) }
  const test = { id: shownPath(path), locked: false, knownFailure: false, backup: false }
  const content = { bytes: typeof actual === 'string' ? Buffer.from(actual) : actual }
  const context = { comparator, signal, regen }

  const root = process.cwd()
  const files = new FailureFiles(new FileRoles(root, [{ id: test.id, outputs: [spec] }]))
  files.clearPlace(placeOf(spec))
  for (const decision of decide(test, await judge([spec], [{ spec, content }], context), { regen, ci })) {
    const tried = writesOracle(decision) ? await withNewOracle(decision, context) : decision
    const result = new Recorder(test, { root, files }).carryOut(decision)
    if (failsRun(result))
      throw new AssertionError({ message: describe(result), operator: 'assertMatchesOracle' })
    announce(withoutAllowed(lastOutcome(tried)?.comparison.warnings ?? [], allow), strict)
  }
}

function announce(warnings: readonly Warning[], strict: boolean | undefined): void {
  if (strict && warnings.length > 0) {
    const lines = [...warnings.map(({ code, message }) => `${code}: ${message}`), strictFailure(warnings)]
    throw new AssertionError({ message: lines.join('\n'), operator: 'assertMatchesOracle' })
  }
  for (const { code, message } of warnings) process.emitWarning(message, { type: 'OracleWarning', code })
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
