import { groupBy } from '../../../base/group-by.js'
import { type Section, userPattern } from '../../../compare/index.js'
import { patternsStarting } from '../line-pattern.js'
import { type DetailPlan, LEAST_TABLE_ROWS } from './detail-plan.js'
import { TIMER } from './detail-reasons.js'
import { TIMING_WORDS } from './labels.js'
import type { RowBlock, TokenRow } from './row.js'

/** Ignores whole tables, and then single lines, that hold nothing but details. */
export function ignoreLines(plan: DetailPlan): void {
  const blocks = [...new Set(plan.rows.flatMap(({ block }) => block ?? []))]
  const shuffled = kindsInShuffledTables(plan, blocks)
  const isIgnorable = (row: TokenRow): boolean =>
    !row.isInSection && (shuffled.has(row.kind) || isOnlyDetails(plan, row))
  // If every line were ignored, an empty output would pass, so masks must do the work then.
  const stays = (row: TokenRow): boolean =>
    !isIgnorable(row) && /[\p{L}\d]/u.test(row.text) && !isHeading(row, blocks)
  plan.holdsOnlyDetails = !plan.compared.some(stays)
  if (plan.holdsOnlyDetails) return
  const ignore = (section: Section, ignored: readonly TokenRow[]): void => {
    const why = ignored.flatMap(({ kind }) => plan.unhidden.get(kind) ?? []).find(Boolean)
    if (why) plan.additions.push({ rules: { sections: [{ ...section, ignore: true }] }, why })
    const kinds = new Set(ignored.map(({ kind }) => kind))
    for (const kind of kinds) plan.unhidden.delete(kind)
    plan.compared = plan.compared.filter(({ kind }) => !kinds.has(kind))
  }
  const isTable = ({ rows, headings, endsInBlankLine }: RowBlock): boolean =>
    Boolean(endsInBlankLine) &&
    headings.length > 0 &&
    rows.length >= LEAST_TABLE_ROWS &&
    rows.every(isIgnorable)
  for (const table of blocks.filter(isTable)) {
    if (!table.rows.some(({ kind }) => plan.unhidden.has(kind))) continue
    const from = startOfTable(plan, table, blocks, isTable)
    if (from)
      ignore(
        { from, to: '^\\s*$' },
        table.rows.filter((row) => liesOnlyBelow(plan, from, row)),
      )
  }
  for (const kind of plan.unhidden.keys()) {
    const [row] = plan.kinds.get(kind) ?? []
    if (
      !row ||
      !isIgnorable(row) ||
      !/\p{L}/u.test(row.gaps[0] ?? '') ||
      !plan.unhidden.get(kind)?.some(Boolean)
    )
      continue
    const match = patternsStarting(row.gaps[0] ?? '').find((pattern) =>
      matching(plan, pattern).every(isIgnorable),
    )
    if (match) ignore({ match }, matching(plan, match))
  }
}

function matching(plan: DetailPlan, source: string): TokenRow[] {
  const pattern = userPattern(source)
  return plan.compared.filter(({ text }) => pattern.test(text))
}

function isOnlyDetails(plan: DetailPlan, { kind, tokens, gaps }: TokenRow): boolean {
  const hasOtherWords = /\p{L}/u.test(gaps.slice(1).join(' ').replace(TIMING_WORDS, ''))
  return tokens.length > 0 && !hasOtherWords && (plan.details.get(kind)?.every(Boolean) ?? false)
}

function isHeading({ text }: TokenRow, blocks: readonly RowBlock[]): boolean {
  return blocks.some(({ headings }) => headings.at(-1) === text)
}

/**
 * The rows of tables that are sorted by time. Their order differs in each run, so even their counts cannot be
 * checked.
 */
function kindsInShuffledTables(plan: DetailPlan, blocks: readonly RowBlock[]): Set<string> {
  const timed = blocks.map(({ rows }) =>
    rows.map(({ kind }) => kind).filter((kind) => plan.details.get(kind)?.includes(TIMER)),
  )
  const shuffled = groupBy(timed, (kinds) => kinds.toSorted()).filter(
    (orders) => new Set(orders.map(String)).size > 1,
  )
  return new Set(shuffled.flat(2))
}

/** A pattern for the table's heading that matches only above tables that may be ignored. */
function startOfTable(
  plan: DetailPlan,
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
      const starts = plan.rows.filter(({ text }) => pattern.test(text))
      return starts.length === below.length && below.every((block) => isTable(block) && block.followsHeading)
    })
}

function liesOnlyBelow(plan: DetailPlan, from: string, { kind }: TokenRow): boolean {
  const pattern = userPattern(from)
  return plan.rows.every((row) => row.kind !== kind || pattern.test(row.block?.headings.at(-1) ?? ''))
}
