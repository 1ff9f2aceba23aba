import type { Rules } from './rules/rules.js'

export const MODES = ['auto', 'bytes', 'text', 'numeric', 'table', 'json'] as const

export type TextMode = 'text' | 'numeric' | 'table' | 'json'

/** With a filter, an oracle such as results.csv.gz is read for what it unpacks to. */
const PACKED = '(?:\\.(?:gz|bz2|xz|zst))?$'
const JSON_NAME = new RegExp(`\\.jsonl?${PACKED}`, 'i')
const TABLE_NAME = new RegExp(`\\.[ct]sv${PACKED}`, 'i')

export function hasFields({ fields }: Rules): boolean {
  return fields !== undefined && Object.keys(fields).length > 0
}

export function comparesNumbers(rules: Rules): boolean {
  const tolerance = rules.tolerance ?? rules.relTolerance ?? rules.lastDigit ?? rules.peakTolerance
  return tolerance !== undefined || hasFields(rules)
}

export function numericMode(name: string = ''): 'table' | 'numeric' {
  return TABLE_NAME.test(name) ? 'table' : 'numeric'
}

/** How `as: auto` reads content that is not binary. */
export function textMode(rules: Rules, name: string = ''): TextMode {
  if (JSON_NAME.test(name)) return 'json'
  return comparesNumbers(rules) ? numericMode(name) : 'text'
}
