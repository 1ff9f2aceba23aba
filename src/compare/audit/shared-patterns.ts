import { counted } from '../../base/display.js'
import type { Warning } from '../../base/warning.js'
import { patternNames, ruleName } from '../rules/rule-names.js'
import type { Rules } from '../rules/rules.js'
import { allowListNames, unusedPatternWarning } from './rule-warnings.js'

/** What is known of the patterns in one output's rules. */
export interface PatternUse {
  readonly rules: Rules
  /** The names of those that match nothing. Absent where the output was not read, so that any may match. */
  readonly unusedPatterns?: readonly string[]
  readonly isStderr?: boolean
}

/** The warnings that hold for one output of many, whatever the others hold. */
export function ownWarnings(warnings: readonly Warning[] = [], isStderr: boolean = false): Warning[] {
  return warnings.filter(
    ({ code }) => code !== 'unused-pattern' && !(isStderr && code === 'all-lines-ignored'),
  )
}

/**
 * A pattern that several outputs share is healthy if it matches in any of them. So `uses` must hold every output
 * that has these rules, those that were not read too. Each warning comes with the outputs that it is about.
 */
export function sharedPatternWarnings<Use extends PatternUse>(
  uses: readonly Use[],
): { warning: Warning; uses: Use[] }[] {
  const suspects = new Map<string, Use[]>(
    uses.flatMap(({ unusedPatterns = [] }) => unusedPatterns.map((pattern) => [pattern, []])),
  )
  for (const use of uses) {
    if (suspects.size === 0) break
    // A checker decides in place of the patterns.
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
