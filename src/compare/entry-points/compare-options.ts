import * as v from 'valibot'
import { mapping, validate } from '../../base/validate.js'
import { requireOptions } from '../../base/value-kind.js'
import type { FileComparator, GivenRules, Rules } from '../rules/rules.js'
import { checkRules, RULE_NAMES } from '../rules/rules-schema.js'

/** The comparison rules, in camel case. With none, text must match exactly. */
export interface CompareOptions extends GivenRules {
  /** Decides in place of the rules, given the bytes of both sides. */
  readonly comparator?: FileComparator
  /** Stops the comparison, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal
}

interface CheckedCompareOptions extends Pick<CompareOptions, 'comparator' | 'signal'> {
  readonly rules: Rules
}

/** `callerKeys` names the options that the caller has taken out, so that a misspelling of one is recognised. */
export function checkCompareOptions(
  options: CompareOptions,
  callerKeys: readonly string[] = [],
): CheckedCompareOptions {
  requireOptions(options)
  const ownOptions = mapping({
    ...v.entriesFromList([...RULE_NAMES, ...callerKeys], v.optional(v.unknown())),
    comparator: v.optional(v.function('a function of the expected and the actual bytes')),
    signal: v.optional(v.instance(AbortSignal, 'an AbortSignal')),
  })
  validate(ownOptions, options, () => 'Options')
  const { comparator, signal, ...rules } = options
  return { comparator, signal, rules: checkRules(rules) }
}
