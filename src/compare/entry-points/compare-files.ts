import { shownPath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import type { Comparison } from '../comparison.js'
import { fileContent } from '../content/file-content.js'
import { compareWithinLimits } from '../threads/compare-within-limits.js'
import { type CompareOptions, checkCompareOptions } from './compare-options.js'

/**
 * Compares a file with its oracle and explains any difference.
 *
 * Files that differ are a result (`equal: false`). The promise rejects with a `UsageError` when a
 * file cannot be read, or when a rule is invalid or cannot apply.
 *
 * @param expected The path of the oracle. Relative tolerances are fractions of its values.
 * @param actual The path of the output to check.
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
  const { rules, ...context } = checkCompareOptions(options)
  const sides = [fileContent(expected), fileContent(actual)] as const
  return (await compareWithinLimits(...sides, rules, { ...context, name: shownPath(expected) })).comparison
}
