import { type Content, sliceOf } from '../../../base/content.js'
import { comparesNumbers, filtersLines } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'

export function isGzip(content: Content): boolean {
  const [first, second, method, flags = 0xff] = sliceOf(content, 0, 4)
  return first === 0x1f && second === 0x8b && method === 8 && flags < 0x20
}

/** Whether the rules speak of what the content holds. With no such rule, the packed bytes decide. */
export function looksInside(rules: Rules): boolean {
  const as = rules.as ?? 'auto'
  if (as !== 'auto') return as !== 'bytes'
  return comparesNumbers(rules) || filtersLines(rules) || rules.raw !== undefined || rules.unordered === true
}
