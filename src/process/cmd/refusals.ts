import type { CommandLine } from './command-line.js'
import { isProgram, type SearchContext } from './program-search.js'

/** cmd takes 8,191 characters, its own name and flags included. */
const LONGEST_COMMAND = 8100
/** cmd passes single quotes on, so these interpreters would see only a string literal, and exit with status 0. */
const CODE_IN_SINGLE_QUOTES = /(?:^|[\s\\/&|(])(?:node|py|python[\d.]*|Rscript|julia)(?:\.exe)? +-[ce] +'/i

/** Why cmd would silently run less than a command says, or something else, and how to fix that. */
export function reasonToRefuse(line: CommandLine, context: SearchContext): string | undefined {
  const { text, bare, programs } = line
  if (/[\r\n]/.test(text)) return 'cmd would run only the first line of the command; join the lines with &&'
  if (hasCommandAfterSemicolon(line, context))
    return 'cmd would not run what follows ";" in the command; write && instead'
  if (hasOperatorInSingleQuotes(bare))
    return 'cmd would obey the <, >, | or & between single quotes in the command; use double quotes'
  if (CODE_IN_SINGLE_QUOTES.test(bare))
    return 'cmd would pass on the single quotes around the code, which would then not run; use double quotes'
  const script = programs.find(({ name }) => /\.sh$/i.test(name))
  if (script) return `cmd would open ${script.name} as a document, and not see its output; start it with bash`
  if (text.length > LONGEST_COMMAND) return 'the command is longer than cmd allows; shorten it'
  if (context.cwd.startsWith('\\\\'))
    return 'cmd would leave a network folder for the Windows folder; give the share a drive letter'
  return undefined
}

/** A semicolon inside a word usually joins a list, as in `-cp a.jar;b.jar`. */
function hasCommandAfterSemicolon({ bare }: CommandLine, context: SearchContext): boolean {
  if (/^for\s/i.test(bare)) return false
  return (
    /;\s|\s;/.test(bare) ||
    [...bare.matchAll(/;([^\s;"&|<>]+)/g)].some(
      ([, word = '']) => /^(echo|exit)$/.test(word) || isProgram(word, context),
    )
  )
}

/** In a `for` loop, single quotes are cmd's own. */
function hasOperatorInSingleQuotes(bare: string): boolean {
  const quoted = [...bare.matchAll(/(?<=^|[\s=])'[^']*'/g)]
  return !/^for\s/i.test(bare) && quoted.some(([text]) => /[<>|&]/.test(text))
}
