import { maskName, ruleName } from '../rules/rule-names.js'
import type { Rules } from '../rules/rules.js'
import { userPattern } from '../rules/user-pattern.js'

/**
 * Nobody writes a pattern for these made-up lines, so a pattern that matches them matches far more than was
 * meant.
 */
const ANY_LINE = 'qzj 7.25 Xv'
const ANY_ROW = '7.25 3.125'

/** Whether `ignore-lines` drops arbitrary lines, and not just particular lines that may come and go. */
export function ignoresAnyLine({ ignoreLines = [] }: Rules): boolean {
  return ignoreLines.some((source) => userPattern(source, 's').test(ANY_LINE))
}

/** The names of the patterns that hide numbers whatever their label. */
export function rulesHidingAnyNumber({ ignoreLines = [], maskLines = [], masks = [] }: Rules): string[] {
  const fits = (source: string): boolean => userPattern(source, 's').test(ANY_ROW)
  return [
    ...ignoreLines.filter(fits).map((source) => ruleName('ignoreLines', source)),
    ...maskLines.filter(fits).map((source) => ruleName('maskLines', source)),
    ...masks.filter((mask) => typeof mask === 'object' && 'regex' in mask && fits(mask.regex)).map(maskName),
  ]
}

/** Whether a stray bar, as in `^iterations|` or `| total |`, makes a pattern match any line. */
export function hasEmptyAlternative(source: string): boolean {
  return /^\^?\||\|\||\|\$?$/.test(source.replace(/\\./g, 'x')) && userPattern(source, 's').test(ANY_LINE)
}
