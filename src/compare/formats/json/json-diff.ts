import type { DiffStep } from '../../diff/step.js'
import type { Line } from '../../lines/line.js'
import { negatedBound } from '../../rules/scoped-bound.js'
import type { NodePair } from './json-comparer.js'
import { ROOT } from './json-index.js'
import { JsonLayout, type PrintedNode } from './json-layout.js'
import type { JsonPairs } from './json-pairs.js'
import type { JsonScope } from './json-scope.js'
import type { JsonVariable } from './json-variable.js'

/** Only this many lines are made at each end of a run of equal lines, which is more than a diff shows as context. */
const EDGE_LINES = 4

/** The two containers whose children are being laid out. Both are undefined at the top level. */
interface Parents {
  readonly expected: PrintedNode | undefined
  readonly actual: PrintedNode | undefined
  readonly scope: JsonScope
  readonly variable: JsonVariable
}

/** Lays out two documents as the steps of a diff, in the oracle's order of keys. */
export class JsonDiff {
  private readonly expected: JsonLayout
  private readonly actual: JsonLayout
  private isStopped: boolean = false

  /** `take` receives each step, and returns false once it wants no more. */
  constructor(
    private readonly pairs: JsonPairs,
    private readonly take: (step: DiffStep) => boolean,
  ) {
    this.expected = new JsonLayout(pairs.comparer.expected)
    this.actual = new JsonLayout(pairs.comparer.actual)
  }

  run(): void {
    const { scope, variables } = this.pairs.comparer
    this.addChildren({ expected: undefined, actual: undefined, scope, variable: variables })
  }

  private add(step: DiffStep): void {
    this.isStopped ||= !this.take(step)
  }

  private addChildren(parents: Parents): void {
    const { comparer } = this.pairs
    const { scope, variable } = parents
    const children = this.pairs.children(
      parents.expected?.node ?? ROOT,
      parents.actual?.node ?? ROOT,
      scope,
      variable,
    )
    const actualNodes = comparer.actual.children(parents.actual?.node ?? ROOT)
    const printedActual = (a: number): PrintedNode =>
      this.actual.printedNode(a, placeIn(actualNodes, a), parents.actual)
    let position = 0
    let equalRun: NodePair[] = []
    for (const pair of children) {
      const { e, a } = pair
      if (this.isStopped) return
      if (e !== undefined && a !== undefined && comparer.usedByChild(e, a, position, scope, variable) <= 1)
        equalRun.push(pair)
      else {
        this.addEqual(equalRun, position - equalRun.length, parents)
        equalRun = []
        const expected =
          e === undefined ? undefined : this.expected.printedNode(e, position, parents.expected)
        const actual = a === undefined ? undefined : printedActual(a)
        if (expected && actual) this.addChanged(expected, actual, position, parents)
        else this.addUnpaired(expected, actual)
      }
      if (e !== undefined) position++
    }
    this.addEqual(equalRun, position - equalRun.length, parents)
  }

  private addEqual(run: readonly NodePair[], firstPosition: number, parents: Parents): void {
    const layout = this.expected
    const start = layout.number
    const end = run.reduce((last, { e }) => last + layout.lineCount(e as number), start)
    const isSkipped = (first: number, last: number): boolean =>
      first > start + EDGE_LINES && last <= end - EDGE_LINES
    for (const [at, { e = ROOT, a = ROOT }] of run.entries()) {
      const shift = this.actual.number - layout.number
      if (!layout.skips(e, isSkipped)) {
        for (const line of layout.lines(
          layout.printedNode(e, firstPosition + at, parents.expected),
          isSkipped,
        )) {
          this.add({ kind: 'same', expected: line, actual: { ...line, number: line.number + shift } })
        }
      }
      this.actual.number += this.actual.lineCount(a)
    }
  }

  private addChanged(expected: PrintedNode, actual: PrintedNode, position: number, parents: Parents): void {
    const { pairs } = this
    const { comparer } = pairs
    const [e, a] = [expected.node, actual.node]
    const scope = parents.scope.child(comparer.expected, e, position)
    const variable = parents.variable.child(comparer.expected, e, position)
    const areFilled = comparer.expected.hasChildren(e) && comparer.actual.hasChildren(a)
    if (areFilled && pairs.areContainers(e, a, scope)) {
      this.add({
        kind: 'same',
        expected: this.expected.opening(expected),
        actual: this.actual.opening(actual),
      })
      pairs.withBestSign(e, a, scope, variable, () => this.addChildren({ expected, actual, scope, variable }))
      this.add({
        kind: 'same',
        expected: this.expected.closing(expected),
        actual: this.actual.closing(actual),
      })
    } else if (comparer.expected.hasChildren(e) || comparer.actual.hasChildren(a))
      this.addUnpaired(expected, actual)
    else {
      const isUnread =
        comparer.expected.kind(e) === 'number' &&
        comparer.actual.kind(a) === 'number' &&
        !comparer.loadNumbers(e, a)
      const lineOf = (layout: JsonLayout, printed: PrintedNode): Line => {
        const text = layout.index.text(printed.node)
        return layout.scalar(
          printed,
          isUnread ? `"${text}"` : text.startsWith('"') ? comparer.mask(text) : text,
        )
      }
      const line = lineOf(this.expected, expected)
      line.bounds = [comparer.isNegated(scope, variable) ? negatedBound(scope.bound) : scope.bound]
      line.peaks = [variable.peak]
      this.add({ kind: 'changed', expected: line, actual: lineOf(this.actual, actual) })
    }
  }

  /** Adds the lines of a value that only one side has, or of two values that are of different kinds. */
  private addUnpaired(expected: PrintedNode | undefined, actual: PrintedNode | undefined): void {
    const [left, right] = [expected && this.expected.lines(expected), actual && this.actual.lines(actual)]
    if (left && right)
      this.add({ kind: 'changed', expected: left.next().value as Line, actual: right.next().value as Line })
    for (const line of left ?? []) {
      this.add({ kind: 'missing', expected: line })
      if (this.isStopped) return
    }
    for (const line of right ?? []) {
      this.add({ kind: 'extra', actual: line })
      if (this.isStopped) return
    }
  }
}

function placeIn(ascending: readonly number[], node: number): number {
  let [low, high] = [0, ascending.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if ((ascending[middle] as number) < node) low = middle + 1
    else high = middle
  }
  return low
}
