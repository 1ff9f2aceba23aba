import { groupBy } from '../../../base/group-by.js'
import type { Mask } from '../../../compare/index.js'
import { type DetailPlan, LEAST_TABLE_ROWS } from './detail-plan.js'
import { TIMER } from './detail-reasons.js'
import { clockOf } from './labels.js'
import { type MaskUse, maskPatterns } from './mask-patterns.js'
import type { TokenRow } from './row.js'
import { endOf, type Token } from './tokens.js'

const BUILT_IN: readonly (readonly [Token['type'], Mask])[] = [
  ['date', 'timestamp'],
  ['uuid', 'uuid'],
  ['address', 'address'],
]

export function useBuiltInMasks(plan: DetailPlan): void {
  for (const [type, mask] of BUILT_IN) {
    const wanted = [...plan.unhidden].flatMap(([kind, found]) => {
      const rows = plan.kinds.get(kind) ?? []
      return found.flatMap((why, index) =>
        why && rows[0]?.tokens[index]?.type === type ? { found, why, index, rows } : [],
      )
    })
    const hidden = wanted.filter(({ rows, index }) => hides(plan, mask, rows, index, index))
    if (!hidden[0] || !hidesOnlyDetails(plan, mask)) continue
    plan.additions.push({ rules: { masks: [mask] }, why: hidden[0].why })
    for (const { found, index } of hidden) found[index] = undefined
  }
}

/** Writes a mask for each detail that is still unhidden. The `slowed` rows show what else its value may look like. */
export function maskTheRest(plan: DetailPlan, slowed: readonly TokenRow[]): void {
  const masks = maskByClock(plan)
  for (const [kind, found] of plan.unhidden) {
    const rows = [...(plan.kinds.get(kind) ?? []), ...slowed.filter((row) => row.kind === kind)]
    for (const [from, to] of stretchesOf(found)) {
      if (masks.some((mask) => hides(plan, mask, rows, from, to))) continue
      const mask = maskPatterns(rows, from, to, useOfMask(plan, rows[0]))
        .map((regex) => ({ regex }))
        .find(
          (tried) =>
            hides(plan, tried, rows, from, to) &&
            hidesOnlyDetails(plan, tried) &&
            !overlaps(plan, tried, masks),
        )
      if (!mask) continue
      masks.push(mask)
      plan.additions.push({ rules: { masks: [mask] }, why: found[from] ?? TIMER })
    }
  }
}

/** One mask serves all times that name the same clock, as in "0.05s CPU". */
function maskByClock(plan: DetailPlan): Mask[] {
  const positions = [...plan.unhidden].flatMap(([kind, found]) => {
    const rows = plan.kinds.get(kind) ?? []
    return found.flatMap((why, index) => {
      const clock = why && rows[0] && clockOf(rows[0], index)
      return clock ? { found, index, rows, clock } : []
    })
  })
  return groupBy(positions, ({ clock }) => clock).flatMap((group) => {
    const [{ rows, index }] = group
    const mask = { regex: maskPatterns(rows, index, index, 'for a table')[0] ?? '' }
    const hidden = group.filter((position) =>
      hides(plan, mask, position.rows, position.index, position.index),
    )
    if (hidden.length < 2 || !hidesOnlyDetails(plan, mask)) return []
    for (const position of hidden) position.found[position.index] = undefined
    plan.additions.push({ rules: { masks: [mask] }, why: TIMER })
    return mask
  })
}

function useOfMask(plan: DetailPlan, row: TokenRow | undefined): MaskUse {
  if (plan.holdsOnlyDetails) return 'keeps words'
  const alike = row?.block?.rows.filter(
    ({ kind, tokens }) => plan.unhidden.has(kind) && tokens.length === row.tokens.length,
  )
  return new Set(alike?.map(({ kind }) => kind)).size >= LEAST_TABLE_ROWS ? 'for a table' : 'for a line'
}

function hidesOnlyDetails(plan: DetailPlan, mask: Mask): boolean {
  const spansIn = plan.maskedSpans([mask])
  return plan.compared.every(({ text, tokens, kind }) =>
    spansIn(text).every(({ start, end }) => {
      const touched = tokens.flatMap((token, index) =>
        token.start < end && endOf(token) > start ? [index] : [],
      )
      return touched.length > 0 && touched.every((index) => plan.details.get(kind)?.[index])
    }),
  )
}

/** A new mask must not overlap an earlier one, because only the earlier would apply. */
function overlaps(plan: DetailPlan, mask: Mask, others: readonly Mask[]): boolean {
  const [own, rest, both] = [
    plan.maskedSpans([mask]),
    plan.maskedSpans(others),
    plan.maskedSpans([...others, mask]),
  ]
  return plan.compared.some(
    ({ text }) => own(text).length > 0 && both(text).length < own(text).length + rest(text).length,
  )
}

/** Whether a mask covers the tokens `from` to `to` in every one of these rows. */
function hides(plan: DetailPlan, mask: Mask, rows: readonly TokenRow[], from: number, to: number): boolean {
  const spansIn = plan.maskedSpans([mask])
  return rows.every(({ text, tokens }) => {
    const spans = spansIn(text)
    return tokens
      .slice(from, to + 1)
      .every((token) => spans.some(({ start, end }) => start <= token.start && end >= endOf(token)))
  })
}

/** The first and last index of each stretch of neighbouring details. */
function stretchesOf(found: readonly (string | undefined)[]): [number, number][] {
  return found.flatMap((why, from): [number, number][] => {
    if (!why || found[from - 1]) return []
    const after = found.findIndex((other, index) => index > from && !other)
    return [[from, (after < 0 ? found.length : after) - 1]]
  })
}
