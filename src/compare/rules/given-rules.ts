import { isRegExp } from 'node:util/types'
import { UsageError } from '../../base/usage-error.js'
import { isRecord, kindOf } from '../../base/value-kind.js'

const PATTERN_LISTS = ['ignoreLines', 'maskLines', 'onlyLines']
const PATTERN_KEYS = ['match', 'from', 'to', 'regex']
/** Valid rules nest no deeper than this, so anything deeper is left for the schema to refuse. */
const DEEPEST = 4

/**
 * Converts a library caller's rules to what oracle.yml could hold: each RegExp becomes its source. Other
 * built-in objects are refused, because the schema would accept a Map as a mapping with no keys.
 */
export function asPlainRules(given: unknown, key = 'compare', depth = 0): unknown {
  if (typeof given !== 'object' || given === null || depth > DEEPEST) return given
  if (Array.isArray(given)) return given.map((entry) => asPlainRules(entry, key, depth + 1))
  if (isRecord(given)) {
    const single = ['masks', ...PATTERN_LISTS].find((name) => key !== 'fields' && isRegExp(given[name]))
    if (single) throw new UsageError(`Options: "${single}" must be a list. Write [${given[single]}].`)
    return Object.fromEntries(
      Object.entries(given).map(([name, value]) => [name, asPlainRules(value, name, depth + 1)]),
    )
  }
  if (isRegExp(given) && key === 'masks') return { regex: sourceOf(given, key) }
  if (isRegExp(given) && [...PATTERN_LISTS, ...PATTERN_KEYS].includes(key)) return sourceOf(given, key)
  throw new UsageError(
    `Options: "${key}" cannot take ${kindOf(given)}. Give plain objects, lists and values.`,
  )
}

function sourceOf(pattern: RegExp, key: string): string {
  // These two flags do not change what a pattern matches.
  const flags = pattern.flags.replace(/[gd]/g, '')
  if (flags === '') return pattern.source
  const example = flags.includes('i') ? ', such as /[Tt]ime/ for /time/i' : ''
  throw new UsageError(
    `Options: ${pattern} in "${key}" has the flag ${flags}, which rules do not take. Write it without flags${example}.`,
  )
}
