import { readFileSync } from 'node:fs'
import { withinMatchLimit } from '../base/limited-match.js'
import { shownPath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { readTextFile } from '../base/text-file.js'
import { UsageError } from '../base/usage-error.js'

/** The first match of a user's pattern in an input. */
export function firstMatchIn(path: string, pattern: string): RegExpExecArray | null {
  const text = textOf(path)
  return withinMatchLimit(pattern, shownPath(path), () => new RegExp(pattern, 'm').exec(text))
}

/** What one match of a pattern gives: the first group that took part in it, or with no group all of it. */
export interface Captured {
  readonly text: string
  /** Where the match starts in the input, from 1. */
  readonly line: number
}

export function capturesIn(path: string, pattern: string): Captured[] {
  const input = textOf(path)
  const matches = withinMatchLimit(pattern, shownPath(path), () => [
    ...input.matchAll(new RegExp(pattern, 'gm')),
  ])
  let line = 1
  return matches.map((match, at) => {
    const [whole, ...groups] = match
    line += input.slice(matches[at - 1]?.index ?? 0, match.index).split('\n').length - 1
    return { text: groups.length === 0 ? whole : (groups.find((group) => group !== undefined) ?? ''), line }
  })
}

/** An input may be in any encoding, as long as the part that is searched for can be read. */
function textOf(path: string): string {
  try {
    const bytes = readFileSync(path)
    const isUtf16 = ['fffe', 'feff'].includes(bytes.toString('hex', 0, 2))
    return isUtf16 ? readTextFile(path) : new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n')
  } catch (error) {
    if (error instanceof UsageError) throw error
    throw new UsageError(`Cannot search the input ${shownPath(path)}: ${plainCause(error)}.`)
  }
}
