import type { Content } from '../../../base/content.js'
import { loadCalibration, Pauser, type Rules } from '../../../compare/index.js'
import type { PreparedSeries } from '../prepare-series.js'
import type { DateRange } from './current-date.js'
import { TIMING_TITLE } from './labels.js'
import type { TokenRow, TokenRows } from './row.js'
import { rowKindOf, tableRowReader } from './row-kinds.js'
import { type Tokenised, tokenise } from './tokens.js'

/** Longer lines are skipped, because timers and identifiers are printed in short ones. */
const LONGEST_LINE = 2000
/** The first rows of a long table are enough to tell what its columns hold. */
const MOST_OF_A_KIND = 500
const ONLY_NUMBERS = /^[-+.,;\deEdD\s]+$/
const MOST_ROWS = 50_000

/** Splits the part of an output that `rules` compare into rows, and groups the rows by kind. */
export async function readRows(
  content: Content,
  { form, context }: PreparedSeries,
  rules: Rules,
  findCurrentDate: (line: string) => DateRange[],
): Promise<TokenRows> {
  const { comparedLines, measureVariables } = await loadCalibration()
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
      kind: `${field}\n${rowKindOf(line)}`,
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
    const next = await comparedLines(content, form, rules, context)
    const rowOf = tableRowReader()
    const pauser = new Pauser(context.signal)
    let bareLines = 0
    for (let line = next(); line; line = next()) {
      const text = line.maskedText
      if (pauser.isDue(text.length)) await pauser.pause()
      bareLines = ONLY_NUMBERS.test(text) ? bareLines + 1 : 0
      if (text.length > LONGEST_LINE || bareLines > MOST_OF_A_KIND) continue
      const field = line.jsonField
      if (field !== undefined) add(named(field, line.jsonValue))
      else add({ ...rowOf(split(text)), isInSection: line.isInSection })
    }
  }
  return rows
}
