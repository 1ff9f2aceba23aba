import type { Content } from '../../../base/content.js'
import { measureVariables, numericLines } from '../../../compare/calibration/measure.js'
import { keptLines } from '../../../compare/formats/text/kept-lines.js'
import { decode } from '../../../compare/lines/line.js'
import { Pauser } from '../../../compare/pauser.js'
import type { Rules } from '../../../compare/rules/rules.js'
import { pointerOf } from '../noise/line-scopes.js'
import type { PreparedSeries } from '../prepare-series.js'
import type { DateRange } from './current-date.js'
import { TIMING_TITLE, TIMING_WORDS, WORKERS } from './labels.js'
import type { RowBlock, TokenRow, TokenRows } from './row.js'
import { endOf, type Tokenised, tokenise } from './tokens.js'

/** Clocks and identifiers are printed in short lines. */
const LONGEST_LINE = 2000
/** Of a longer table, the first rows tell what its columns hold. */
const MOST_OF_A_KIND = 500
const ONLY_NUMBERS = /^[-+.,;\deEdD\s]+$/
const MOST_ROWS = 50_000
const PLURAL_WORKERS = new RegExp(`\\b(?:${WORKERS.source})(?:\\(s\\))?`, 'gi')

/** What one run has written, as far as `rules` compare it. */
export async function readRows(
  content: Content,
  { form, context }: PreparedSeries,
  rules: Rules,
  findCurrentDate: (line: string) => DateRange[],
): Promise<TokenRows> {
  const rows: TokenRows = { byKind: new Map(), counts: new Map() }
  const split = (text: string): Tokenised => tokenise(text, findCurrentDate(text))
  const named = (field: string, value: string): TokenRow => {
    const [name = '', ...parents] = field
      .split(/[/@]/)
      .filter((step) => /\p{L}/u.test(step))
      .reverse()
    const line = split(`${name.replace(/\d/g, '')}: ${value}`)
    return {
      ...line,
      field,
      kind: `${field}\n${kindOf(line)}`,
      isUnderTimingTitle: TIMING_TITLE.test(parents.join(' ')),
    }
  }
  let kept = 0
  const add = (row: TokenRow): void => {
    if (kept >= MOST_ROWS && !rows.counts.has(row.kind)) return
    const count = (rows.counts.get(row.kind) ?? 0) + 1
    rows.counts.set(row.kind, count)
    if (count > MOST_OF_A_KIND) return
    if (count === 1) rows.byKind.set(row.kind, [])
    rows.byKind.get(row.kind)?.push(row)
    row.block?.rows.push(row)
    kept++
  }
  if (form === 'variables') {
    for (const { field, peak } of (await measureVariables(content, content, rules, context)) ?? []) {
      if (field !== undefined && rules.fields?.[field] !== 'ignore') add(named(field, String(peak)))
    }
  } else if (form !== 'opaque') {
    const inOrder = { ...rules, unordered: false }
    const next =
      form === 'json'
        ? (await numericLines(content, inOrder, context)).next
        : keptLines(content, rules, 'text')
    const position = rowPlacer()
    const pauser = new Pauser(context.signal)
    let bareLines = 0
    for (let line = next(); line; line = next()) {
      const { text } = decode(line)
      if (pauser.isDue(text.length)) await pauser.pause()
      bareLines = ONLY_NUMBERS.test(text) ? bareLines + 1 : 0
      if (text.length > LONGEST_LINE || bareLines > MOST_OF_A_KIND) continue
      const field = line.reading === 'json' ? pointerOf(line) : undefined
      if (field !== undefined) add(named(field, text.replace(/^"(?:[^"\\]|\\.)*": /, '')))
      else add({ ...position(split(text)), isInSection: (line.original ?? line).section !== undefined })
    }
  }
  return rows
}

function kindOf({ tokens, gaps }: Tokenised): string {
  const words = gaps.map((gap) =>
    gap
      .trim()
      .replace(/\s+/g, ' ')
      .replace(PLURAL_WORKERS, (word) => word.slice(0, 3)),
  )
  return words.map((gap, index) => `${gap}\n${tokens[index]?.type ?? ''}`).join('\n')
}

/** Makes a function that is given line after line, and tells each which table it stands in. */
function rowPlacer(): (line: Tokenised) => TokenRow {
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
      return { ...line, kind: kindOf(line) }
    }
    block ??= { headings, followsHeading, rows: [] }
    const header = headings.at(-1) ?? ''
    // A remark below a table may be as wide as its header by chance.
    block.width ??= tokens.length
    const cells = tokens.length === block.width || text.includes('|') ? cellsOf(line, header) : undefined
    const isOnlyTimes = !/\p{L}/u.test(header.replace(TIMING_WORDS, '').replace(/\S+/, ''))
    const titles = cells ? headings.slice(0, isOnlyTimes ? undefined : -1) : headings.slice(-1)
    const isUnderTimingTitle = titles.some((title) => TIMING_TITLE.test(title))
    const isBare = !line.gaps.some((gap) => /\p{L}/u.test(gap))
    const kind = [isUnderTimingTitle, isBare && cells?.join(), kindOf(line)].join('\n')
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
