import type { Content } from '../../base/content.js'
import { compare } from '../compare.js'
import { withOracleName } from '../oracle-errors.js'
import type { CompareContext, Outcome } from '../outcome.js'
import { usesCommands } from '../rules/rule-queries.js'
import type { Rules } from '../rules/rules.js'
import { needsThread } from './needs-thread.js'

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
    const { askComparator } = await import('../external/comparator.js')
    const outcome = await askComparator(comparator, expected, actual, context.name ?? '', context.signal)
    if (outcome) return outcome
  }
  // Only the main thread starts commands. After a filter has run, its output may still go to a worker.
  if (usesCommands(rules) || !needsThread(expected, actual, rules, context))
    return compare(expected, actual, rules, context)
  const { compareInThread } = await import('./pool.js')
  return withOracleName(context.name, () => compareInThread(expected, actual, rules, context))
}
