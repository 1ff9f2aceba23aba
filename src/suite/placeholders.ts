import { quoteForShell, quotePosix } from '../base/shell-quote.js'
import { escapeGlob, isGlob } from './find-files.js'

export type Values = Readonly<Record<string, string | undefined>>

export const BUILT_IN_PLACEHOLDERS = [
  'input',
  'name',
  'stem',
  'dir',
  'root',
  'work',
  'args',
  'program',
] as const

/** `${HOME}` is the shell's own. */
const PLACEHOLDER = /(?<!\$)\{([A-Za-z_][\w-]*)\}/g

/** These hold shell words, so they are not quoted. */
const SHELL_WORDS: readonly string[] = ['args', 'program']

export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].map((match) => match[1] ?? '')
}

/** Fills in one pass, so braces in a value stay text. Braces that name no value stay too. */
export function fill(template: string, values: Values, encode: (value: string) => string = String): string {
  return template.replace(PLACEHOLDER, (whole, name: string) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined
    return value === undefined ? whole : encode(value)
  })
}

/** Fills a shell command. A value stays one literal word, even where the command puts quotes around it. */
export function fillCommand(template: string, values: Values): string {
  return template
    .replace(PLACEHOLDER, (whole, name: string, offset: number) => {
      const value = Object.hasOwn(values, name) ? values[name] : undefined
      const quote = openQuote(template.slice(0, offset))
      // In a comment, a line break in the value would start a command.
      if (value === undefined || quote === '#') return whole
      if (SHELL_WORDS.includes(name)) return value
      if (process.platform === 'win32')
        return quote === '"' ? `"${quoteForShell(value)}"` : quoteForShell(value)
      if (quote === "'") return value.replaceAll("'", `'\\''`)
      return quote === '"' ? value.replace(/["$`\\]/g, '\\$&') : quotePosix(value)
    })
    .trim()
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

/** Fills a path that may be a glob: `base` is its fixed start, `pattern` the rest. Values never act as globs. */
export function fillGlob(template: string, values: Values): { base: string; pattern?: string } {
  const steps = template.split('/')
  const first = steps.findIndex((step) => isGlob(fill(step, values, () => 'x')))
  if (first < 0) return { base: fill(template, values) }
  return {
    base: fill(steps.slice(0, first).join('/'), values) || (template.startsWith('/') ? '/' : '.'),
    pattern: fill(steps.slice(first).join('/'), values, escapeGlob),
  }
}
