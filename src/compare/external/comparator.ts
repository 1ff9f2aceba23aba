import { readFileSync } from 'node:fs'
import type { Content } from '../../base/content.js'
import type { Outcome } from '../outcome.js'
import type { Comparator } from '../rules/rules.js'
import { rejected } from './rejected.js'

export async function askComparator(
  comparator: Comparator,
  expected: Content,
  actual: Content,
): Promise<Outcome> {
  const bytesOf = (content: Content): Uint8Array =>
    'bytes' in content ? content.bytes : readFileSync(content.path)
  // A caller without types can return anything, and nothing but true may pass.
  const verdict: unknown = await comparator(bytesOf(expected), bytesOf(actual))
  const { equal, message }: { equal?: unknown; message?: unknown } =
    typeof verdict === 'object' && verdict !== null ? verdict : { equal: verdict }
  if (equal === true) return { comparison: { equal, as: 'comparator' } }
  if (equal !== false)
    return rejected('comparator', 'the comparator must return true, false or { equal, message }', '')
  const [first = '', ...rest] = typeof message === 'string' ? message.trim().split('\n') : []
  return rejected('comparator', first || 'the comparator found a difference', rest.join('\n'))
}
