import { type Content, sliceOf } from '../../../base/content.js'
import { comparesNumbers, filtersLines } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'

export function isGzip(content: Content): boolean {
  const [first, second, method, flags = 0xff] = sliceOf(content, 0, 4)
  return first === 0x1f && second === 0x8b && method === 8 && flags < 0x20
}

/** Whether the rules concern the unpacked content. If they do not, the compressed bytes are compared. */
export function looksInside(rules: Rules): boolean {
  const as = rules.as ?? 'auto'
  if (as !== 'auto') return as !== 'bytes'
  return comparesNumbers(rules) || filtersLines(rules) || rules.raw !== undefined || rules.unordered === true
}
