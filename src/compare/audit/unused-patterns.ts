import { counted } from '../../base/display.js'
import type { Warning } from '../../base/warning.js'
import { patternNames, ruleName, sectionName } from '../rules/rule-names.js'
import type { Rules } from '../rules/rules.js'
import { ruleWarning } from './warning-codes.js'

/** Matches the name of an oracle for stderr, such as a.in.err or stderr.txt. */
export const STDERR_NAME = /(?:^|[./\\_-])(?:std)?err(?:\.\w+)?$/i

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
  const unusedIn = new Map<string, Use[]>(
    uses.flatMap(({ unusedPatterns = [] }) => unusedPatterns.map((pattern) => [pattern, []])),
  )
  for (const use of uses) {
    if (unusedIn.size === 0) break
    // The patterns do not apply to an output that a checker compares.
    if (use.rules.checker !== undefined) continue
    const excused = use.isStderr ? allowListNames(use.rules) : []
    const keys = Object.keys(use.rules.fields ?? {}).map((key) => ruleName('fields', key))
    for (const pattern of new Set([...patternNames(use.rules), ...keys])) {
      if (use.unusedPatterns?.includes(pattern) && !excused.includes(pattern))
        unusedIn.get(pattern)?.push(use)
      else unusedIn.delete(pattern)
    }
  }
  return [...unusedIn].map(([pattern, own]) => ({
    warning: unusedPatternWarning(
      pattern,
      own.length > 1 ? `any of ${counted(own.length, 'output')}` : undefined,
    ),
    uses: own,
  }))
}

export function unusedPatternWarning(pattern: string, place: string | undefined): Warning {
  const where = place === undefined ? '' : ` in ${place}`
  return ruleWarning(
    'unused-pattern',
    `${pattern} matches nothing${where}. Correct the pattern, or remove it.`,
  )
}

/**
 * The names of the patterns that drop lines. For stderr these list the messages that are allowed, which are
 * usually absent.
 */
function allowListNames({ ignoreLines = [], sections = [] }: Rules): string[] {
  return [
    ...ignoreLines.map((pattern) => ruleName('ignoreLines', pattern)),
    ...sections.filter(({ ignore }) => ignore).map(sectionName),
  ]
}

/** The unused patterns, without the allow-list of an oracle that is named like stderr. */
export function reportablePatterns(unused: readonly string[], rules: Rules, name: string = ''): string[] {
  const excused = unused.length > 0 && STDERR_NAME.test(name) ? allowListNames(rules) : []
  return unused.filter((pattern) => !excused.includes(pattern))
}
