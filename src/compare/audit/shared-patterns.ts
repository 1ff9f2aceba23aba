import type { Warning } from '../../base/warning.js'
import { patternNames } from '../rules/rule-names.js'
import type { Rules } from '../rules/rules.js'
import { unusedPatternWarning } from './rule-warnings.js'

/** The warnings that an allow-list gives: it may drop every line, and it lists lines that are seldom there. */
function isOfAllowList({ code, message }: Warning): boolean {
  return code === 'all-lines-ignored' || (code === 'unused-pattern' && message.startsWith('ignore-lines'))
}

/** A pattern that many outputs share is healthy if it matches in any of them. This decides that over a suite. */
export class SharedPatterns {
  /** By the message of its warning, whether each pattern has matched. */
  private readonly matched: Map<string, boolean> = new Map()

  /** Takes the warnings of one output, and gives back those that hold for it alone. */
  take(rules: Rules, warnings: readonly Warning[] = [], isStderr: boolean = false): Warning[] {
    const kept = warnings.filter((warning) => !(isStderr && isOfAllowList(warning)))
    for (const pattern of patternNames(rules)) {
      const { message } = unusedPatternWarning(pattern)
      this.matched.set(message, this.matched.get(message) || !kept.some((one) => one.message === message))
    }
    return kept.filter(({ code }) => code !== 'unused-pattern')
  }

  /** Holds only once every output that has these rules has been taken. */
  warnings(): Warning[] {
    return [...this.matched].flatMap(([message, matched]) =>
      matched ? [] : [{ code: 'unused-pattern', message }],
    )
  }
}
