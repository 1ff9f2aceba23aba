import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { type Content, sizeOf } from '../../base/content.js'
import type { CompareContext } from '../outcome.js'
import { hasUserPattern } from '../rules/rule-queries.js'
import type { Rules } from '../rules/rules.js'

/** When the two sides together are smaller than this, comparing them takes less time than starting a thread. */
const LARGE_BYTES = 2 << 20

/** The build puts this file beside each bundle. Code that runs from src/ has no such file, and so uses no threads. */
export const WORKER_FILE = join(typeof __dirname === 'string' ? __dirname : '', 'compare-worker.js')

let hasWorkerFile: boolean | undefined

/**
 * Whether to compare in a worker thread. A user's regular expression needs one, because it may take practically
 * forever on some line. Large content needs one only under a time limit, as in a run where other tests would wait.
 */
export function needsThread(
  expected: Content,
  actual: Content,
  rules: Rules,
  { timeout }: CompareContext,
): boolean {
  const isLarge = timeout !== undefined && sizeOf(expected) + sizeOf(actual) >= LARGE_BYTES
  if (!isLarge && !hasUserPattern(rules)) return false
  hasWorkerFile ??= existsSync(WORKER_FILE)
  return hasWorkerFile
}
