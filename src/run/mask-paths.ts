import { type Content, chunksOf, sliceOf } from '../base/content.js'
import { escapeRegex } from '../base/escape-regex.js'
import { isBinary } from '../compare/index.js'
import { OutputCollector } from '../process/output-collector.js'

/** A folder's absolute path, and the label that replaces it. */
export type PathLabel = readonly [path: string, label: string]

const HEAD_BYTES = 8192
/** How many characters of the previous chunk are kept for the pattern's look-behind. */
const LOOK_BEHIND_LENGTH = 256
/** How much of a path, after the folder, may have its slashes turned. */
const LONGEST_REST = 1024

/**
 * Replaces this machine's folders by their labels. Content that names no such folder is returned as the same
 * object. With `turnsSlashes`, the rest of each masked path gets forward slashes.
 */
export function maskPaths(
  content: Content,
  labels: readonly PathLabel[],
  newPath: () => string,
  turnsSlashes: boolean = false,
): Content {
  const encodedPaths = labels.flatMap(([path]) => encodingsOf(path))
  if (!mentionsAny(content, encodedPaths) || isBinary(sliceOf(content, 0, HEAD_BYTES))) return content
  const collector = new OutputCollector(newPath)
  for (const piece of replaced(content, labels, turnsSlashes)) collector.write(Buffer.from(piece, 'latin1'))
  return collector.end()
}

export function maskPathsInText(text: string, labels: readonly PathLabel[]): string {
  if (!labels.some(([path]) => text.includes(path))) return text
  return Buffer.from([...replaced({ bytes: Buffer.from(text) }, labels)].join(''), 'latin1').toString()
}

/** A Windows program often prints in code page 1252, whose accented letters have the same bytes as in Latin-1. */
function encodingsOf(path: string): Buffer[] {
  const hasCodePage = process.platform === 'win32' && /[\xa0-\xff]/.test(path) && /^[ -\xff]*$/.test(path)
  return hasCodePage ? [Buffer.from(path), Buffer.from(path, 'latin1')] : [Buffer.from(path)]
}

function mentionsAny(content: Content, encodedPaths: readonly Buffer[]): boolean {
  const overlap = Math.max(0, ...encodedPaths.map(({ length }) => length))
  let tail: Buffer | undefined
  for (const chunk of chunksOf(content)) {
    const acrossChunks = tail && Buffer.concat([tail, chunk.subarray(0, overlap)])
    if (encodedPaths.some((needle) => chunk.includes(needle) || acrossChunks?.includes(needle))) return true
    tail = Buffer.from(chunk.subarray(-overlap))
  }
  return false
}

/** Works in Latin-1, where each byte is one character and none is lost. */
function* replaced(
  content: Content,
  labels: readonly PathLabel[],
  turnsSlashes: boolean = false,
): Generator<string, void> {
  const labelOf = new Map(
    labels.flatMap(([path, label]) => encodingsOf(path).map((bytes) => [bytes.toString('latin1'), label])),
  )
  const paths = [...labelOf.keys()].sort((a, b) => b.length - a.length)
  const choices = paths.map(escapeRegex).join('|')
  const rest = turnsSlashes ? `(?:[\\w./\\x80-\\xff-]|\\\\{1,2}(?=[\\w.])){0,${LONGEST_REST / 2}}` : ''
  // The folder /srv/tests must not match inside /home/srv/tests or /srv/tests2.
  const pattern = new RegExp(
    `(?=${choices})(?<!/[\\w.-]{1,${LOOK_BEHIND_LENGTH - 1}})(${choices})(?![\\w-]|\\.\\w)(${rest})`,
    'g',
  )
  const undecided = (paths[0]?.length ?? 0) + 2 + (turnsSlashes ? LONGEST_REST : 0)
  let text = ''
  let from = 0

  function* upTo(limit: number): Generator<string, void> {
    pattern.lastIndex = from
    let out = ''
    for (let match = pattern.exec(text); match && match.index < limit; match = pattern.exec(text)) {
      const [, folder = '', below = ''] = match
      // In JSON a separator is two backslashes, and a single one starts an escape such as \n.
      const separator = folder.includes('\\\\') ? '\\\\' : '\\'
      out += text.slice(from, match.index) + labelOf.get(folder) + below.replaceAll(separator, '/')
      from = pattern.lastIndex
    }
    const end = Math.max(from, limit)
    yield out + text.slice(from, end)
    from = Math.min(end, LOOK_BEHIND_LENGTH)
    text = text.slice(end - from)
  }

  for (const chunk of chunksOf(content)) {
    text += chunk.toString('latin1')
    yield* upTo(text.length - undecided)
  }
  yield* upTo(text.length)
}
