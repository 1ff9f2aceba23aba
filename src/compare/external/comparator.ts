import { readFileSync } from 'node:fs'
import type { Content } from '../../base/content.js'
import type { Outcome } from '../outcome.js'
import type { FileComparator } from '../rules/rules.js'
import { rejected } from './rejected.js'

/** Returns undefined when the comparator hands the file back to the rules. */
export async function askComparator(
  comparator: FileComparator,
  expected: Content,
  actual: Content,
  name: string,
): Promise<Outcome | undefined> {
  const bytesOf = (content: Content): Uint8Array =>
    'bytes' in content ? content.bytes : readFileSync(content.path)
  // In a comparator such as (a, b, limit = 1e-6), a third argument would replace the default.
  const file = comparator.length === 2 ? [] : [{ name }]
  // A comparator in plain JavaScript can return anything, and only `true` may count as a pass.
  const verdict: unknown = await Reflect.apply(comparator, undefined, [
    bytesOf(expected),
    bytesOf(actual),
    ...file,
  ])
  if (verdict === 'rules') return undefined
  const { equal, message }: { equal?: unknown; message?: unknown } =
    typeof verdict === 'object' && verdict !== null ? verdict : { equal: verdict }
  if (equal === true) return { comparison: { equal, as: 'comparator' } }
  if (equal !== false)
    return rejected(
      'comparator',
      "the comparator must return true, false or { equal, message }, or else 'rules'",
      '',
    )
  const [first = '', ...rest] = typeof message === 'string' ? message.trim().split('\n') : []
  return rejected('comparator', first || 'the comparator found a difference', rest.join('\n'))
}
