import { counted } from '../../base/display.js'
import type { Warning } from '../../base/warning.js'
import { patternNames, ruleName } from '../rules/rule-names.js'
import type { Rules } from '../rules/rules.js'
import { allowListNames, unusedPatternWarning } from './rule-warnings.js'

/** What is known of the patterns in one output's rules. */
export interface PatternUse {
  readonly rules: Rules
  /**
   * The names of the patterns that match nothing. Absent if the output was not read, so any pattern may
   * match.
   */
  readonly unusedPatterns?: readonly string[]
  readonly isStderr?: boolean
}

/** The warnings that are true of one output, whatever the suite's other outputs contain. */
export function ownWarnings(warnings: readonly Warning[] = [], isStderr: boolean = false): Warning[] {
  return warnings.filter(
    ({ code }) => code !== 'unused-pattern' && !(isStderr && code === 'all-lines-ignored'),
  )
}

/**
 * Warns about each pattern that matches in none of the outputs that share it. `uses` must therefore list
 * every output with these rules, even those that were not read. Each warning comes with the outputs that it
 * is about.
 */
export function sharedPatternWarnings<Use extends PatternUse>(
  uses: readonly Use[],
): { warning: Warning; uses: Use[] }[] {
  const suspects = new Map<string, Use[]>(
    uses.flatMap(({ unusedPatterns = [] }) => unusedPatterns.map((pattern) => [pattern, []])),
  )
  for (const use of uses) {
    if (suspects.size === 0) break
    // The patterns do not apply to an output that a checker compares.
    if (use.rules.checker !== undefined) continue
    const excused = use.isStderr ? allowListNames(use.rules) : []
    const keys = Object.keys(use.rules.fields ?? {}).map((key) => ruleName('fields', key))
    for (const pattern of new Set([...patternNames(use.rules), ...keys])) {
      if (use.unusedPatterns?.includes(pattern) && !excused.includes(pattern))
        suspects.get(pattern)?.push(use)
      else suspects.delete(pattern)
    }
  }
  return [...suspects].map(([pattern, own]) => ({
    warning: unusedPatternWarning(
      pattern,
      own.length > 1 ? `any of ${counted(own.length, 'output')}` : undefined,
    ),
    uses: own,
  }))
}
