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

/** For each match of a user's pattern in an input: the first group that took part in it, or with no group all of it. */
export function capturesIn(path: string, pattern: string): string[] {
  const text = textOf(path)
  const matches = withinMatchLimit(pattern, shownPath(path), () => [
    ...text.matchAll(new RegExp(pattern, 'gm')),
  ])
  return matches.map(([whole, ...groups]) =>
    groups.length === 0 ? whole : (groups.find((group) => group !== undefined) ?? ''),
  )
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
