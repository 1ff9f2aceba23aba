import * as v from 'valibot'
import { validate } from '../../base/validate.js'
import { requireOptions } from '../../base/value-kind.js'
import type { Comparison } from '../comparison.js'
import { contentBeside, rulesForValue, type Value } from '../content/value-content.js'
import { compareWithinLimits } from '../threads/compare-within-limits.js'
import { type CompareOptions, checkCompareOptions } from './compare-options.js'

export interface CompareValuesOptions extends CompareOptions {
  /** A file name for the two sides. Its extension, such as `.csv`, says how to read text. */
  readonly name?: string
}

/**
 * Compares two values in memory: text, bytes, typed arrays or JSON values. A string is always the
 * content itself, never a path. Values that differ are a result (`equal: false`).
 *
 * @example
 * const { equal } = await compare({ energy: 1.5 }, solve(input), { relTolerance: 1e-9 })
 */
export async function compareValues(
  expected: Value,
  actual: Value,
  options: CompareValuesOptions = {},
): Promise<Comparison> {
  requireOptions(options)
  const { name, ...shared } = options
  validate(v.object({ name: v.optional(v.string('a file name')) }), { name }, () => 'Options')
  const { rules, ...context } = checkCompareOptions(shared, ['name'])
  const oracle = contentBeside(expected, actual, 'The expected value')
  const output = contentBeside(actual, expected, 'The actual value')
  const inForce = rulesForValue(rules, oracle.format ?? output.format)
  return (await compareWithinLimits(oracle, output, inForce, { ...context, name })).comparison
}
