import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { withinMatchLimit } from '../base/limited-match.js'
import { shownPath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { readTextFile } from '../base/text-file.js'
import { UsageError } from '../base/usage-error.js'

/** The first match of a user's pattern in an input. */
export function firstMatchIn(path: string, pattern: string): RegExpExecArray | null {
  const text = textOf(path, bytesOf(path))
  return withinMatchLimit(pattern, shownPath(path), () => new RegExp(pattern, 'm').exec(text))
}

/** The text of one match: its first group that matched, or the whole match if the pattern has no group. */
interface InputMatch {
  readonly text: string
  /** Where the match starts in the input, from 1. */
  readonly line: number
  /** With `latin1`, each character of `text` is one byte of an input that is not Unicode. */
  readonly encoding: 'utf8' | 'latin1'
}

export function capturesIn(path: string, pattern: string): InputMatch[] {
  const bytes = bytesOf(path)
  const encoding = isUtf8(bytes) || isUtf16(bytes) ? 'utf8' : 'latin1'
  const input = encoding === 'utf8' ? textOf(path, bytes) : bytes.toString(encoding).replace(/\r\n?/g, '\n')
  const matches = withinMatchLimit(pattern, shownPath(path), () => [
    ...input.matchAll(new RegExp(Buffer.from(pattern).toString(encoding), 'gm')),
  ])
  let line = 1
  return matches.map((match, at) => {
    const [whole, ...groups] = match
    line += input.slice(matches[at - 1]?.index ?? 0, match.index).split('\n').length - 1
    return {
      text: groups.length === 0 ? whole : (groups.find((group) => group !== undefined) ?? ''),
      line,
      encoding,
    }
  })
}

/** Decodes an input leniently, since only the part that the pattern matches has to be readable. */
function textOf(path: string, bytes: Buffer): string {
  return isUtf16(bytes) ? readTextFile(path) : new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n')
}

function isUtf16(bytes: Buffer): boolean {
  return ['fffe', 'feff'].includes(bytes.toString('hex', 0, 2))
}

function bytesOf(path: string): Buffer {
  try {
    return readFileSync(path)
  } catch (error) {
    throw new UsageError(`Cannot search the input ${shownPath(path)}: ${plainCause(error)}.`)
  }
}
