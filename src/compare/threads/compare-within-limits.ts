import type { Content } from '../../base/content.js'
import { compare } from '../compare.js'
import type { CompareContext, Outcome } from '../outcome.js'
import type { Rules } from '../rules/rules.js'
import { compareInThread, needsThread } from './pool.js'

/**
 * Runs `compare`, in a worker thread if it could be slow. There it runs alongside other tests, and the time
 * limit or the signal can stop it even in the middle of a regular expression.
 */
export async function compareWithinLimits(
  expected: Content,
  actual: Content,
  rules: Rules,
  { comparator, ...context }: CompareContext = {},
): Promise<Outcome> {
  if (comparator) {
    context.signal?.throwIfAborted()
    const { askComparator } = await import('../external/comparator.js')
    const outcome = await askComparator(comparator, expected, actual, context.name ?? '')
    if (outcome) return outcome
  }
  // Only the main thread starts commands. After a filter has run, its output may still go to a worker.
  const staysHere = rules.filter !== undefined || rules.checker !== undefined
  const how = !staysHere && needsThread(expected, actual, rules, context) ? compareInThread : compare
  return how(expected, actual, rules, context)
}
