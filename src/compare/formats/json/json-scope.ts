import { visibleLine } from '../../../base/display.js'
import { UsageError } from '../../../base/usage-error.js'
import type { Rules } from '../../rules/rules.js'
import { fieldBound, generalBound, keepsTolerances, type ScopedBound } from '../../rules/scoped-bound.js'
import { unmatchedField } from '../../rules/unmatched-field.js'
import { type JsonIndex, ROOT } from './json-index.js'
import { KeyCache } from './key-cache.js'
import {
  advanced,
  type Pointer,
  type PointerProgress,
  type PointerStep,
  pointerStarts,
  pointersOf,
} from './pointers.js'

interface Shared {
  readonly general: ScopedBound
  readonly known: Map<string, JsonScope>
  readonly bounds: Map<ScopedBound, Map<Pointer, ScopedBound>>
}

/** The rules that apply at a place in a document. Places share a scope if the same rules apply at and below them. */
export class JsonScope {
  /** The pointers in `fields` that name this place. */
  readonly matched: readonly Pointer[]
  /** Whether this array may be in any order. */
  readonly unordered: boolean
  /** Whether `up-to-sign` starts here. */
  readonly startsSign: boolean
  /** Whether something below is compared, although this place is ignored. */
  private readonly hasExceptions: boolean
  private readonly pending: readonly PointerProgress[]
  private readonly namesIndexes: boolean
  private readonly members: KeyCache<JsonScope> = new KeyCache((step) => this.next(step))
  private anyStep: JsonScope | undefined

  private constructor(
    private readonly shared: Shared,
    progress: readonly PointerProgress[],
    readonly bound: ScopedBound,
    unordered: boolean = false,
  ) {
    this.matched = matchedIn(progress)
    this.pending = progress.filter(({ pointer, at }) => at < pointer.steps.length)
    const own = this.matched.flatMap(({ rules }) => (rules === 'ignore' ? [] : [rules]))
    this.unordered = unordered || own.some((rules) => rules.unordered)
    this.startsSign = bound.upToSign && own.some((rules) => rules.upToSign)
    this.hasExceptions = this.pending.some(({ pointer }) => pointer.rules !== 'ignore')
    this.namesIndexes = this.pending.some(({ pointer, at }) => mayBeIndex(pointer.steps[at]))
  }

  /** Returns the scope of the root. Throws a UsageError if `fields` does not fit the oracle. */
  static of(rules: Rules, oracle: JsonIndex): JsonScope {
    const pointers = pointersOf(rules, oracle)
    const shared = { general: generalBound(rules), known: new Map(), bounds: new Map() }
    const root = new JsonScope(shared, [], shared.general, rules.unordered)
    root.anyStep = root.entered(pointerStarts(pointers))
    checkPointers(pointers, oracle, root)
    return root
  }

  get hasPointersBelow(): boolean {
    return this.pending.length > 0
  }

  /** Whether the value is ignored together with everything in it. */
  hides(index: JsonIndex, node: number): boolean {
    return this.bound.ignored && !(this.hasExceptions && index.hasChildren(node))
  }

  child(index: JsonIndex, node: number, position: number): JsonScope {
    if (this.pending.length > 0) {
      if (index.keyAt(node) >= 0) return this.members.get(index, node, position)
      if (this.namesIndexes && !this.unordered) return this.next(String(position))
    }
    this.anyStep ??= this.next(undefined)
    return this.anyStep
  }

  private next(step: string | undefined): JsonScope {
    return this.entered(advanced(this.pending, step))
  }

  private entered(progress: readonly PointerProgress[]): JsonScope {
    // A pointer that ends in ** matches at every depth, and must not undo a more specific one above.
    const fresh = matchedIn(progress).filter(
      (one) => !(one.steps.at(-1) === '**' && this.matched.includes(one)),
    )
    const winner = fresh.findIndex(({ rules }) => rules === 'ignore' || !keepsTolerances(rules))
    const applied = winner < 0 ? fresh : fresh.slice(0, winner + 1)
    const bound = applied.reduceRight((around, pointer) => this.boundWithin(around, pointer), this.bound)
    const { known, bounds } = this.shared
    const name = JSON.stringify([
      [...bounds.keys()].indexOf(bound),
      progress.map(({ pointer, at }) => [pointer.key, at]),
    ])
    const scope = known.get(name) ?? new JsonScope(this.shared, progress, bound)
    known.set(name, scope)
    return scope
  }

  private boundWithin(around: ScopedBound, pointer: Pointer): ScopedBound {
    const { bounds, general } = this.shared
    const own = bounds.get(around) ?? new Map<Pointer, ScopedBound>()
    const bound =
      own.get(pointer) ?? fieldBound(pointer.key, pointer.rules, around.ignored ? general : around)
    bounds.set(around, own.set(pointer, bound))
    if (!bounds.has(bound)) bounds.set(bound, new Map())
    return bound
  }
}

function matchedIn(progress: readonly PointerProgress[]): Pointer[] {
  return progress.filter(({ pointer, at }) => at === pointer.steps.length).map(({ pointer }) => pointer)
}

function checkPointers(pointers: readonly Pointer[], oracle: JsonIndex, root: JsonScope): void {
  const unmatched = new Set(pointers)
  const lackArrays = new Set(pointers.filter(({ rules }) => rules !== 'ignore' && rules.unordered))
  const visit = (node: number, scope: JsonScope): void => {
    for (const pointer of scope.matched) {
      unmatched.delete(pointer)
      if (oracle.kind(node) === 'array') lackArrays.delete(pointer)
    }
    if (node !== ROOT && !scope.hasPointersBelow) return
    let position = 0
    for (let child = node + 1; child < oracle.after(node); child = oracle.after(child)) {
      if (unmatched.size + lackArrays.size === 0) return
      visit(child, scope.child(oracle, child, position++))
    }
  }
  visit(ROOT, root)
  for (const { key, steps } of unmatched) {
    const name = key.split(/[./]/).at(-1) ?? ''
    if (!key.startsWith('/') && oracle.bytes.includes(`"${name}":`)) {
      throw unmatchedField(
        key,
        [],
        `A JSON Pointer starts with "/", and "/**/${visibleLine(name)}" finds that key at any depth.`,
      )
    }
    throw unmatchedField(
      key,
      somePointers(oracle, ROOT + 1, '', steps.length || 1),
      'A JSON Pointer looks like /results/*/energy.',
    )
  }
  for (const { key } of lackArrays) {
    throw new UsageError(
      `"${key}" in "fields" has "unordered", but is no array. The keys of an object are always in any order.`,
    )
  }
}

function somePointers(index: JsonIndex, node: number, path: string, depth: number): string[] {
  if (depth === 0 || !index.hasChildren(node)) return [path]
  const named = index.kind(node) === 'object'
  return (named ? index.sortedChildren(node).slice(0, 100) : [node + 1]).flatMap((child) =>
    somePointers(index, child, `${path}/${named ? index.step(child, 0) : '*'}`, depth - 1),
  )
}

function mayBeIndex(step: PointerStep | undefined): boolean {
  return step instanceof RegExp || /^\d+$/.test(step ?? '')
}
