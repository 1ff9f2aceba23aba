import type { Content } from '../../base/content.js'
import { compare } from '../compare.js'
import type { CompareContext, Outcome } from '../outcome.js'
import type { Rules } from '../rules/rules.js'
import { compareInThread, needsThread } from './pool.js'

/**
 * `compare`, in a worker thread where it could be slow: it then runs beside other tests,
 * and the time limit and the signal can stop it even in the middle of a regular expression.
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
  // Commands are started from this thread.
  const staysHere = rules.filter !== undefined || rules.checker !== undefined
  const how = !staysHere && needsThread(expected, actual, rules, context) ? compareInThread : compare
  return how(expected, actual, rules, context)
}
