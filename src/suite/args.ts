import { shownPath } from '../base/paths.js'
import { readTextFile } from '../base/text-file.js'
import { UsageError } from '../base/usage-error.js'
import { firstMatchIn } from './input-patterns.js'

/** A quoted string, an escaped character, a comment, or any other character. */
const SHELL_TOKEN = /'[^']*'|"(?:[^"\\]|\\.)*"|\\.|(?<=^|\s)#[^\n]*|./gs

export function argsFromFile(path: string): string {
  return onOneLine(readTextFile(path), path)
}

/** The first match of `pattern` in an input: its first group, or all of it. */
export function argsFromInput(path: string, pattern: string): string {
  const match = firstMatchIn(path, pattern)
  const words = match?.[match.length > 1 ? 1 : 0] ?? ''
  if (/[\0\ufffd]/.test(words)) {
    throw new UsageError(
      `${shownPath(path)}: the encoding of its arguments is not UTF-8. Save the file as UTF-8.`,
    )
  }
  return onOneLine(words, path)
}

/** Removes line breaks and comments, as either would end the command that the arguments go into. */
function onOneLine(text: string, path: string): string {
  let words = ''
  for (const { 0: token, index } of text.matchAll(SHELL_TOKEN)) {
    if (token === "'" || token === '"') {
      const line = text.slice(0, index).split('\n').length
      throw new UsageError(
        `${shownPath(path)}:${line}: a ${token} in the arguments is never closed. Close it, or write \\${token}.`,
      )
    }
    if (token === '\n') words += ' '
    else if (token !== '\\\n' && !token.startsWith('#')) words += token
    else if (token === '#' && /\S/.test(text[index - 1] ?? ' ')) words += token
  }
  return words.replace(/^\s+|(?<!\\)\s+$/g, '')
}
