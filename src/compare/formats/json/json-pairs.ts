import { diffArrays } from 'diff'
import { SignVotes } from '../../statistics/sign-votes.js'
import { negatedToleranceUsed, printedToleranceUsed } from '../../tolerance/printed.js'
import { type JsonComparer, type NodePair, pairMembers } from './json-comparer.js'
import { ROOT } from './json-index.js'
import type { JsonScope } from './json-scope.js'
import type { JsonVariable } from './json-variable.js'

/**
 * How many pairs of elements may be compared to align arrays. Limiting work, not time, gives the same diff
 * everywhere.
 */
const ALIGNING_BUDGET = 1_000_000
const MOST_EDITS = 400
/**
 * Equally long arrays are paired by position, unless many elements differ and a few insertions and removals
 * explain it.
 */
const IN_STEP = { fewestDiffering: 8, mostEdits: 20 }

interface PairVisitor {
  /** Called for two numbers, which the comparer has loaded into its rows. */
  number(e: number, a: number, scope: JsonScope, variable: JsonVariable): void
  /** Called for any other two values that are not both objects or both arrays. */
  other?(isEqual: boolean): void
  unpaired?(state: 'missing' | 'extra'): void
}

/** Pairs each value of the oracle with its likeliest partner in the output, even where the documents differ. */
export class JsonPairs {
  private budget: number = ALIGNING_BUDGET
  private readonly alignments: Map<number, NodePair[]> = new Map()

  constructor(readonly comparer: JsonComparer) {}

  /**
   * Decides which single numbers under `up-to-sign` are negated. The comparer needs this before it gives any
   * verdict.
   */
  findSigns(): void {
    const { comparer } = this
    this.walk(ROOT, ROOT, comparer.scope, comparer.variables, {
      number: (_e, _a, scope, variable) => {
        if (comparer.flipped === undefined) this.vote(comparer.signs, variable.family, scope, variable)
      },
    })
    this.alignments.clear()
  }

  walk(e: number, a: number, scope: JsonScope, variable: JsonVariable, visitor: PairVisitor): void {
    const { comparer } = this
    const { expected, actual } = comparer
    if (this.areContainers(e, a, scope)) {
      this.withBestSign(e, a, scope, variable, () => this.walkChildren(e, a, scope, variable, visitor))
    } else if (
      expected.kind(e) === 'number' &&
      actual.kind(a) === 'number' &&
      !scope.bound.ignored &&
      comparer.loadNumbers(e, a)
    ) {
      visitor.number(e, a, scope, variable)
    } else visitor.other?.(comparer.toleranceUsed(e, a, scope, variable) <= 1)
  }

  /** Whether both are objects or both arrays, with contents that are compared. */
  areContainers(e: number, a: number, scope: JsonScope): boolean {
    const { expected, actual } = this.comparer
    const kind = expected.kind(e)
    const isHidden = scope.hides(expected, e) || scope.hides(actual, a)
    return (kind === 'object' || kind === 'array') && kind === actual.kind(a) && !isHidden
  }

  /** Runs `work`. If `up-to-sign` starts at this container, it first picks the sign under which fewer numbers fail. */
  withBestSign(e: number, a: number, scope: JsonScope, variable: JsonVariable, work: () => void): void {
    const { comparer } = this
    if (!scope.startsSign || comparer.flipped !== undefined) {
      work()
      return
    }
    const votes = new SignVotes<number>()
    const number: PairVisitor['number'] = (_e, _a, own, ownVariable) => this.vote(votes, e, own, ownVariable)
    comparer.withFlip(false, () => this.walkChildren(e, a, scope, variable, { number }))
    comparer.withFlip(votes.isNegated(e), work)
  }

  /** Pairs the children of two containers, keeping the oracle's order. */
  children(e: number, a: number, scope: JsonScope, variable: JsonVariable): NodePair[] {
    const { comparer } = this
    const [left, right] = [comparer.expected.children(e), comparer.actual.children(a)]
    if (comparer.expected.kind(e) === 'object') return pairMembers(comparer, left, right)
    if (!comparer.isUnordered(e, a, scope))
      return this.alignments.get(e) ?? this.align(e, left, right, scope, variable)
    const { partners } = comparer.pairUnordered(e, a, scope, variable)
    const taken = new Uint8Array(right.length)
    for (const partner of partners) if (partner >= 0) taken[partner] = 1
    const pairs: NodePair[] = left.map((node, at) => ({ e: node, a: right[partners[at] as number] }))
    return pairs.concat(right.filter((_, at) => !taken[at]).map((node) => ({ a: node })))
  }

  private walkChildren(
    e: number,
    a: number,
    scope: JsonScope,
    variable: JsonVariable,
    visitor: PairVisitor,
  ): void {
    const { expected } = this.comparer
    let position = 0
    for (const pair of this.children(e, a, scope, variable)) {
      if (pair.e === undefined || pair.a === undefined)
        visitor.unpaired?.(pair.e === undefined ? 'extra' : 'missing')
      else {
        const own = scope.child(expected, pair.e, position)
        this.walk(pair.e, pair.a, own, variable.child(expected, pair.e, position), visitor)
      }
      if (pair.e !== undefined) position++
    }
  }

  private vote<Key>(votes: SignVotes<Key>, key: Key, { bound }: JsonScope, { peak }: JsonVariable): void {
    const numbers = [this.comparer.expectedRow, this.comparer.actualRow, 0, bound, peak] as const
    if (bound.upToSign) votes.add(key, printedToleranceUsed(...numbers), negatedToleranceUsed(...numbers))
  }

  /** Pairs the elements of two arrays so that a missing or extra element does not shift all those after it. */
  private align(
    e: number,
    left: number[],
    right: number[],
    scope: JsonScope,
    variable: JsonVariable,
  ): NodePair[] {
    const isEven = left.length === right.length
    if (isEven && left.length < IN_STEP.fewestDiffering) return inOrder(left, right)
    const equal = (at: number, other: number): boolean =>
      this.comparer.usedByChild(left[at] as number, right[other] as number, at, scope, variable) <= 1
    const differing = isEven ? left.reduce((count, _, at) => count + Number(!equal(at, at)), 0) : 0
    if (isEven && differing < IN_STEP.fewestDiffering) return inOrder(left, right)
    this.budget += 2 * left.length
    const changes = diffArrays([...left.keys()], [...right.keys()], {
      comparator: (at, other) => --this.budget > 0 && equal(at, other),
      maxEditLength: isEven ? Math.min(IN_STEP.mostEdits, differing >> 1) : this.budget > 0 ? MOST_EDITS : 0,
    })
    if (!changes) return inOrder(left, right)
    const pairs: NodePair[] = []
    let [at, other, doneAt, doneOther] = [0, 0, 0, 0]
    for (const { added, removed, count } of changes) {
      if (added) other += count
      else if (removed) at += count
      else {
        inOrder(left.slice(doneAt, at), right.slice(doneOther, other), pairs)
        inOrder(left.slice(at, at + count), right.slice(other, other + count), pairs)
        doneAt = at += count
        doneOther = other += count
      }
    }
    this.alignments.set(e, inOrder(left.slice(doneAt), right.slice(doneOther), pairs))
    return pairs
  }
}

function inOrder(left: readonly number[], right: readonly number[], pairs: NodePair[] = []): NodePair[] {
  for (let at = 0; at < Math.max(left.length, right.length); at++) pairs.push({ e: left[at], a: right[at] })
  return pairs
}
