import { TIMING_TITLE, TIMING_WORDS, WORKERS } from './labels.js'
import type { RowBlock, TokenRow } from './row.js'
import { endOf, type Tokenised } from './tokens.js'

const PLURAL_WORKERS = new RegExp(`\\b(?:${WORKERS.source})(?:\\(s\\))?`, 'gi')

export function rowKindOf({ tokens, gaps }: Tokenised): string {
  const words = gaps.map((gap) =>
    gap
      .trim()
      .replace(/\s+/g, ' ')
      .replace(PLURAL_WORKERS, (word) => word.slice(0, 3)),
  )
  return words.map((gap, index) => `${gap}\n${tokens[index]?.type ?? ''}`).join('\n')
}

/** Makes a function that takes each line in turn, and returns it as a row that knows its table and column names. */
export function tableRowReader(): (line: Tokenised) => TokenRow {
  let headings: string[] = []
  let block: RowBlock | undefined
  let followsHeading = false
  return (line) => {
    const { text, tokens } = line
    const isTitle = /:\s*$/.test(text) && TIMING_TITLE.test(text)
    if (tokens.length === 0 || isTitle) {
      const hasWords = /\p{L}/u.test(text)
      if (block && (hasWords || text.trim() === '')) {
        block.endsInBlankLine = !hasWords
        ;[block, headings] = [undefined, []]
      }
      if (hasWords) headings = [...headings.slice(-2), text]
      followsHeading = hasWords || (followsHeading && text.trim() !== '')
      return { ...line, kind: rowKindOf(line) }
    }
    block ??= { headings, followsHeading, rows: [] }
    const header = headings.at(-1) ?? ''
    // Only rows as wide as the first get column names, since a remark below a table may fit the header by chance.
    block.width ??= tokens.length
    const cells = tokens.length === block.width || text.includes('|') ? cellsOf(line, header) : undefined
    const isOnlyTimes = !/\p{L}/u.test(header.replace(TIMING_WORDS, '').replace(/\S+/, ''))
    const titles = cells ? headings.slice(0, isOnlyTimes ? undefined : -1) : headings.slice(-1)
    const isUnderTimingTitle = titles.some((title) => TIMING_TITLE.test(title))
    const isBare = !line.gaps.some((gap) => /\p{L}/u.test(gap))
    const kind = [isUnderTimingTitle, isBare && cells?.join(), rowKindOf(line)].join('\n')
    return { ...line, kind, cells, isUnderTimingTitle, block }
  }
}

/** The header's name for each token, if the header has as many cells as the line. */
function cellsOf({ text, tokens }: Tokenised, header: string): (string | undefined)[] | undefined {
  if (/[:.]\s*$/.test(header) || /[=:]\s/.test(text)) return undefined
  const bare = header.replace(/^\s*[#%!]+\s/, '').trim()
  const row = text.trim()
  const indent = text.length - text.trimStart().length
  const ways = [
    [/\|/, /\|/],
    [/[,;\t]/, /[,;\t]/],
    [/\s+/, /\s+/],
    [/\s{2,}/, /\s+/],
    [/\s{2,}/, /\s{2,}/],
  ] as const
  for (const [inHeader, inRow] of ways) {
    const names = bare.split(inHeader)
    if (names.length < 2 || names.length !== row.split(inRow).length) continue
    return tokens.map((token) => names[row.slice(0, endOf(token) - indent).split(inRow).length - 1]?.trim())
  }
  return undefined
}
