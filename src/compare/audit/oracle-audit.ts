import type { Warning } from '../../base/warning.js'
import type { Difference } from '../comparison.js'
import { patternNames } from '../rules/rule-names.js'
import { allTolerances, comparesNumbers, hasFields, usesPeaks } from '../rules/rule-queries.js'
import type { Rules } from '../rules/rules.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import { rulesHidingAnyNumber } from './broad-patterns.js'
import type { RuleUse } from './content-audit.js'
import { FillValuePeaks } from './fill-values.js'

/**
 * How much an audit finds out. `warnings` stops once no warning is possible, `counts` reads everything, and
 * `marked` also keeps the text.
 */
type AuditDepth = 'warnings' | 'counts' | 'marked'

/** Returns a value's place, with its text as `expected`. It may be called after the format has moved on. */
type LocateValue = () => Difference

/** Relative tolerances within this factor of each other count as a tie, and the first value is reported. */
const TIE = 1 + 1e-9

/**
 * How many values a run searches for a column's rule that reaches below its table. Searching all would double
 * the time of a large comparison.
 */
const VALUES_SEARCHED = 20_000

type RuleCounts = Record<Exclude<keyof RuleUse, 'rule'>, number>

/**
 * Collects what the rules check in one oracle and what they hide. A format calls its methods as it reads the
 * oracle.
 */
export class OracleAudit {
  readonly values: { checked: number; unchecked: number } = { checked: 0, unchecked: 0 }
  /** The checked values, other than 0, whose tolerance would let them become 0. */
  couldBecomeZero: number = 0
  /** What each rule matches and hides, by the rule's name. */
  readonly uses: Map<string, RuleCounts> = new Map()
  /** The warnings that the format has found itself. */
  readonly warnings: Warning[] = []
  /** What a format lets pass by itself, each in a sentence. */
  readonly notes: Set<string> = new Set()
  /** The oracle's lines with the unchecked parts marked. */
  marked: string[] = []
  checksSomething: boolean = false
  hidesSomething: boolean = false
  private hidesByField: boolean = false
  /**
   * Whether every line of the oracle is dropped, although the rules would still notice other lines in an
   * output.
   */
  dropsEveryLine: boolean = false
  /** The value whose allowed error is largest relative to its size. */
  loosest: { share: number; allowed: number; locate: LocateValue } | undefined
  readonly fillValues: FillValuePeaks<LocateValue> = new FillValuePeaks()
  /**
   * Describes the numbers that are within their absolute tolerance of zero. `isAll` says whether all numbers
   * are.
   */
  readonly small = { largest: 0, tolerance: 0, signs: new Set<number>(), isAll: true }
  private unseenPatterns: Set<string>
  /** The audit reads at least this many values before it may stop. */
  private readonly leastValues: number
  private wantsValues: boolean = true
  private readonly hasAbsolute: boolean
  private readonly rulesHidingNumbers: readonly string[]

  constructor(
    readonly rules: Rules,
    readonly depth: AuditDepth,
    /** When this is false, a format may give every peak as 0 and save a pass over the oracle. */
    readonly needsPeaks: boolean = usesPeaks(rules),
  ) {
    this.unseenPatterns = new Set(patternNames(rules))
    const mayReachPastTable = Object.entries(rules.fields ?? {}).some(
      ([key, own]) => !key.startsWith('/') && (own === 'ignore' || !/^\d+$/.test(key)),
    )
    const readsAll = depth !== 'warnings' || needsPeaks
    this.leastValues = readsAll ? Number.POSITIVE_INFINITY : mayReachPastTable ? VALUES_SEARCHED : 0
    this.rulesHidingNumbers = comparesNumbers(rules) ? rulesHidingAnyNumber(rules) : []
    this.hasAbsolute = allTolerances(rules).some(({ tolerance }) => tolerance)
  }

  /** Whether no further value could change the result. */
  get isSettled(): boolean {
    if (!this.wantsValues) return true
    const { checked, unchecked } = this.values
    if (checked + unchecked < this.leastValues || !this.checksSomething) return false
    if (this.hasAbsolute) return !this.small.isAll
    return checked > 0 || !(hasFields(this.rules) || this.rulesHidingNumbers.length > 0)
  }

  /** The rule that leaves no value to check, though the words around the values may remain. */
  get ruleHidingEveryValue(): string | undefined {
    if (this.values.checked > 0) return undefined
    return this.hidesByField ? '"fields"' : this.rulesHidingNumbers.find((rule) => this.uses.has(rule))
  }

  get hasSeenEveryPattern(): boolean {
    return this.depth === 'warnings' && this.unseenPatterns.size === 0
  }

  get unusedPatterns(): string[] {
    return [...this.unseenPatterns]
  }

  /** Whether the audit still needs to know about matches of this pattern. */
  looksFor(pattern: string): boolean {
    return this.depth !== 'warnings' || this.unseenPatterns.has(pattern)
  }

  /** Limits the audit to finding out which of these patterns match. */
  lookOnlyFor(patterns: readonly string[]): void {
    this.unseenPatterns = new Set(patterns)
    this.wantsValues = false
  }

  /** Adds a rule that, like a pattern, is worth a warning if it matches nothing. */
  expectMatchOf(rule: string): void {
    if (this.wantsValues) this.unseenPatterns.add(rule)
  }

  matched(rule: string): void {
    this.useOf(rule).matches++
    this.unseenPatterns.delete(rule)
  }

  /** Records that a rule hides a piece of the oracle that holds `values` values. */
  hidden(rule: string, values: number, byField: boolean = false): void {
    this.useOf(rule).hiddenValues += values
    this.values.unchecked += values
    this.hidesSomething = true
    this.hidesByField ||= byField
  }

  hiddenLine(rule: string, values: number): void {
    this.useOf(rule).hiddenLines++
    this.hidden(rule, values)
  }

  /** Records that some text must match exactly. `values` counts the values in it. */
  checkedText(values: number = 0): void {
    this.checksSomething = true
    this.values.checked += values
  }

  checkedNumber(value: number, allowed: number, bound: ScopedBound, peak: number, locate: LocateValue): void {
    const { small } = this
    const size = Math.abs(value)
    if (bound.period > 0 && allowed * 2 >= bound.period && Number.isFinite(size)) {
      this.hidden('a tolerance of half the period or more', 1)
      return
    }
    this.checkedText(1)
    if (!Number.isFinite(size)) return
    if (size > bound.tolerance || size > allowed) small.isAll = false
    else if (small.isAll) {
      small.largest = Math.max(small.largest, size)
      small.tolerance = Math.max(small.tolerance, bound.tolerance)
      small.signs.add(Math.sign(value))
    }
    if (allowed === 0) return
    if (size === 0) {
      this.loosest ??= { share: 0, allowed, locate }
      return
    }
    if (allowed >= size) this.couldBecomeZero++
    if (allowed / size > (this.loosest?.share ?? 0) * TIE)
      this.loosest = { share: allowed / size, allowed, locate }
    this.fillValues.add(size, peak, bound.peakTolerance, locate)
  }

  private useOf(rule: string): RuleCounts {
    const use = this.uses.get(rule) ?? { matches: 0, hiddenValues: 0, hiddenLines: 0 }
    this.uses.set(rule, use)
    return use
  }
}
