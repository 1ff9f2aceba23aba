import { comparesNumbers } from '../rules/rule-queries.js'
import type { Rules } from '../rules/rules.js'

/** With a filter, an oracle such as results.csv.gz is read according to the extension before the last one. */
const PACKED = '(?:\\.(?:gz|bz2|xz|zst))?$'
const JSON_NAME = new RegExp(`\\.jsonl?${PACKED}`, 'i')
const TABLE_NAME = new RegExp(`\\.[ct]sv${PACKED}`, 'i')

/** The format for text whose numbers are compared. */
export function numericFormat(rules: Rules, name: string = ''): 'table' | 'numeric' {
  return TABLE_NAME.test(name) || rules.columns === 'by-name' ? 'table' : 'numeric'
}

/** The format that `as: auto` picks for content that is not binary. */
export function textFormatFor(rules: Rules, name: string = ''): 'text' | 'numeric' | 'table' | 'json' {
  if (JSON_NAME.test(name)) return 'json'
  return comparesNumbers(rules) ? numericFormat(rules, name) : 'text'
}
