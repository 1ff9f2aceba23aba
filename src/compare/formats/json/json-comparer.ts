import { sameBytes } from '../../numbers/characters.js'
import { NumberRow } from '../../numbers/number-row.js'
import { withoutPausing } from '../../pauser.js'
import { usesPeaks, usesUpToSign } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'
import { SignVotes } from '../../statistics/sign-votes.js'
import { printedToleranceUsed } from '../../tolerance/printed.js'
import { type ItemMatching, matchItems } from '../../unordered/match-items.js'
import { type JsonIndex, ROOT, sameString } from './json-index.js'
import { JsonScope } from './json-scope.js'
import { JsonVariable, measurePeaks } from './json-variable.js'
import { loadNumber, stringMasker } from './scalars.js'
import { elementItems } from './unordered-elements.js'

const DIFFERS = Number.POSITIVE_INFINITY
/** The pairing of an array with fewer elements than this is not cached, as it is quick to find again. */
const FEWEST_REMEMBERED = 64

/** Gives the verdict on two JSON documents. Throughout, `e` is a node of the oracle and `a` is a node of the output. */
export class JsonComparer {
  readonly scope: JsonScope
  readonly variables: JsonVariable = JsonVariable.root()
  /**
   * Whether each value's variable must be tracked. That takes time, and only `peak-tolerance` and `up-to-sign`
   * need it.
   */
  readonly needsVariables: boolean
  readonly mask: (quoted: string) => string
  /**
   * Which numbers under `up-to-sign` are negated, by the `family` of their variable. Containers use `flipped`
   * instead.
   */
  readonly signs: SignVotes<string> = new SignVotes()
  /** While a container under `up-to-sign` is being compared, this says whether its numbers are taken as negated. */
  flipped: boolean | undefined
  readonly expectedRow: NumberRow = new NumberRow()
  readonly actualRow: NumberRow = new NumberRow()
  private readonly pairings: Map<string, ItemMatching> = new Map()

  /** Throws a UsageError if `fields` does not fit the oracle. */
  constructor(
    readonly expected: JsonIndex,
    readonly actual: JsonIndex,
    readonly rules: Rules,
  ) {
    this.scope = JsonScope.of(rules, expected)
    this.mask = stringMasker(rules)
    this.needsVariables = usesPeaks(rules) || usesUpToSign(rules)
    if (usesPeaks(rules)) measurePeaks(expected, ROOT, this.variables)
  }

  /**
   * The largest fraction of its tolerance that a number within the nodes uses. It is above 1 if they differ in
   * any way.
   */
  toleranceUsed(e: number, a: number, scope: JsonScope, variable: JsonVariable): number {
    const { expected, actual } = this
    if (scope.bound.ignored && (scope.hides(expected, e) || scope.hides(actual, a))) {
      return scope.hides(expected, e) === scope.hides(actual, a) ? 0 : DIFFERS
    }
    const kind = expected.kind(e)
    if (kind !== actual.kind(a)) return DIFFERS
    if (kind === 'number') return this.usedByNumber(e, a, scope, variable)
    if (kind === 'string' || kind === 'word') {
      if (this.isWrittenAlike(e, a)) return 0
      return kind === 'string' && this.mask(expected.text(e)) === this.mask(actual.text(a)) ? 0 : DIFFERS
    }
    if (!scope.startsSign || this.flipped !== undefined) return this.usedWithin(e, a, scope, variable)
    const asIs = this.withFlip(false, () => this.usedWithin(e, a, scope, variable))
    return asIs <= 1 ? asIs : this.withFlip(true, () => this.usedWithin(e, a, scope, variable))
  }

  withFlip<Result>(flipped: boolean, work: () => Result): Result {
    this.flipped = flipped
    const result = work()
    this.flipped = undefined
    return result
  }

  isNegated(scope: JsonScope, variable: JsonVariable): boolean {
    return scope.bound.upToSign && (this.flipped ?? this.signs.isNegated(variable.family))
  }

  /** Loads two numbers into `expectedRow` and `actualRow`. Returns false if one is too long to read. */
  loadNumbers(e: number, a: number): boolean {
    return loadNumber(this.expected, e, this.expectedRow) && loadNumber(this.actual, a, this.actualRow)
  }

  /**
   * Whether two arrays are paired in any order. Arrays of one element are compared directly, which explains them
   * better.
   */
  isUnordered(e: number, a: number, scope: JsonScope): boolean {
    const { expected, actual } = this
    const isSingle = (index: JsonIndex, node: number): boolean =>
      !index.hasChildren(node) || index.after(node + 1) === index.after(node)
    return scope.unordered && expected.kind(e) === 'array' && !(isSingle(expected, e) && isSingle(actual, a))
  }

  pairUnordered(e: number, a: number, scope: JsonScope, variable: JsonVariable): ItemMatching {
    const key = `${e} ${a} ${this.flipped}`
    const pairing =
      this.pairings.get(key) ?? withoutPausing(matchItems(elementItems(this, e, a, scope, variable)))
    if (pairing.partners.length >= FEWEST_REMEMBERED) this.pairings.set(key, pairing)
    return pairing
  }

  private usedByNumber(e: number, a: number, scope: JsonScope, variable: JsonVariable): number {
    const negated = this.isNegated(scope, variable)
    if (!negated && this.isWrittenAlike(e, a)) return 0
    if (!this.loadNumbers(e, a)) return DIFFERS
    if (negated) this.actualRow.negate(0)
    return printedToleranceUsed(this.expectedRow, this.actualRow, 0, scope.bound, variable.peak)
  }

  private isWrittenAlike(e: number, a: number): boolean {
    const { expected, actual } = this
    const length = expected.to(e) - expected.from(e)
    if (length !== actual.to(a) - actual.from(a)) return false
    // Numbers that differ usually do so in their last digit, so that digit is checked first.
    if (expected.bytes[expected.to(e) - 1] !== actual.bytes[actual.to(a) - 1]) return false
    return sameBytes(expected.bytes, expected.from(e), actual.bytes, actual.from(a), length)
  }

  private usedWithin(e: number, a: number, scope: JsonScope, variable: JsonVariable): number {
    if (scope.unordered && this.isUnordered(e, a, scope))
      return this.pairUnordered(e, a, scope, variable).toleranceUsed
    const { expected, actual } = this
    const expectedEnd = expected.after(e)
    const actualEnd = actual.after(a)
    let most = 0
    let left = e + 1
    let right = a + 1
    for (let position = 0; left < expectedEnd && right < actualEnd; position++) {
      const key = expected.keyAt(left)
      if (key >= 0 && !sameString(expected.bytes, key, actual.bytes, actual.keyAt(right))) {
        const rest = pairMembers(this, expected.children(e, left), actual.children(a, right))
        return Math.max(most, this.usedByMembers(rest, position, scope, variable))
      }
      const used = this.usedByChild(left, right, position, scope, variable)
      if (used > 1) return used
      if (used > most) most = used
      left = expected.after(left)
      right = actual.after(right)
    }
    return left < expectedEnd || right < actualEnd ? DIFFERS : most
  }

  private usedByMembers(
    pairs: readonly NodePair[],
    first: number,
    scope: JsonScope,
    variable: JsonVariable,
  ): number {
    let most = 0
    for (const [at, { e, a }] of pairs.entries()) {
      if (e === undefined || a === undefined || most > 1) return DIFFERS
      most = Math.max(most, this.usedByChild(e, a, first + at, scope, variable))
    }
    return most
  }

  /** As `toleranceUsed`, but `scope` and `variable` belong to the parent of the nodes. */
  usedByChild(e: number, a: number, position: number, scope: JsonScope, variable: JsonVariable): number {
    const own = this.needsVariables ? variable.child(this.expected, e, position) : variable
    return this.toleranceUsed(e, a, scope.child(this.expected, e, position), own)
  }
}

/** A node of the oracle and its partner in the output. One is absent for a missing or extra value. */
export interface NodePair {
  readonly e?: number
  readonly a?: number
}

/** Pairs the members of two objects by key: the oracle's in order, and then those that only the output has. */
export function pairMembers(
  { expected, actual }: JsonComparer,
  left: readonly number[],
  right: readonly number[],
): NodePair[] {
  const byKey = new Map<string, number[]>()
  for (const a of right.toReversed()) {
    const key = actual.key(a)
    const others = byKey.get(key)
    if (others) others.push(a)
    else byKey.set(key, [a])
  }
  const pairs: NodePair[] = left.map((e) => ({ e, a: byKey.get(expected.key(e))?.pop() }))
  const extra = [...byKey.values()].flat().sort((one, other) => one - other)
  return extra.length === 0 ? pairs : pairs.concat(extra.map((a) => ({ a })))
}
