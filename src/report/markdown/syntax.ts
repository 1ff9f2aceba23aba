// Text from a report reaches Markdown only through these functions. A backslash cannot stop a
// mention or an autolink, so whatever is not a plain word is set as code, where GitHub leaves it alone.
import { grouped, shorten, visibleLine, visibleText } from '../../base/display.js'

const PLAIN_WORD = /^["'(]*[-+]?[\p{L}\p{N}]+(?:[-+.,'_/][\p{L}\p{N}]+)*[%"').,:;?!]*$/u
/** A quotation stays in one piece, so that a pattern such as '^# time' is not cut at its blank. */
const QUOTATION_OR_WORD = /(['"])(?:(?!\1).)*\1[.,;:]?(?= |$)|[^ ]+/g
const AUTOLINKED = /www\.|GH-\d/i
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' }

export function code(text: string, limit: number = 160): string {
  const shown = shorten(visibleLine(text), limit) || ' '
  const ticks = '`'.repeat(longestBacktickRun(shown) + 1)
  const padding = /^[` ]|[` ]$/.test(shown) && shown.trim() ? ' ' : ''
  return `${ticks}${padding}${shown}${padding}${ticks}`
}

/** A sentence that may quote program output. It must not start a line, where "1." would open a list. */
export function prose(text: string, limit: number = 300): string {
  return (shorten(visibleLine(text), limit).match(QUOTATION_OR_WORD) ?? []).map(prosePiece).join(' ')
}

function prosePiece(piece: string): string {
  const words = piece.split(' ').filter(Boolean)
  if (words.every((word) => word === '=' || (PLAIN_WORD.test(word) && !AUTOLINKED.test(word))))
    return words.join(' ')
  const [, core = piece, stop = ''] = /^(.+?)([.,;:]?)$/u.exec(piece) ?? []
  return code(core, piece.length) + stop
}

/** Like `code`, but for the summary of a fold, where GitHub does not read Markdown. */
export function htmlCode(text: string): string {
  return `<code>${shorten(visibleLine(text), 160).replace(/[&<>]/g, (sign) => ENTITIES[sign] ?? '')}</code>`
}

export function fenced(text: string, language: 'diff' | 'mermaid' | 'sh' | 'text'): string {
  const shown = visibleText(text).replace(/\n$/, '')
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(shown) + 1))
  return `${fence}${language}\n${shown}\n${fence}`
}

/** The first lines of a text, each of bounded length, with an ellipsis for the rest. */
export function excerpt(text: string, lineLimit: number): string {
  const lines = visibleText(text).replace(/\n$/, '').split('\n')
  const kept = lines.slice(0, lineLimit).map((line) => shorten(line, 400))
  return [...kept, ...(lines.length > lineLimit ? ['…'] : [])].join('\n')
}

export function fold(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`
}

/** Columns that are empty in every row are left out. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const used = header.map((_, column) => rows.some((row) => row[column]))
  const line = (cells: readonly string[]): string =>
    `| ${cells
      .filter((_, column) => used[column])
      .map((cell) => cell.replaceAll('|', '\\|'))
      .join(' | ')} |`
  return [header, header.map(() => ':--'), ...rows].map(line).join('\n')
}

/** Joins the parts with blank lines, and leaves out the empty ones. */
export function blocks(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n')
}

/** Such as "`a`, `b` and 3 more". */
export function codeList(names: readonly string[], limit: number): string {
  const shown = names.slice(0, limit).map((name) => code(name))
  const rest = names.length - shown.length
  return rest > 0 ? `${shown.join(', ')} and ${grouped(rest)} more` : shown.join(', ')
}

function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0)
}
