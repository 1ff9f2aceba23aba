import { groupBy } from '../../../base/group-by.js'
import { maskedSpans } from '../../../compare/masks/masks.js'
import type { Mask, Section } from '../../../compare/rules/rules.js'
import { userPattern } from '../../../compare/rules/user-pattern.js'
import { type Addition, mergeAdditions } from '../additions.js'
import { patternsStarting } from '../line-pattern.js'
import { clockOf, TIMING_WORDS } from './labels.js'
import { type MaskUse, maskPatterns } from './mask-patterns.js'
import type { RowBlock, TokenRow } from './row.js'
import { type Details, type ParsedSeries, TIMER } from './token-positions.js'
import { endOf, type Token } from './tokens.js'

const BUILT_IN: readonly (readonly [Token['type'], Mask])[] = [
  ['date', 'timestamp'],
  ['uuid', 'uuid'],
  ['address', 'address'],
]
/** Fewer rows than this are as easy to read with a section each. */
const LEAST_TABLE_ROWS = 3

/** Finds the plainest rules that hide the details of the run, each tried against every line so that it hides no more. */
export function detailRules(parsedSeries: readonly ParsedSeries[], details: Details): Addition[] {
  const runs = parsedSeries.flatMap(({ ordinary }) => ordinary)
  const rows = [...new Set(runs.map((run) => run.rows))].flatMap(({ byKind }) => [...byKind.values()].flat())
  const planner = new RulePlanner(rows, details)
  planner.useBuiltInMasks()
  planner.ignoreFields()
  planner.ignoreLines()
  planner.maskTheRest(
    parsedSeries.flatMap(({ slowed }) => slowed.flatMap((run) => [...run.rows.byKind.values()].flat())),
  )
  return mergeAdditions(planner.additions)
}

class RulePlanner {
  readonly additions: Addition[] = []
  private readonly kinds: ReadonlyMap<string, readonly TokenRow[]>
  /** The details that no rule hides yet. */
  private readonly open: Details
  /** The lines that no section drops yet, each text once. */
  private compared: readonly TokenRow[]
  private holdsOnlyDetails: boolean = false

  constructor(
    private readonly rows: readonly TokenRow[],
    private readonly details: Details,
  ) {
    this.compared = [...new Map(rows.map((row) => [`${row.kind}\n${row.text}`, row])).values()]
    this.kinds = new Map(groupBy(this.compared, ({ kind }) => kind).map((group) => [group[0].kind, group]))
    this.open = new Map(
      [...details].filter(([, found]) => found.some(Boolean)).map(([kind, found]) => [kind, [...found]]),
    )
  }

  useBuiltInMasks(): void {
    for (const [type, mask] of BUILT_IN) {
      const wanted = [...this.open].flatMap(([kind, found]) => {
        const rows = this.kinds.get(kind) ?? []
        return found.flatMap((why, index) =>
          why && rows[0]?.tokens[index]?.type === type ? { found, why, index, rows } : [],
        )
      })
      const hidden = wanted.filter(({ rows, index }) => hides(mask, rows, index, index))
      if (!hidden[0] || !this.hidesOnlyDetails(mask)) continue
      this.additions.push({ rules: { masks: [mask] }, why: hidden[0].why })
      for (const { found, index } of hidden) found[index] = undefined
    }
  }

  /** A value of JSON, a variable, or a named column of bare numbers. */
  ignoreFields(): void {
    for (const [kind, found] of this.open) {
      const [row] = this.kinds.get(kind) ?? []
      const isBare = !row?.gaps.some((gap) => /[\p{L}|]/u.test(gap))
      for (const [index, why] of found.entries()) {
        const column = isBare && row?.tokens[index]?.type === 'number' ? row.cells?.[index] : undefined
        const field =
          row?.field ?? (column !== undefined && this.isColumnOfDetails(column) ? column : undefined)
        if (!why || field === undefined) continue
        this.additions.push({ rules: { fields: { [field]: 'ignore' } }, why })
        found[index] = undefined
      }
    }
  }

  ignoreLines(): void {
    const blocks = [...new Set(this.rows.flatMap(({ block }) => block ?? []))]
    const shuffled = this.kindsInShuffledTables(blocks)
    const isDroppable = (row: TokenRow): boolean =>
      !row.isInSection && (shuffled.has(row.kind) || this.isOnlyDetails(row))
    // With every line dropped, an empty output would pass.
    const stays = (row: TokenRow): boolean =>
      !isDroppable(row) && /[\p{L}\d]/u.test(row.text) && !this.isHeading(row, blocks)
    this.holdsOnlyDetails = !this.compared.some(stays)
    if (this.holdsOnlyDetails) return
    const drop = (section: Section, dropped: readonly TokenRow[]): void => {
      const why = dropped.flatMap(({ kind }) => this.open.get(kind) ?? []).find(Boolean)
      if (why) this.additions.push({ rules: { sections: [{ ...section, ignore: true }] }, why })
      const kinds = new Set(dropped.map(({ kind }) => kind))
      for (const kind of kinds) this.open.delete(kind)
      this.compared = this.compared.filter(({ kind }) => !kinds.has(kind))
    }
    const isTable = ({ rows, headings, endsInBlankLine }: RowBlock): boolean =>
      Boolean(endsInBlankLine) &&
      headings.length > 0 &&
      rows.length >= LEAST_TABLE_ROWS &&
      rows.every(isDroppable)
    for (const table of blocks.filter(isTable)) {
      if (!table.rows.some(({ kind }) => this.open.has(kind))) continue
      const from = this.startOfTable(table, blocks, isTable)
      if (from)
        drop(
          { from, to: '^\\s*$' },
          table.rows.filter((row) => this.liesOnlyBelow(from, row)),
        )
    }
    for (const kind of this.open.keys()) {
      const [row] = this.kinds.get(kind) ?? []
      if (
        !row ||
        !isDroppable(row) ||
        !/\p{L}/u.test(row.gaps[0] ?? '') ||
        !this.open.get(kind)?.some(Boolean)
      )
        continue
      const match = patternsStarting(row.gaps[0] ?? '').find((pattern) =>
        this.matching(pattern).every(isDroppable),
      )
      if (match) drop({ match }, this.matching(match))
    }
  }

  /** `slowed` are the rows of slowed runs, which show what else a value may look like. */
  maskTheRest(slowed: readonly TokenRow[]): void {
    const masks = this.maskByClock()
    for (const [kind, found] of this.open) {
      const rows = [...(this.kinds.get(kind) ?? []), ...slowed.filter((row) => row.kind === kind)]
      for (const [from, to] of stretchesOf(found)) {
        if (masks.some((mask) => hides(mask, rows, from, to))) continue
        const mask = maskPatterns(rows, from, to, this.useOfMask(rows[0]))
          .map((regex) => ({ regex }))
          .find(
            (tried) =>
              hides(tried, rows, from, to) && this.hidesOnlyDetails(tried) && !this.overlaps(tried, masks),
          )
        if (!mask) continue
        masks.push(mask)
        this.additions.push({ rules: { masks: [mask] }, why: found[from] ?? TIMER })
      }
    }
  }

  /** One mask serves all times that name the same clock, as in "0.05s CPU". */
  private maskByClock(): Mask[] {
    const positions = [...this.open].flatMap(([kind, found]) => {
      const rows = this.kinds.get(kind) ?? []
      return found.flatMap((why, index) => {
        const clock = why && rows[0] && clockOf(rows[0], index)
        return clock ? { found, index, rows, clock } : []
      })
    })
    return groupBy(positions, ({ clock }) => clock).flatMap((group) => {
      const [{ rows, index }] = group
      const mask = { regex: maskPatterns(rows, index, index, 'for a table')[0] ?? '' }
      const hidden = group.filter((position) => hides(mask, position.rows, position.index, position.index))
      if (hidden.length < 2 || !this.hidesOnlyDetails(mask)) return []
      for (const position of hidden) position.found[position.index] = undefined
      this.additions.push({ rules: { masks: [mask] }, why: TIMER })
      return mask
    })
  }

  private useOfMask(row: TokenRow | undefined): MaskUse {
    if (this.holdsOnlyDetails) return 'keeps words'
    const alike = row?.block?.rows.filter(
      ({ kind, tokens }) => this.open.has(kind) && tokens.length === row.tokens.length,
    )
    return new Set(alike?.map(({ kind }) => kind)).size >= LEAST_TABLE_ROWS ? 'for a table' : 'for a line'
  }

  private matching(source: string): TokenRow[] {
    const pattern = userPattern(source)
    return this.compared.filter(({ text }) => pattern.test(text))
  }

  private isOnlyDetails({ kind, tokens, gaps }: TokenRow): boolean {
    const hasOtherWords = /\p{L}/u.test(gaps.slice(1).join(' ').replace(TIMING_WORDS, ''))
    return tokens.length > 0 && !hasOtherWords && (this.details.get(kind)?.every(Boolean) ?? false)
  }

  private isHeading({ text }: TokenRow, blocks: readonly RowBlock[]): boolean {
    return blocks.some(({ headings }) => headings.at(-1) === text)
  }

  private isColumnOfDetails(name: string): boolean {
    const fits = ({ kind, cells = [] }: TokenRow): boolean =>
      cells.every((cell, index) => cell !== name || this.details.get(kind)?.[index])
    return /\p{L}/u.test(name) && !/[*?]|^\//.test(name) && this.compared.every(fits)
  }

  private hidesOnlyDetails(mask: Mask): boolean {
    const spansIn = maskedSpans([mask])
    return this.compared.every(({ text, tokens, kind }) =>
      spansIn(text).every(({ start, end }) => {
        const touched = tokens.flatMap((token, index) =>
          token.start < end && endOf(token) > start ? [index] : [],
        )
        return touched.length > 0 && touched.every((index) => this.details.get(kind)?.[index])
      }),
    )
  }

  /** Of two masks that overlap, only the earlier would apply. */
  private overlaps(mask: Mask, others: readonly Mask[]): boolean {
    const [own, rest, both] = [maskedSpans([mask]), maskedSpans(others), maskedSpans([...others, mask])]
    return this.compared.some(
      ({ text }) => own(text).length > 0 && both(text).length < own(text).length + rest(text).length,
    )
  }

  /** A table that is sorted by time has its rows in another order in each run, so its counts cannot be kept. */
  private kindsInShuffledTables(blocks: readonly RowBlock[]): Set<string> {
    const timed = blocks.map(({ rows }) =>
      rows.map(({ kind }) => kind).filter((kind) => this.details.get(kind)?.includes(TIMER)),
    )
    const shuffled = groupBy(timed, (kinds) => kinds.toSorted()).filter(
      (orders) => new Set(orders.map(String)).size > 1,
    )
    return new Set(shuffled.flat(2))
  }

  /** A pattern for a heading that stands above such tables and nowhere else. */
  private startOfTable(
    table: RowBlock,
    blocks: readonly RowBlock[],
    isTable: (block: RowBlock) => boolean,
  ): string | undefined {
    const heading = table.headings.at(-1) ?? ''
    return patternsStarting(/^[^\d|]*/.exec(heading)?.[0] ?? '')
      .concat(patternsStarting(heading))
      .find((source) => {
        const pattern = userPattern(source)
        const below = blocks.filter(({ headings }) => pattern.test(headings.at(-1) ?? ''))
        const starts = this.rows.filter(({ text }) => pattern.test(text))
        return (
          starts.length === below.length && below.every((block) => isTable(block) && block.followsHeading)
        )
      })
  }

  private liesOnlyBelow(from: string, { kind }: TokenRow): boolean {
    const pattern = userPattern(from)
    return this.rows.every((row) => row.kind !== kind || pattern.test(row.block?.headings.at(-1) ?? ''))
  }
}

function hides(mask: Mask, rows: readonly TokenRow[], from: number, to: number): boolean {
  const spansIn = maskedSpans([mask])
  return rows.every(({ text, tokens }) => {
    const spans = spansIn(text)
    return tokens
      .slice(from, to + 1)
      .every((token) => spans.some(({ start, end }) => start <= token.start && end >= endOf(token)))
  })
}

/** The first and last index of each run of details. */
function stretchesOf(found: readonly (string | undefined)[]): [number, number][] {
  return found.flatMap((why, from): [number, number][] => {
    if (!why || found[from - 1]) return []
    const after = found.findIndex((other, index) => index > from && !other)
    return [[from, (after < 0 ? found.length : after) - 1]]
  })
}
