import { readFileSync } from 'node:fs'
import { asBuffer, type Content } from '../base/content.js'
import type { CompareContext, Outcome } from './outcome.js'
import type { Rules } from './rules.js'

export type { CompareContext, Outcome }

/** Judges `actual` against the oracle `expected`. Throws a UsageError when a rule cannot apply. */
export async function compare(
  expected: Content,
  actual: Content,
  rules: Rules,
  context: CompareContext = {},
): Promise<Outcome> {
  context.signal?.throwIfAborted()
  const [left, right] = [bytesOf(expected), bytesOf(actual)]
  if (context.comparator) {
    const verdict = await context.comparator(left, right)
    const equal = verdict === true || (typeof verdict === 'object' && verdict.equal === true)
    return { comparison: { equal, as: 'comparator' } }
  }
  if (left.equals(right)) return { comparison: { equal: true, as: 'text' } }
  const { compareLines } = await import('./compare-lines.js')
  return compareLines(left.toString('latin1'), right.toString('latin1'), rules)
}

function bytesOf(content: Content): Buffer {
  return 'bytes' in content ? asBuffer(content.bytes) : readFileSync(content.path)
}
