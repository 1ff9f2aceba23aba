import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { Comparison } from './comparison.js'
import { fileContent } from './file-content.js'
import type { Comparator, Rules } from './rules/rules.js'
import { checkRules } from './rules/rules-schema.js'
import { compareWithinLimits } from './threads/compare-within-limits.js'

/** The comparison rules, in camel case. With none, text must match exactly. */
export interface CompareOptions extends Rules {
  /** Decides in place of the rules, given the bytes of both sides. */
  readonly comparator?: Comparator
  /** Stops the comparison, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal
}

/**
 * Compares a file with its oracle and explains any difference.
 *
 * Files that differ are a result (`equal: false`). The promise rejects with a `UsageError` when a
 * file cannot be read, or when a rule is invalid or cannot apply.
 *
 * @param expected The path of the oracle. Relative tolerances are fractions of its values.
 * @param actual The path of the output to judge.
 * @example
 * const { equal, worst } = await compareFiles('expected.dat', 'actual.dat', { relTolerance: 1e-9 })
 */
export async function compareFiles(
  expected: string,
  actual: string,
  options: CompareOptions = {},
): Promise<Comparison> {
  if (typeof expected !== 'string' || typeof actual !== 'string') {
    throw new UsageError('compareFiles takes two paths as strings: the oracle, then the output.')
  }
  const { comparator, signal, ...given } = options
  if (comparator !== undefined && typeof comparator !== 'function') {
    throw new UsageError('Options: "comparator" must be a function of the expected and the actual bytes.')
  }
  const rules = checkRules(given)
  const context = { name: shownPath(expected), comparator, signal }
  return (await compareWithinLimits(fileContent(expected), fileContent(actual), rules, context)).comparison
}
