import { quoteForCmd } from '../../base/shell-quote.js'
import { UsageError } from '../../base/usage-error.js'

const OPERATOR_OR_WORD = /(\d*[<>][<>&]?\d*|[|&;]+)|(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.?|[^\s<>|&;'"\\])+/gs
/** A backslash before a letter, digit or dot is kept: nobody escapes those, and Windows paths are full of them. */
const QUOTING = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\([^\w.])/gs
const EXPANSION = /`|\$[\w({]/

/** Arguments that are written for sh, as cmd must be given them for the program to get the same words. */
export function argumentsForCmd(text: string): string {
  return text.replace(OPERATOR_OR_WORD, (word, operator?: string) => {
    if (operator) return operator === ';' ? '; ' : operator
    if (EXPANSION.test(word.replace(/\\.|'[^']*'/gs, ''))) {
      throw new UsageError(
        `cmd cannot expand ${word} in the arguments; put it in single quotes if it is text, or set "shell: bash"`,
      )
    }
    // A program for Windows expands wildcards itself, unless they are quoted.
    if (/^[\w./*?-]+$/.test(word)) return word
    return quoteForCmd(
      word.replace(
        QUOTING,
        (_, single?: string, double?: string, escaped?: string) =>
          single ?? escaped ?? double?.replace(/\\(["$`\\])/g, '$1') ?? '',
      ),
    )
  })
}
