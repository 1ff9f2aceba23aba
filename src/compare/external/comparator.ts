import { readFileSync } from 'node:fs'
import { asBuffer, type Content } from '../../base/content.js'
import type { Outcome } from '../outcome.js'
import type { FileComparator } from '../rules/rules.js'
import { rejected } from './rejected.js'

/** Returns undefined when the comparator hands the file back to the rules. */
export async function askComparator(
  comparator: FileComparator,
  expected: Content,
  actual: Content,
  name: string,
  signal: AbortSignal | undefined,
): Promise<Outcome | undefined> {
  // In a comparator such as (a, b, limit = 1e-6), a third argument would replace the default.
  const file = comparator.length === 2 ? [] : [{ name }]
  // A comparator in plain JavaScript can return anything, and only `true` may count as a pass.
  const verdict: unknown = await unlessAborted(
    () => Reflect.apply(comparator, undefined, [copyOf(expected), copyOf(actual), ...file]),
    signal,
  )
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

/**
 * Bytes that share memory with nothing else. A comparator may change them, or read all of their `buffer`, and
 * Node keeps small buffers side by side in one pool.
 */
function copyOf(content: Content): Buffer {
  const bytes = 'bytes' in content ? content.bytes : readFileSync(content.path)
  if ('path' in content && bytes.byteLength === bytes.buffer.byteLength) return asBuffer(bytes)
  const copy = Buffer.alloc(bytes.length)
  copy.set(bytes)
  return copy
}

/** Stops waiting when the signal fires, as a comparator's promise may never settle. */
function unlessAborted(call: () => unknown, signal: AbortSignal | undefined): Promise<unknown> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const stop = (): void => reject(signal?.reason)
    signal?.addEventListener('abort', stop)
    new Promise((settle) => settle(call()))
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', stop))
  })
}
