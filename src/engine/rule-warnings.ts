import { type Warning, withoutAllowed } from '../base/warning.js'
import { ownWarnings, type PatternUse, sharedPatternWarnings } from '../compare/index.js'
import type { ReportWarning } from '../report/report.js'
import type { Suite } from '../suite/test-case.js'
import { type ComparedOutput, lastOutcome } from './compare-outputs.js'

/** The warnings about one output's rules, and the patterns that matched nothing in it. */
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
 * Warns of patterns that match in no output of the whole suite. `found` is by test id. A test that did not run, as
 * with a filter or a shard, is assumed to use all of its patterns.
 */
export function unusedPatternWarnings(
  { tests }: Suite,
  found: ReadonlyMap<string, readonly PatternUse[] | undefined>,
): ReportWarning[] {
  const uses = tests.flatMap((test) =>
    (found.get(test.id) ?? test.outputs.map(({ rules }) => ({ rules }))).map((use) => ({ test, ...use })),
  )
  return sharedPatternWarnings(uses).flatMap(({ warning, uses: own }) => {
    const ids = own.filter(({ test }) => !test.allow.includes(warning.code)).map(({ test }) => test.id)
    if (ids.length === 0) return []
    // The warning names a test only if one output has the pattern, as a long list of tests would bury the message.
    return [own.length === 1 ? { ...warning, tests: ids } : warning]
  })
}
