import { isDeepStrictEqual } from 'node:util'
import type { KeyPath } from '../../base/validate.js'
import type { Rules } from '../../compare/rules/rules.js'
import { toYaml, valueAt, withValue } from '../shared/yaml-edit.js'

/** Rules as YAML to paste. */
export function rulesAsYaml(rules: Rules): string {
  return toYaml({ compare: spelt(rules) })
}

/** The text of oracle.yml with `rules` set in the `compare` of the mapping at `path`. */
export function withRules(text: string, path: KeyPath, rules: Rules): string {
  const oracle = valueAt(text, path)
  if (typeof oracle === 'string') return withValue(text, path, { oracle, compare: spelt(rules) })
  return merged(text, [...path, 'compare'], spelt(rules))
}

/** Adds to what is there piece by piece, so that the comments within it stay. */
function merged(text: string, path: KeyPath, wanted: unknown): string {
  const present = valueAt(text, path)
  if (isDeepStrictEqual(present, wanted)) return text
  if (typeof present !== 'object' || typeof wanted !== 'object' || !wanted)
    return withValue(text, path, wanted)
  const entries = Array.isArray(wanted) ? [...wanted.entries()] : Object.entries(wanted)
  return entries.reduce((edited: string, [key, value]) => merged(edited, [...path, key], value), text)
}

function spelt(rules: object): Record<string, unknown> {
  const speltField = ([name, field]: [string, unknown]): [string, unknown] => [
    name,
    typeof field === 'object' && field ? spelt(field) : field,
  ]
  return Object.fromEntries(
    Object.entries(rules).map(([key, value]) => [
      key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
      key === 'fields' ? Object.fromEntries(Object.entries(value).map(speltField)) : value,
    ]),
  )
}
