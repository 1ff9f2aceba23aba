import * as v from 'valibot'
import { count, type Entries, growingList, text, warningEntries } from '../../base/record-schema.js'
import type { Warning } from '../../base/warning.js'
import type { Comparison, Difference } from '../comparison.js'
import type { CompareContext, Outcome } from '../outcome.js'

export interface AuditContext extends Omit<CompareContext, 'comparator'> {
  /** Whether the audit includes `marked`. */
  readonly show?: boolean
  /** With false, no command is started, and an oracle that has a `filter` is not read. */
  readonly runsFilter?: boolean
}

/**
 * An audit with the unused patterns, from which `sharedPatternWarnings` makes the warnings that `warnings`
 * leaves out.
 */
export type AuditedContent = ContentAudit & Pick<Outcome, 'unusedPatterns'>

/** What the rules check of one oracle, and what they would not notice. */
export interface ContentAudit {
  /** How the oracle is read. Absent when it was not. */
  readonly as?: Comparison['as']
  /** Numbers, the cells of a table, the scalars of JSON, and masked pieces of text. */
  readonly values: { readonly checked: number; readonly unchecked: number }
  /** How many of the checked values are not 0, but could become 0 and still pass. */
  readonly couldBecomeZero: number
  readonly rules: readonly RuleUse[]
  /** The value that may move furthest for its size. Absent when none may move. */
  readonly loosest?: LoosestValue
  /** Other changes that would pass, each in a sentence. */
  readonly notes: readonly string[]
  readonly warnings: readonly Warning[]
  /** The oracle's text with each unchecked part between ⟦ and ⟧, if it was asked for. */
  readonly marked?: string
}

export interface RuleUse {
  /** Such as `ignore-lines: '^Host'`. */
  readonly rule: string
  /** The lines, pieces of text or values that it matches. */
  readonly matches: number
  /** The values that it leaves unchecked. */
  readonly hiddenValues: number
  /** The whole lines that it leaves unchecked. */
  readonly hiddenLines: number
}

/** A value's place, with its text as `expected`. */
export interface LoosestValue extends Omit<Difference, 'actual' | 'absoluteError' | 'relativeError'> {
  /** The error that it may have. */
  readonly allowed: number
  /**
   * That error as a fraction of the value. It is 0 for a value of zero, which is chosen only if no other
   * value may move.
   */
  readonly share: number
}

/** The schema of an audit. It is built on demand, because most runs never read an audit. */
export function contentAuditEntries(): Entries<ContentAudit> {
  const use = { rule: v.string(), matches: count, hiddenValues: count, hiddenLines: count }
  const place = { line: v.optional(count), column: text, label: text, row: text, path: text, variable: text }
  const loosest = { ...place, unit: text, expected: text, allowed: v.number(), share: v.number() }
  return {
    as: v.optional(growingList<Comparison['as']>()),
    values: v.object({ checked: count, unchecked: count }),
    couldBecomeZero: count,
    rules: v.array(v.object(use satisfies Entries<RuleUse>)),
    loosest: v.optional(v.object(loosest satisfies Entries<LoosestValue>)),
    notes: v.array(v.string()),
    warnings: v.array(v.object(warningEntries)),
    marked: text,
  }
}
