import { type Bound, boundOf } from '../tolerance/bound.js'
import { hasTolerance } from './rule-queries.js'
import type { FieldRules, Rules, Section } from './rules.js'

/** The bound of some values, with the rule that gave it. */
export interface ScopedBound extends Bound {
  /** The key of `fields`, where one applies. */
  readonly field: string | undefined
  readonly section: Section | undefined
  readonly upToSign: boolean
  /** Set where `up-to-sign` has found that the output's values are negated. */
  readonly negated: boolean
}

function scoped(bound: Bound, field?: string, section?: Section, upToSign: boolean = false): ScopedBound {
  return { ...bound, field, section, upToSign, negated: false }
}

export function generalBound(rules: Rules): ScopedBound {
  return scoped(boundOf(rules))
}

export function sectionBound(section: Section, general: ScopedBound): ScopedBound {
  return scoped(hasTolerance(section) ? boundOf(section) : extended(general, section), undefined, section)
}

/**
 * The bound of a field. Its own tolerances replace the `outer` ones. A field that sets only `period`,
 * `up-to-sign` or `unordered` keeps the outer tolerances. A field that sets nothing, written `{}`, must match
 * exactly.
 */
export function fieldBound(key: string, rules: FieldRules | 'ignore', outer: ScopedBound): ScopedBound {
  if (rules === 'ignore') return scoped(boundOf(rules), key)
  const own = keepsTolerances(rules) ? extended(outer, rules) : boundOf(rules)
  return scoped(own, key, undefined, rules.upToSign)
}

export function keepsTolerances(rules: FieldRules): boolean {
  return !hasTolerance(rules) && (rules.period ?? rules.upToSign ?? rules.unordered) !== undefined
}

function extended(outer: Bound, { period, exactIntegers }: FieldRules): Bound {
  return boundOf({
    ...outer,
    period: period ?? outer.period,
    exactIntegers: exactIntegers ?? outer.exactIntegers,
  })
}

const negations = new WeakMap<ScopedBound, ScopedBound>()

export function negatedBound(bound: ScopedBound): ScopedBound {
  const negated = negations.get(bound) ?? { ...bound, negated: true }
  negations.set(bound, negated)
  return negated
}
