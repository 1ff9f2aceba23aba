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
  context: CompareContext = {},
): Promise<Outcome> {
  // Commands are started from this thread, and a function cannot leave it.
  const staysHere = context.comparator || rules.filter !== undefined || rules.checker !== undefined
  const how = !staysHere && needsThread(expected, actual, rules, context) ? compareInThread : compare
  return how(expected, actual, rules, context)
}
