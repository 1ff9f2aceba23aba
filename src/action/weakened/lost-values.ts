import { auditOutputs } from '../../commands/audit/audit-test.js'
import type { OutputSpec, TestCase } from '../../suite/test-case.js'
import { underOldRules } from './old-verdict.js'
import { type BeforeAndAfter, pairOutputs, type TestFolders } from './pair-tests.js'

interface LostValues {
  /** How many values were checked, and no longer are. */
  readonly values: number
  /** How many more could become 0 and still pass. */
  readonly couldBecomeZero: number
}

/** Audits a test's oracles under its old rules and its new ones. It starts no command. */
export async function lostValues(
  { before, after }: BeforeAndAfter<TestCase>,
  roots: TestFolders,
): Promise<LostValues> {
  const outputs: BeforeAndAfter<OutputSpec>[] = after
    ? pairOutputs(before, after, roots)
    : before.outputs.map((output) => ({ before: output }))
  let [values, couldBecomeZero] = [0, 0]
  for (const { before: was, after: now } of outputs) {
    const old = now ? { ...underOldRules(was, now, roots), pattern: was.pattern } : was
    const oldCounts = await countsOf(before, old, roots.before)
    const newCounts =
      after && now ? await countsOf(after, now, roots.after) : { values: 0, couldBecomeZero: 0 }
    if (!oldCounts || !newCounts) continue
    values += Math.max(0, oldCounts.values - newCounts.values)
    couldBecomeZero += Math.max(0, newCounts.couldBecomeZero - oldCounts.couldBecomeZero)
  }
  return { values, couldBecomeZero }
}

/**
 * Counts the values that are checked. Returns undefined where a filter or checker hides them, or the rules do not
 * fit the oracle.
 */
async function countsOf(test: TestCase, output: OutputSpec, root: string): Promise<LostValues | undefined> {
  if ((output.rules.filter ?? output.rules.checker) !== undefined) return undefined
  const alone = { ...test, outputs: [{ ...output, alternatives: [] }] }
  const audits = (await auditOutputs(alone, root, { runsFilter: false })).map(({ audit }) => audit)
  if (audits.some(({ error }) => error !== undefined)) return undefined
  return {
    values: audits.reduce((sum, { values }) => sum + values.checked, 0),
    couldBecomeZero: audits.reduce((sum, audit) => sum + audit.couldBecomeZero, 0),
  }
}
