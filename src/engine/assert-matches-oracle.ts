import { AssertionError } from 'node:assert'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as v from 'valibot'
import { isOnCiServer } from '../base/ci.js'
import { type Content, sizeOf, sliceOf } from '../base/content.js'
import { isPath } from '../base/path-or-url.js'
import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import { validate } from '../base/validate.js'
import { kindOf, requireOptions } from '../base/value-kind.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import type { CompareOptions, Value } from '../compare/index.js'
import { checkCompareOptions, explain, isBinary, rulesForValue, valueContent } from '../compare/index.js'
import { FailureFiles } from '../oracle/failure-files.js'
import { oraclePathsOf } from '../oracle/oracle-paths.js'
import type { OutputResult } from '../report/report.js'
import { failsRun, writesOracle } from '../report/verdict.js'
import { strictFailure } from '../report/warnings.js'
import { FileRoles } from '../suite/file-roles.js'
import type { OutputSpec } from '../suite/test-case.js'
import {
  type ComparedOutput,
  compareOutputs,
  differs,
  lastOutcome,
  withNewOracle,
} from './compare-outputs.js'
import { OWN_OPTIONS } from './options.js'
import { applyWritePolicy } from './write-policy.js'
import { causeOf, ResultWriter } from './write-results.js'

export interface AssertOptions extends CompareOptions {
  /** Replace the oracle if it differs. The default is true when `ORACLE_REGRESS_REGEN` is on. */
  readonly regen?: boolean
  /** A missing oracle fails instead of being generated. The default is true on a CI server. */
  readonly ci?: boolean
  /** Fail on any warning about the rules. Without it, a warning goes to `process.emitWarning`. */
  readonly strict?: boolean
  /** Codes of warnings to accept knowingly. */
  readonly allow?: string | readonly string[]
}

/** A test runner's own diff is slow on texts longer than this. */
const MOST_BYTES_FOR_RUNNER = 64 * 1024

/** The latest unfinished check of each oracle. */
const lastTurns = new Map<string, Promise<void>>()

const ASSERT_OPTIONS = v.object(
  { regen: OWN_OPTIONS.regen, ci: OWN_OPTIONS.ci, strict: OWN_OPTIONS.strict, allow: OWN_OPTIONS.allow },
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
  actual: Value,
  oracle: string | URL,
  options: AssertOptions = {},
): Promise<void> {
  const { bytes, format } = valueContent(actual, 'The output')
  const path = oraclePath(oracle)
  requireOptions(options)
  const { allow } = validate(ASSERT_OPTIONS, options, () => 'Options')
  const { regen = isRegenRequested(), ci = isOnCiServer(), strict, allow: _, ...shared } = options
  const { comparator, signal, rules } = checkCompareOptions(shared, Object.keys(ASSERT_OPTIONS.entries))
  const spec: OutputSpec = {
    kind: 'stdout',
    name: 'output',
    oracle: path,
    rules: rulesForValue(rules, format),
  }
  const test = { id: shownPath(path), locked: false, knownFailure: false, backup: false }
  const content = { bytes }
  const context = { comparator, signal, regen }

  const root = process.cwd()
  await inTurn(path, async () => {
    const files = new FailureFiles(new FileRoles(root, [{ id: test.id, outputs: [spec] }]))
    files.clearAt(oraclePathsOf(spec))
    for (const decided of applyWritePolicy(test, await compareOutputs([spec], [{ spec, content }], context), {
      regen,
      ci,
    })) {
      const tried = writesOracle(decided) ? await withNewOracle(decided, context) : decided
      const texts = differs(decided) && textsOf(decided)
      const result = new ResultWriter(test, { root, files }).save(decided)
      if (failsRun(result))
        throw new AssertionError({ message: describe(result), operator: 'assertMatchesOracle', ...texts })
      announce(withoutAllowed(lastOutcome(tried)?.comparison.warnings ?? [], allow), strict)
    }
  })
}

/** Calls that share an oracle take turns. Otherwise each could find it missing, record its own output and pass. */
async function inTurn(oracle: string, check: () => Promise<void>): Promise<void> {
  const turn = lastTurns.get(oracle)?.then(check, check) ?? check()
  lastTurns.set(oracle, turn)
  try {
    await turn
  } finally {
    if (lastTurns.get(oracle) === turn) lastTurns.delete(oracle)
  }
}

function isRegenRequested(): boolean {
  return !/^(|0|false|no?|off)$/i.test(process.env.ORACLE_REGRESS_REGEN?.trim() ?? '')
}

function oraclePath(oracle: string | URL): string {
  if (typeof oracle === 'string' && oracle.includes('\n'))
    throw new UsageError(
      "The oracle's path has a line break. Give the output first, then the path of its oracle.",
    )
  if (isPath(oracle)) return resolve(String(oracle))
  try {
    return fileURLToPath(oracle)
  } catch {
    const given = oracle === '' ? 'an empty string' : kindOf(oracle)
    throw new UsageError(`The oracle must be a path or a file: URL, not ${given}.`)
  }
}

/** The two sides for a test runner's own diff, if both are short texts. */
function textsOf(compared: ComparedOutput): { actual: string; expected: string } | undefined {
  const [actual, expected] = [compared.actual, compared.expected].map(shortText)
  return actual === undefined || expected === undefined ? undefined : { actual, expected }
}

function shortText(content: Content | undefined): string | undefined {
  if (!content || sizeOf(content) > MOST_BYTES_FOR_RUNNER) return undefined
  const bytes = sliceOf(content, 0, MOST_BYTES_FOR_RUNNER)
  return isBinary(bytes) ? undefined : bytes.toString()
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
