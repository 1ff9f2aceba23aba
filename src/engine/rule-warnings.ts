import { type Warning, withoutAllowed } from '../base/warning.js'
import { ownWarnings, type PatternUse, sharedPatternWarnings } from '../compare/index.js'
import type { ReportWarning } from '../report/report.js'
import type { Suite } from '../suite/test-case.js'
import { type ComparedOutput, lastOutcome } from './compare-outputs.js'

/** What one output says about its rules. */
export function ruleFindings(
  compared: ComparedOutput,
): PatternUse & { readonly warnings: readonly Warning[] } {
  const { rules, kind, allow } = compared.spec
  const outcome = lastOutcome(compared)
  const isStderr = kind === 'stderr'
  const warnings = withoutAllowed(ownWarnings(outcome?.comparison.warnings, isStderr), allow)
  return { rules, isStderr, unusedPatterns: outcome?.unusedPatterns, warnings }
}

/**
 * The patterns that match in no output of the whole suite. `found` is by test id. A test that it lacks, as in
 * a filtered run or a shard, may be the one that a pattern is for.
 */
export function unusedPatternWarnings(
  { tests }: Suite,
  found: ReadonlyMap<string, readonly PatternUse[] | undefined>,
): ReportWarning[] {
  const uses = tests.flatMap((test) =>
    (found.get(test.id) ?? test.outputs.map(({ rules }) => ({ rules }))).map((use) => ({ ...use, test })),
  )
  return sharedPatternWarnings(uses).flatMap(({ warning, uses: own }) => {
    const ids = own.filter(({ test }) => !test.allow.includes(warning.code)).map(({ test }) => test.id)
    if (ids.length === 0) return []
    // A pattern of many outputs is a matter of the settings, and a list of their tests would bury it.
    return [own.length === 1 ? { ...warning, tests: ids } : warning]
  })
}
