import { escapeInCmdQuotes, quoteForCmd, quotePosix } from '../base/shell-quote.js'
import { argumentsForCmd } from './cmd/arguments.js'
import type { ShellName } from './shell-names.js'
import { DEFAULT_SHELL } from './shells.js'

export type PlaceholderValues = Readonly<Record<string, string | undefined>>

/** `${HOME}` is the shell's own. */
export const PLACEHOLDER = /(?<!\$)\{([A-Za-z_][\w-]*)\}/g
/** With the single quotes around it, which mean nothing to cmd, or the backslashes before it. */
const CMD_PLACEHOLDER = new RegExp(`'${PLACEHOLDER.source}'|(\\\\*)${PLACEHOLDER.source}`, 'g')

/** These hold shell words, so they are not quoted. */
const SHELL_WORDS: readonly string[] = ['args', 'program']
const ABSOLUTE_PATHS: readonly string[] = ['root', 'work', 'expected', 'actual']

/** Quotes one word for a suite's shell. */
export function quoteWord(word: string, shell: ShellName = DEFAULT_SHELL): string {
  return shell === 'cmd' ? quoteForCmd(word) : quotePosix(word)
}

/** Fills a shell command. A value stays one literal word, even where the command puts quotes around it. */
export function fillCommand(
  template: string,
  values: PlaceholderValues,
  shell: ShellName = DEFAULT_SHELL,
): string {
  const lookUp = (name: string): string | undefined =>
    Object.hasOwn(values, name) ? values[name] : undefined
  return (shell === 'cmd' ? fillForCmd(template, lookUp) : fillForSh(template, lookUp)).trim()
}

function fillForSh(template: string, lookUp: (name: string) => string | undefined): string {
  return template.replace(PLACEHOLDER, (whole, name: string, offset: number) => {
    const given = lookUp(name)
    const quote = openQuote(template.slice(0, offset))
    // In a comment, a line break in the value would start a command.
    if (given === undefined || quote === '#') return whole
    if (SHELL_WORDS.includes(name)) return given
    // Git's bash and programs for Windows both take forward slashes.
    const isWindowsPath = process.platform === 'win32' && ABSOLUTE_PATHS.includes(name)
    const value = isWindowsPath ? given.replaceAll('\\', '/') : given
    if (quote === "'") return value.replaceAll("'", `'\\''`)
    return quote === '"' ? value.replace(/["$`\\]/g, '\\$&') : quotePosix(value)
  })
}

function fillForCmd(template: string, lookUp: (name: string) => string | undefined): string {
  return template.replace(
    CMD_PLACEHOLDER,
    (whole, enclosed: string | undefined, backslashes: string | undefined, bare: string, offset: number) => {
      const name = enclosed ?? bare
      const value = lookUp(name)
      if (value === undefined) return whole
      const lead = backslashes ?? ''
      if (SHELL_WORDS.includes(name)) return lead + (name === 'args' ? argumentsForCmd(value) : value)
      // Left outside, a backslash would escape the quote that opens the value.
      if (template.slice(0, offset).split('"').length % 2 === 1) return quoteForCmd(lead + value)
      const text = enclosed === undefined ? lead + value : `'${value}'`
      return escapeInCmdQuotes(text, template[offset + whole.length] === '"')
    },
  )
}

/** The quote, bracket or comment that is open at the end of a piece of shell code. */
function openQuote(code: string): string | undefined {
  const open: string[] = []
  for (const [token] of code.matchAll(/\\.|\$\(|(?<=^|\s)#|["'`()\n]/gs)) {
    const inside = open.at(-1)
    if (inside === '#') {
      if (token === '\n') open.pop()
    } else if (inside === "'") {
      if (token.endsWith("'")) open.pop()
    } else if (token === inside || (token === ')' && inside?.endsWith('('))) {
      if (token === '(' || token === '$(') open.push(token)
      else open.pop()
    } else if (['$(', '`', '"'].includes(token) || (inside !== '"' && ["'", '(', '#'].includes(token))) {
      open.push(token)
    }
  }
  return open.at(-1)
}
